// The joint range of several affine forms, from one pass:  parallelotope ⊆ joint range ⊆ zonotope.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "pincer/affine.hpp"
#include "pincer/interval.hpp"

namespace pincer {

/// The points  centre + Σ t_k·generators[k]  with every t_k in [-1, 1].
class Zonotope {
 public:
  /// Holds every value that the forms take together. Where they have so many symbols that it would have more than
  /// about 20,000 facets, the least generators are boxed. Throws Error unless there are from 1 to 8 forms, bounded,
  /// not empty, and of one context.
  static Zonotope around(std::span<const Affine> forms);

  const std::vector<double>& centre() const noexcept { return centre_; }
  const std::vector<std::vector<double>>& generators() const noexcept { return generators_; }

  /// False proves that the point is outside. Throws Error if it has another dimension.
  bool contains(std::span<const double> point) const;
  Interval volume() const;
  /// Anticlockwise, and rounded to nearest. Throws Error unless the dimension is 2.
  std::vector<std::array<double, 2>> vertices() const;

 private:
  friend class Parallelotope;
  Zonotope() = default;

  std::vector<double> centre_;
  std::vector<std::vector<double>> generators_;
};

/// As a Zonotope, with as many generators as dimensions, which are independent.
class Parallelotope {
 public:
  /// The forms take each of its points together, whatever the parameters are. Absent where none is proved, as across
  /// a fold or a step. Throws Error unless there are from 1 to 8 forms of one context.
  static std::optional<Parallelotope> within(std::span<const Affine> forms);

  const std::vector<double>& centre() const noexcept { return shape_.centre(); }
  const std::vector<std::vector<double>>& generators() const noexcept { return shape_.generators(); }

  /// True proves that the point is inside. Throws Error if it has another dimension.
  bool contains(std::span<const double> point) const;
  Interval volume() const { return shape_.volume(); }
  std::vector<std::array<double, 2>> vertices() const { return shape_.vertices(); }

 private:
  Parallelotope() = default;

  Zonotope shape_;
};

}  // namespace pincer
