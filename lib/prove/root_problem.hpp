// What solve(), stationary_points() and verify() are asked: a square system, and the conditions on its solutions.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "pincer/solution.hpp"
#include "prove/existence.hpp"
#include "prove/newton.hpp"

namespace pincer::detail {

/// Throws Error unless the numbers are equal.
void require_square(std::size_t equations, std::size_t variables);
/// Throws Error unless the point has a finite coordinate for each variable.
void require_point(std::size_t variables, std::span<const double> point);

/// Immutable. Its boxes are those of its System, with the parameters at the end.
class RootProblem {
 public:
  /// The zeros of the problem's formulas and equations, each within `eq_tol`.
  static RootProblem roots(const Problem& problem, double eq_tol);
  /// The zeros of the gradient of the problem's formula.
  static RootProblem stationary(const Problem& problem);

  const System& system() const noexcept { return *system_; }
  const ExistenceProver& prover() const noexcept { return prover_; }
  /// Its conditions are the equations and then those that select among their roots. The parameters are free.
  const Model& model() const noexcept { return *model_; }
  /// Holds every solution.
  const Box& outer() const noexcept { return outer_; }
  /// The unknowns' sides that are sure to be within their bounds. A side may be empty.
  const Box& inner() const noexcept { return inner_; }

  enum class Answer { no, maybe, yes };
  /// Whether the points of a box are within the bounds and meet the conditions: none, or all.
  Answer admits(const Box& box) const;

  /// The simplest point of a box, if the equations are exactly zero there for each value of the parameters.
  std::optional<Box> exact_root(const Box& box) const;
  /// Contracts a box by the equations alone, keeping every root.
  void tighten(Box& box) const;

  /// For a box with exactly one root of the equations: a tighter one, which is `unique` if the root is a solution and
  /// `undecided` if rounding hides whether it is. Nothing if it is not.
  std::optional<Solution> judge(Box root, Newton& newton, Residuals residuals) const;

 private:
  explicit RootProblem(std::shared_ptr<const Model> model);
  std::optional<Box> root_on_boundary(const Box& root, Newton& newton) const;

  std::shared_ptr<const Model> model_;
  std::shared_ptr<const System> system_;
  ExistenceProver prover_;
  Box outer_, inner_;
};

}  // namespace pincer::detail
