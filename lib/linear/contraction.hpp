// Systems M·e = z in which |I - M| <= G: what is left after preconditioning. Each method also proves that the
// spectral radius of G is below one, and so that every such M is regular.
#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <span>

#include "interval/access.hpp"
#include "linear/matrix.hpp"

namespace pincer::detail::linear {

/// [-radius, radius], which is entire if the radius has overflowed to infinity or NaN.
inline Interval plus_minus(double radius) {
  return std::isfinite(radius) ? unchecked(-radius, radius) : Interval::entire();
}

Vector magnitudes(std::span<const Interval> box);

/// Gives at least G·u for a u >= 0, or entries that are not finite.
using ImageAbove = std::function<Vector(std::span<const double>)>;

/// Krawczyk's test, in O(n²): a box around the solutions, which is tight if G is small.
std::optional<Box> krawczyk(const ImageAbove& g, std::span<const Interval> z);
std::optional<Box> krawczyk(View g, std::span<const Interval> z);

/// The enclosure of Hansen, Bliek and Rohn: the hull of the solutions, but for rounding.
class HansenBliekRohn {
 public:
  /// In O(n³), or in O(n²) if G is tiny. G must outlive the result.
  static std::optional<HansenBliekRohn> prepare(View g);
  Box solve(std::span<const Interval> z) const;

 private:
  explicit HansenBliekRohn(View g) : g_(g) {}
  /// Near (I - G)⁻¹·x, and not negative if x is not.
  Vector near_solution(const Vector& x) const;
  void bound_diagonal_by_series();
  void bound_diagonal_by_inverse(View near);
  /// At most (I - G)·x, for a finite x >= 0.
  Vector image_down(std::span<const double> x) const;
  /// A t >= 0 for which t·image_ >= r.
  double multiple_above(std::span<const double> r) const;

  View g_;
  std::optional<Matrix> inverse_;  // Near (I - G)⁻¹, and not negative. A tiny G has Neumann's series instead.
  Vector positive_, image_;        // (I - G)·positive_ >= image_ > 0
  Vector inverse_diagonal_;        // At most the diagonal of (I - G)⁻¹.
};

}  // namespace pincer::detail::linear
