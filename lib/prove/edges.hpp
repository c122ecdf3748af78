// Points on the edge of a function's domain, where that is no double (Lemma Edge).
#pragma once

#include <optional>
#include <span>

#include "model/model.hpp"

namespace pincer::detail {

struct EdgePoint {
  Box box;
  Interval value;  ///< Of the objective.
};

/// A tiny box, in or next to this one, that holds a feasible point on such an edge or all but on it.
std::optional<EdgePoint> witness_on_edge(const Model& model, std::span<const Interval> box);

/// For a witness that an edge runs through: a feasible point, from which the objective is continuous along a feasible
/// path up to the point in the witness, or else up to one at which it lies in `value`.
std::optional<EdgePoint> approach_to_edge(const Model& model, const Box& witness);

}  // namespace pincer::detail
