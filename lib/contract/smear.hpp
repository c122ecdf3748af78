// The smear rule, which ranks the sides of a box for bisection and for shaving. Any order is sound.
#pragma once

#include <span>
#include <vector>

#include "evaluate/natural.hpp"
#include "model/jacobian.hpp"

namespace pincer::detail {

/// Scratch for one thread. The model must outlive it.
class Smear {
 public:
  /// It looks at the equalities of a model that has some and no objective, and otherwise at all outputs.
  explicit Smear(const Model& model);

  /// The sides that can be bisected, best first: unbounded ones, the nearest first; then by their shares in the
  /// variation and the bending of each function, summed over the functions.
  std::span<const std::size_t> rank(const Box& box);

 private:
  const Jacobian& jacobian_;
  Box parameters_, sides_;
  std::vector<Decorated> values_;
  std::vector<double> scores_, shares_;
  std::vector<std::size_t> order_;
};

}  // namespace pincer::detail
