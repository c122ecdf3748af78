// The equalities of a model as a system of equations, for Newton's method and for proofs of existence.
#pragma once

#include <span>
#include <vector>

#include "model/jacobian.hpp"
#include "model/seams.hpp"

namespace pincer::detail {

/// As many equations as variables to solve them for. The other variables are held.
struct Square {
  std::vector<std::size_t> rows, columns;
  std::size_t size() const noexcept { return rows.size(); }
};

/// The first `n` equations and variables.
Square leading_square(std::size_t n);

/// The best regular block of a dense Jacobian with its columns weighted; those of weight zero are left out.
Square choose_square(std::span<const double> jacobian, std::span<const double> weights, std::size_t rows);

/// Immutable. Its points and boxes have a coordinate for each unknown, followed by one for each parameter.
class System {
 public:
  /// The exact equalities. The parameters are the free ones of the model, and then those of its graph.
  explicit System(const Model& model);
  /// Every output is zero.
  explicit System(const Graph& equations);

  std::size_t equations() const noexcept { return values_.outputs.size(); }
  std::size_t unknowns() const noexcept { return dimension() - parameters_.size(); }
  std::size_t dimension() const noexcept { return values_.arity; }
  const Box& parameters() const noexcept { return parameters_; }

  const Graph& values() const noexcept { return values_; }
  const Jacobian& jacobian() const noexcept { return jacobian_; }

  /// Whether an equation is Lipschitz on the box, although it has steps or powers of zero there.
  bool is_lipschitz_across_seams(std::size_t equation, std::span<const Interval> box) const {
    return !seams_.empty() && seams_[equation].regularity_on(box) >= Regularity::lipschitz;
  }

  /// The sides of the unknowns, followed by the whole ranges of the parameters.
  Box with_parameters(std::span<const Interval> box) const;

 private:
  Graph values_;
  Jacobian jacobian_;
  Box parameters_;
  std::vector<Seams> seams_;
};

/// Whether the equations outside the square are proved to be zero on the whole box.
bool vanishes_outside(const System& system, const Square& square, const Box& box);

}  // namespace pincer::detail
