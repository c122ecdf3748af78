// Linear inequalities that hold between a term of a Lifting and its operands (Lemma Envelopes).
#pragma once

#include <span>
#include <vector>

#include "model/lifting.hpp"

namespace pincer::detail {

/// of_term·w + of_a·a + of_b·b lies in the target, for one number in each of the three intervals.
struct TermCut {
  std::uint32_t slot;  ///< Which of the term's cuts it is, so that a basis can pass from one box to the next.
  Interval of_term, of_a, of_b, target;
};

/// The ranges of a term and its operands on a box.
struct TermRanges {
  Interval term, a, b;
};

/// Each term has so many slots. The last ones are for tangents at points that the caller chooses.
constexpr std::uint32_t cut_slots = 7, tangent_slots = 4, first_tangent_slot = cut_slots - tangent_slots;

/// 1 if a term of one varying operand is proved convex on the ranges, -1 if it is proved concave, and otherwise 0.
int curvature_of(const Lifting::Term& term, const TermRanges& ranges);

/// Appends McCormick's inequalities, chords and tangents, or an enclosing strip. `tangents` has a point for each of
/// those slots, or NaN.
void add_cuts(const Lifting::Term& term, const TermRanges& ranges, int curvature, std::span<const double> tangents,
              std::vector<TermCut>& cuts);

}  // namespace pincer::detail
