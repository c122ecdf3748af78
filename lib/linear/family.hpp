// Linear equations whose coefficients are functions of parameters.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "expression/graph.hpp"
#include "linear/system.hpp"

namespace pincer::detail::linear {

class Family {
 public:
  /// The outputs of the graph are to be zero, and are as many as its variables. Throws Error if one is not linear.
  explicit Family(const Graph& equations);

  std::size_t size() const { return constants_.size(); }
  const std::vector<Bounds>& parameters() const { return parameters_; }
  /// Whether the matrix, and not only the right side, depends on a parameter.
  bool is_in_matrix(std::size_t parameter) const { return in_matrix_[parameter]; }
  /// With the parameters as further variables.
  const Graph& equations() const { return equations_; }

  /// The systems for these ranges of the parameters. Nothing unless all entries are proved defined and bounded.
  std::optional<System> at(std::span<const Bounds> ranges) const;
  std::optional<System> at(const Box& box) const { return at(std::vector<Bounds>(box.begin(), box.end())); }

 private:
  Graph equations_;
  std::vector<Bounds> parameters_;
  std::vector<bool> in_matrix_;
  System constants_;
  Graph entries_;  // The entries that are not constant, as functions of the same variables.
  std::vector<Place> places_;
};

}  // namespace pincer::detail::linear
