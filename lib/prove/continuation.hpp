// Paths along the solutions of equality constraints (Lemma Tubes).
#pragma once

#include "model/model.hpp"
#include "search/budget.hpp"

namespace pincer::detail {

/// Each box holds an exact solution of the equalities of a model without parameters. Whether a path of such solutions
/// is found between them, on which the inequalities hold and the objective is continuous. The effort is bounded.
bool follow_equalities(const Model& model, const Box& from, const Box& to, const Budget& budget);

}  // namespace pincer::detail
