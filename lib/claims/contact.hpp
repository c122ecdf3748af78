// The sign of a function near a set on which it vanishes exactly (Lemma Contact).
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "expression/normal_form.hpp"
#include "model/model.hpp"
#include "pincer/contractor.hpp"
#include "taylor/graph_series.hpp"

namespace pincer::detail {

/// multiplier·g + penalty·g² for the function g of a condition, which is added to the objective.
struct PenaltyTerm {
  std::size_t condition;
  Fraction multiplier;
  double penalty;
};

/// Immutable. The foot of a point has some of its coordinates replaced by constants, or by functions of the others.
class Contact {
 public:
  /// For each variable, the node of its coordinate in the foot, given the nodes of the model's outputs.
  using Foot = std::function<std::vector<NodeId>(Builder&, NormalForms&, std::span<const NodeId> outputs)>;

  /// Nothing unless the objective, with the terms, is proved to be zero at every foot. It serves only boxes in which
  /// the variables that are held equal their feet. If it is weighted, the variables in which the contact is of the
  /// least order move with the square of the others; nothing if there are no others.
  static std::optional<Contact> of(const Model& model, const Foot& foot, std::vector<PenaltyTerm> terms = {},
                                   const std::vector<bool>& is_held = {}, bool is_weighted = false);

  /// True proves that the objective is at least zero, or above it, at the feasible points of the box.
  bool proves(const Model& model, const Box& box, bool is_strict) const;

 private:
  Contact(Graph function, std::vector<int> degrees);
  bool rises_along(const Box& hull, Box offsets, bool is_strict) const;
  bool is_convex_on(const Box& hull) const;
  bool keeps_terms_down(const Model& model, const Box& box) const;

  Graph function_, feet_, hessian_;
  std::vector<int> degrees_;  // A variable is its foot plus d·t^degree.
  SeriesProgram program_;
  std::vector<std::size_t> moved_, held_;
  Box signs_;  // Of a feasible point minus its foot.
  std::vector<PenaltyTerm> terms_;
  bool are_feet_infeasible_ = false;
  int order_ = 0;  // The coefficients below it vanish along every line from a foot.
};

/// The contractor that discards boxes on which the objective is proved to be at least zero, or above it. So it keeps
/// the points at which an obligation fails.
Contractor contact_contractor(bool is_strict);

}  // namespace pincer::detail
