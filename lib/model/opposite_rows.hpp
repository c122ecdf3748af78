// Constraints that differ only in sign and in their constant and discrete parts. Once the discrete variables are held,
// two such inequalities may state an equality, which then decides the others.
#pragma once

#include <span>
#include <vector>

#include "model/model.hpp"

namespace pincer::detail {

class OppositeRows {
 public:
  explicit OppositeRows(const Model& model);

  /// Restates the conditions of the model for a box in which each discrete variable has one value. The feasible points
  /// there stay the same. It gives the conditions that are equalities which others were merged into.
  std::vector<std::size_t> merge(std::span<const Interval> box, std::span<Condition> conditions) const;

 private:
  /// sign·g + constant + Σ weight·variable, where g is common to the group.
  struct Member {
    std::size_t condition;
    double sign;
    Interval constant;
    std::vector<std::pair<std::size_t, Interval>> weights;

    Interval offset_on(std::span<const Interval> box) const;
  };

  std::vector<std::vector<Member>> groups_;
};

}  // namespace pincer::detail
