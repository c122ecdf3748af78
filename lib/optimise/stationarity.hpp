// What derivatives say about where in a box a minimiser can be: the monotonicity and concavity tests, and Newton steps
// on the gradient (docs/proofs/search.md).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "linear/dense.hpp"
#include "optimise/model.hpp"

namespace pincer::detail::optimise {

/// The part of a side that stands for its lower or upper face: an end, or the enclosure of a bound that it reaches.
Interval lower_face(Interval side, const Bounds& bounds);
Interval upper_face(Interval side, const Bounds& bounds);

/// Scratch for one thread.
class Stationarity {
 public:
  /// Narrows `box`, at first the surveyed one, and its symbols, so that if they hold a global minimiser they still
  /// hold one. False if they hold none.
  bool contract(const Survey& survey, std::span<Interval> symbols, std::span<Interval> box);

  /// After contract(): for each variable, whether that stays true if only the two faces across it are kept.
  const std::vector<bool>& faces_suffice() const { return faces_suffice_; }

 private:
  bool test_variable(const Survey& survey, std::size_t j, std::span<Interval> symbols, Interval& side);
  bool newton_step(const Survey& survey, std::span<Interval> symbols);

  std::vector<bool> faces_suffice_;
  /// The derivatives that vanish at every minimiser in the box, and their variables.
  std::vector<const Form*> equations_;
  std::vector<std::uint32_t> unknowns_, all_variables_;
  std::vector<double> hessian_, block_, inverse_, norms_, row_;
  DenseLu lu_;
};

}  // namespace pincer::detail::optimise
