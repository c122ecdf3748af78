// Proofs of continuity, which make every value between two witnesses one that is reached (Lemma Path).
#pragma once

#include "model/model.hpp"
#include "search/budget.hpp"

namespace pincer::detail {

/// Whether the objective is proved defined and continuous on the whole box, with a bounded effort.
bool is_continuous(const Model& model, const Budget& budget);

/// Whether a path is found from the feasible point in one witness to that in the other, along which the constraints
/// hold and the objective is continuous. The effort is bounded.
bool are_connected(const Model& model, const Box& from, const Box& to, const Budget& budget);

/// The part of `between` that is proved to be reached, if a witness lies on the edge of a domain (Lemma Edge). The
/// objective is at most its lower end at the first witness, and at least its upper end at the second.
std::optional<Interval> inner_up_to_edges(const Model& model, const Box& low, const Box& high, Interval between,
                                          const Budget& budget);

/// Values that are reached between two feasible points near the witnesses. No tube may fit around a witness at which
/// the equalities meet the bounds.
std::optional<Interval> inner_short_of_corners(const Model& model, const Box& low, const Box& high,
                                               const Budget& budget);

}  // namespace pincer::detail
