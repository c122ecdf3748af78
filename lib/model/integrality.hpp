// Propagation that knows of whole numbers and lists of values.
#pragma once

#include <optional>

#include "evaluate/propagate.hpp"
#include "model/model.hpp"

namespace pincer::detail {

/// The variables of a model whose bounds are discrete.
struct DiscreteVariables {
  explicit DiscreteVariables(const Model& model);
  std::vector<std::uint32_t> list;
};

/// The same problem with a further whole variable for each floor and ceil, and two constraints that tie it to the
/// operand, so that the values between the steps are excluded. Nothing if there is none, or the model has a branch.
std::optional<Model> with_steps_as_variables(const Model& model);

/// Cuts each discrete side to the hull of its members. False if one has none.
bool round_to_members(const Model& model, std::span<const std::uint32_t> discrete, std::span<Interval> box);

/// Propagates and rounds in turns, while that narrows a discrete side. False if no point is left.
bool propagate_with_members(const Model& model, std::span<const std::uint32_t> discrete, Propagator& propagator,
                            std::span<Interval> box, std::span<const Interval> targets, int sweeps);

}  // namespace pincer::detail
