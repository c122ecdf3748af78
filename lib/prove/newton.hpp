// Interval Newton operators. The arguments are in docs/proofs/existence.md.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "local/iteration.hpp"
#include "pincer/solution.hpp"
#include "plan/batch.hpp"
#include "prove/dominance.hpp"

namespace pincer::detail {

/// How residuals at a point are enclosed: in doubles, or in as many bits as it takes.
enum class Residuals { quick, precise };

/// Works on one square part of a system. What it proves holds for each value that the held coordinates take in the
/// box. Scratch for one thread; the system must outlive it.
class Newton {
 public:
  /// What an operator proves of the box that it has contracted (Lemma Interior).
  enum class Verdict { none, unknown, unique };

  Newton(const System& system, Square square);

  /// Works on another square from now on.
  void select(Square square);

  const System& system() const noexcept { return *system_; }
  const Square& square() const noexcept { return square_; }
  Iteration& iteration() noexcept { return iteration_; }

  /// Takes for R an approximate inverse of the Jacobian at a point. Where there is none: false, and the identity.
  bool precondition(std::span<const double> point);
  /// Encloses A = R·f'(box). False unless the box is bounded and f is Lipschitz on it.
  bool linearise(std::span<const Interval> box);

  // After linearise(), on that box or a part of it:
  Verdict krawczyk(std::span<Interval> box, Residuals residuals = Residuals::quick);
  Verdict gauss_seidel(std::span<Interval> box);
  Verdict eliminate(std::span<Interval> box);

  /// Whether the box is proved to hold at most one solution.
  bool is_injective(std::span<const Interval> box);

  /// The same by diagonal dominance alone, which is cheap however large the system is. False for a small one.
  bool is_dominant(std::span<const Interval> box);

  /// Krawczyk's test around the midpoint of `seed`, on a radius by `rule` that is inflated after each failure but the
  /// last. The result holds exactly one solution, and has the held sides of `seed`.
  std::optional<Box> enclose(const Box& seed, RadiusRule rule, int attempts, Residuals residuals);
  /// The Krawczyk-Moore iteration. It keeps every solution in the box.
  Verdict shrink(std::span<Interval> box, Residuals residuals);

 private:
  std::optional<Dominance> dominance_at(std::span<const Interval> box) const;
  bool precondition_slopes(std::span<const Interval> box);
  bool narrow_by_forms(std::span<const Interval> box);
  bool expand(std::span<const Interval> box, Residuals residuals);
  bool map_by_krawczyk(std::span<const Interval> box);
  Verdict cut_by_image(std::span<Interval> box) const;
  bool solve_linearisation();
  bool is_contracting() const;
  Interval slope(std::size_t row, std::size_t column) const { return slopes_[row * system_->dimension() + column]; }

  const System* system_;
  Square square_;
  Iteration iteration_;
  std::vector<std::size_t> held_;
  std::vector<double> inverse_;
  std::vector<Decorated> values_;
  std::optional<Batch> forms_;  // Of the Jacobian; made when first needed.
  Box centre_;
  std::vector<Interval> slopes_, offsets_, image_, matrix_;
};

/// Repeats a step that contracts `box`, for as long as it pays.
Newton::Verdict iterate(std::span<const Interval> box, const std::function<Newton::Verdict()>& step);

}  // namespace pincer::detail
