#include "model/integrality.hpp"

#include "interval/discrete.hpp"

namespace pincer::detail {

DiscreteVariables::DiscreteVariables(const Model& model) {
  for (std::uint32_t j = 0; j < model.arity(); ++j) {
    if (model.bounds[j].is_discrete()) list.push_back(j);
  }
}

bool round_to_members(const Model& model, std::span<const std::uint32_t> discrete, std::span<Interval> box) {
  for (const std::uint32_t j : discrete) {
    box[j] = hull_of_members(model.bounds[j], box[j]);
    if (box[j].is_empty()) return false;
  }
  return true;
}

bool propagate_with_members(const Model& model, std::span<const std::uint32_t> discrete, Propagator& propagator,
                            std::span<Interval> box, std::span<const Interval> targets, int sweeps) {
  constexpr int most_turns = 8;
  for (int turn = 0; turn < most_turns; ++turn) {
    if (!propagator.contract(box, targets, sweeps)) return false;
    bool has_narrowed = false;
    for (const std::uint32_t j : discrete) {
      const Interval members = hull_of_members(model.bounds[j], box[j]);
      if (members.is_empty()) return false;
      has_narrowed = has_narrowed || !members.contains(box[j]);
      box[j] = members;
    }
    if (!has_narrowed) break;
  }
  return true;
}

}  // namespace pincer::detail
