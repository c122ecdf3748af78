// Which side of a box to cut, and where. These are heuristics: any choice is sound.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "evaluate/natural.hpp"
#include "optimise/model.hpp"

namespace pincer::detail::optimise {

/// A double strictly inside a side that has one. Sides that span many powers of two are cut between their
/// exponents, so that a dive reaches zero or infinity in few steps. `bounds` gives the scale.
double cut_of(Interval side, const Bounds& bounds, bool prefers_zero);

/// The member with the fewest significant bits, such as 0, 1 or 0.5.
double simplest_in(Interval side);

/// Scratch for one thread.
class Brancher {
 public:
  /// Estimates how much each variable adds to the error of the forms. The lower bound has to rise by `gap`.
  void weigh(const Survey& survey, double gap);

  /// The variable of most weight in a part of the surveyed box; nothing if no side can be cut.
  std::optional<std::size_t> choose(const Survey& survey, std::span<const Interval> part) const;
  /// The share of the weight that is left in a part of the surveyed box.
  double share_left(const Survey& survey, std::span<const Interval> part) const;

  /// Whether some function that matters may have a pole, a step or an edge of its domain in the box.
  bool is_singular() const { return is_singular_; }
  /// For each variable, whether it has any weight.
  const std::vector<bool>& is_nonlinear() const { return is_nonlinear_; }

 private:
  void weigh_by_slopes(const Survey& survey);

  void weigh_by_envelope(const Survey& survey, double gap);

  bool is_singular_ = false;
  std::vector<Decorated> ranges_;
  std::vector<double> adjoints_, smears_;
  std::vector<bool> is_nonlinear_;
  std::vector<double> weights_, totals_, shares_;
};

}  // namespace pincer::detail::optimise
