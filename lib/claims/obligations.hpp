// What it takes for claims to have values and to hold (Lemma Obligations).
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "expression/builder.hpp"
#include "model/model.hpp"

namespace pincer::detail {

/// Wherever what is given and the premises hold, and the margin has a value, that is at least zero.
struct Obligation {
  struct Premise {
    NodeId node;
    Relation relation;
    bool operator==(const Premise&) const = default;
  };

  std::size_t claim;
  bool is_for_value;  ///< Where it fails, the claim has no value.
  NodeId margin;
  bool is_strict;  ///< The margin must be above zero.
  std::vector<Premise> premises{};
};

class Obligations {
 public:
  /// The formulas of the model are the functions of the claims, and its parameters are free.
  Obligations(const Model& model, std::span<const Constraint> claims, double eq_tol);

  const std::vector<Obligation>& all() const { return all_; }
  /// The margin is its objective.
  std::shared_ptr<const Model> model_of(const Obligation& obligation) const;
  /// One that holds only if no point meets what is given.
  Obligation absurdity() { return {0, false, builder_.number(-1), false}; }

 private:
  using Guard = std::optional<Obligation::Premise>;  // Nothing stands for one that always holds.

  void add_for_value(std::size_t claim, NodeId output, std::span<const Decorated> ranges);
  void add_for_operation(std::size_t claim, const Node& node, const Guard& guard);
  NodeId choose(Obligation::Premise condition, NodeId then, NodeId otherwise);

  const Model& model_;
  Builder builder_;
  std::vector<NodeId> nodes_;  // For each of the model's.
  std::vector<Obligation> all_;
};

}  // namespace pincer::detail
