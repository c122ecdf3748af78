// A model as pave() and image() need it, with a bounded box around its feasible points.
#pragma once

#include <optional>

#include "interval/boxes.hpp"
#include "model/model.hpp"
#include "plan/batch.hpp"

namespace pincer::detail::sets {

struct BoundedModel : Model {
  /// Throws Error for a variable that the constraints are not seen to bound either.
  BoundedModel(const Problem& problem, double eq_tol);

  const std::shared_ptr<const Program>& program() const { return analysis<CompiledModel>().program; }

  Box outer = outer_box(), inner = inner_box();
  std::optional<Box> core;  ///< Bounded, and holds all feasible points. Absent if there is none.
};

}  // namespace pincer::detail::sets
