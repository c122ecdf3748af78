#include "prove/nature.hpp"

#include <algorithm>
#include <cmath>

#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

// Approximate eigenvectors of a symmetric matrix, one a row, by Jacobi's rotations.
std::vector<double> eigenvectors(std::vector<double> a, std::size_t n) {
  std::vector<double> vectors(n * n);
  for (std::size_t i = 0; i < n; ++i) vectors[i * n + i] = 1;
  bool has_rotated = true;
  for (int sweep = 0; sweep < 12 && has_rotated; ++sweep) {
    has_rotated = false;
    for (std::size_t p = 0; p < n; ++p) {
      for (std::size_t q = p + 1; q < n; ++q) {
        if (!(std::abs(a[p * n + q]) > 1e-10 * std::min(std::abs(a[p * n + p]), std::abs(a[q * n + q])))) continue;
        has_rotated = true;
        spend(n);
        const double angle = std::atan(2 * a[p * n + q] / (a[q * n + q] - a[p * n + p])) / 2;
        if (std::isnan(angle)) return vectors;
        const auto rotate = [c = std::cos(angle), s = std::sin(angle)](double& x, double& y) {
          std::tie(x, y) = std::pair(c * x - s * y, s * x + c * y);
        };
        for (std::size_t k = 0; k < n; ++k) rotate(a[p * n + k], a[q * n + k]);
        for (std::size_t k = 0; k < n; ++k) rotate(a[k * n + p], a[k * n + q]);
        for (std::size_t k = 0; k < n; ++k) rotate(vectors[p * n + k], vectors[q * n + k]);
      }
    }
  }
  return vectors;
}

// (V·H)ᵀ, which applied twice gives V·H·Vᵀ.
std::vector<Interval> transform(const std::vector<double>& v, const std::vector<Interval>& h, std::size_t n) {
  std::vector<Interval> result(n * n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k < n; ++k) {
      for (std::size_t j = 0; j < n && v[i * n + k] != 0; ++j) result[j * n + i] += h[k * n + j] * v[i * n + k];
      spend(v[i * n + k] != 0 ? n : 1);
    }
  }
  return result;
}

// A symmetric matrix is definite if the pivots of its elimination have one sign.
bool is_definite(std::vector<Interval> h, std::size_t n, double sign) {
  for (std::size_t k = 0; k < n; ++k) {
    if (!((h[k * n + k] * sign).lo() > 0)) return false;
    for (std::size_t i = k + 1; i < n; ++i) {
      if (h[i * n + k].magnitude() == 0) continue;
      spend(n - k);
      const Interval factor = h[i * n + k] / h[k * n + k];
      for (std::size_t j = k + 1; j < n; ++j) h[i * n + j] -= factor * h[k * n + j];
    }
  }
  return true;
}

}  // namespace

Nature nature_of(const System& gradient, const Box& box) {
  const std::size_t n = gradient.unknowns();
  std::vector<Decorated> values;
  evaluate_natural(gradient.jacobian().graph(), gradient.with_parameters(box), values);
  std::vector<Interval> hessian(n * n);
  std::vector<double> middle(n * n);
  for (std::size_t i = 0; i < n; ++i) {
    if (values[gradient.jacobian().graph().outputs[i]].regularity < Regularity::smooth) return Nature::unknown;
    for (const auto [row, j, output, node] : gradient.jacobian().row(i)) {
      if (j >= n) continue;
      if (!values[node].range.is_bounded()) return Nature::unknown;
      hessian[i * n + j] = values[node].range;
      middle[i * n + j] = middle[j * n + i] = values[node].range.mid();
    }
  }
  if (is_definite(hessian, n, 1)) return Nature::minimum;
  if (is_definite(hessian, n, -1)) return Nature::maximum;
  // If V·H·Vᵀ is definite then V is regular and H is definite. Its diagonal holds curvatures of H along the rows of V.
  const std::vector<double> vectors = eigenvectors(middle, n);
  hessian = transform(vectors, transform(vectors, hessian, n), n);
  bool rises = false;
  bool falls = false;
  for (std::size_t i = 0; i < n; ++i) {
    rises = rises || hessian[i * n + i].lo() > 0;
    falls = falls || hessian[i * n + i].hi() < 0;
  }
  if (rises && falls) return Nature::saddle;
  if (!is_definite(hessian, n, rises ? 1 : -1)) return Nature::unknown;
  return rises ? Nature::minimum : Nature::maximum;
}

}  // namespace pincer::detail
