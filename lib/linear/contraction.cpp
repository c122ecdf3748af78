#include "linear/contraction.hpp"

#include <algorithm>
#include <limits>

#include "limits/budget.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::linear {

Vector magnitudes(std::span<const Interval> box) {
  Vector result;
  result.reserve(box.size());
  for (const Interval side : box) result.push_back(side.magnitude());
  return result;
}

// Lemma Krawczyk: if |z| + G·u < u, then |e| <= u and e ∈ z ± G·u.
std::optional<Box> krawczyk(const ImageAbove& g, std::span<const Interval> z) {
  constexpr int attempts = 30;
  const Vector sizes = magnitudes(z);
  Vector u = sizes;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    for (double& entry : u) entry = 1.25 * entry + std::numeric_limits<double>::min();
    if (!is_finite(u)) break;
    const Vector moved = g(u);
    bool is_inside = true;
    for (std::size_t i = 0; i < u.size(); ++i) {
      const double next = add_up(sizes[i], moved[i]);
      is_inside = is_inside && next < u[i];
      u[i] = next;
    }
    if (!is_inside) continue;
    Box e(z.begin(), z.end());
    if (std::ranges::max(sizes) == 0) return e;  // M is regular, so e = 0.
    for (std::size_t i = 0; i < e.size(); ++i) e[i] += plus_minus(moved[i]);
    return e;
  }
  return std::nullopt;
}

std::optional<Box> krawczyk(View g, std::span<const Interval> z) {
  return krawczyk([g](std::span<const double> u) { return product_up(g, u); }, z);
}

Vector HansenBliekRohn::near_solution(const Vector& x) const {
  if (inverse_) return product(inverse_->view(), x);
  Vector sum = x;
  for (int power = 1; power <= 4; ++power) {
    sum = product(g_, sum);
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += x[i];
  }
  return sum;
}

Vector HansenBliekRohn::image_down(std::span<const double> x) const {
  Vector image = product_up(g_, x);
  for (std::size_t i = 0; i < image.size(); ++i) image[i] = sub_down(x[i], image[i]);
  return image;
}

double HansenBliekRohn::multiple_above(std::span<const double> r) const {
  double t = 0;
  for (std::size_t i = 0; i < r.size(); ++i) {
    if (!std::isfinite(r[i])) return infinity;
    if (r[i] > 0) t = std::max(t, next_up(r[i] / image_[i]));
  }
  return t;
}

std::optional<HansenBliekRohn> HansenBliekRohn::prepare(View g) {
  const std::size_t n = g.rows;
  const Vector ones(n, 1);
  HansenBliekRohn method(g);
  // Up to this norm, what the series leave out is about as small as the rounding errors of G.
  if (!std::ranges::all_of(product(g, ones), [](double sum) { return sum <= 0x1p-14; })) {
    Matrix comparison(n, n);
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j) comparison(i, j) = (i == j ? 1 : 0) - g(i, j);
    }
    method.inverse_ = approximate_inverse(comparison.view());
    if (!method.inverse_) return std::nullopt;
    for (double& entry : method.inverse_->entries()) entry = std::abs(entry);
  }
  method.positive_ = method.near_solution(ones);
  if (!is_finite(method.positive_)) return std::nullopt;
  method.image_ = method.image_down(method.positive_);
  if (!std::ranges::all_of(method.image_, [](double x) { return x > 0; })) return std::nullopt;
  if (method.inverse_) {
    method.bound_diagonal_by_inverse(method.inverse_->view());
  } else {
    method.bound_diagonal_by_series();
  }
  return method;
}

// N = (I - G)⁻¹ >= I + G + G².
void HansenBliekRohn::bound_diagonal_by_series() {
  const std::size_t n = g_.rows;
  const ProductError error(n);
  for (std::size_t i = 0; i < n; ++i) {
    spend(n);
    double square = 0;
    for (std::size_t j = 0; j < n; ++j) square += g_(i, j) * g_(j, i);
    inverse_diagonal_.push_back(add_down(1, add_down(g_(i, i), error.below(square))));
  }
}

// With N = (I - G)⁻¹ >= I and any Ñ:  N = Ñ - N·((I - G)·Ñ - I).
void HansenBliekRohn::bound_diagonal_by_inverse(View near) {
  const std::size_t n = g_.rows;
  const Matrix moved = product(g_, near);
  const ProductError error(n);
  Vector excess(n);
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t i = 0; i < n; ++i) excess[i] = sub_up(near(i, j), error.below(moved(i, j)));
    spend(n);
    excess[j] = sub_up(excess[j], 1);
    const double loss = mul_up(multiple_above(excess), positive_[j]);
    inverse_diagonal_.push_back(std::max(1.0, sub_down(near(j, j), loss)));
  }
}

// Lemma Hansen-Bliek-Rohn, for any u >= N·|z| and 0 < d <= N_ii.
Box HansenBliekRohn::solve(std::span<const Interval> z) const {
  const std::size_t n = z.size();
  Box e(n, Interval::entire());
  const Vector sizes = magnitudes(z);
  Vector u = near_solution(sizes);
  if (!is_finite(u)) return e;
  // N·|z| = u + N·(|z| - (I - G)·u)
  Vector shortfall = image_down(u);
  for (std::size_t i = 0; i < n; ++i) shortfall[i] = sub_up(sizes[i], shortfall[i]);
  const double t = multiple_above(shortfall);
  for (std::size_t i = 0; i < n; ++i) {
    const double d = inverse_diagonal_[i];
    const double bound = add_up(u[i], mul_up(t, positive_[i]));
    const double alpha = std::max(0.0, sub_up(sub_up(1, g_(i, i)), div_down(1, d)));
    const double beta = std::max(0.0, sub_up(div_up(bound, d), sizes[i]));
    const Interval divisor = 1 + plus_minus(add_up(g_(i, i), alpha));
    e[i] = plus_minus(bound);
    if (divisor.lo() > 0) e[i] = meet(e[i], (z[i] + plus_minus(beta)) / divisor);
  }
  return e;
}

}  // namespace pincer::detail::linear
