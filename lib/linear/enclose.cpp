// With an approximate inverse C and solution x̃, the error e = x - x̃ solves (C·A)·e = C·(b - A·x̃).
#include "linear/enclose.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "limits/budget.hpp"
#include "linear/contraction.hpp"
#include "linear/residual.hpp"
#include "pincer/dot.hpp"
#include "prove/gauss.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::linear {
namespace {

// Beyond this size Gauss elimination costs more than all the rest, and is seldom tighter.
constexpr std::size_t largest_for_gauss = 100;
// From this size on, a product of matrices costs more than several with vectors.
constexpr std::size_t least_without_radius = 16;

/// C·[A | b] ∈ centre ± radius.
struct Preconditioned {
  Matrix centre, radius;
};

class Verifier {
 public:
  Verifier(const System& system, Matrix inverse, Approximation x)
      : system_(system),
        n_(system.size()),
        inverse_(std::move(inverse)),
        x_(std::move(x)),
        z_(corrections(system, inverse_.view(), x_)) {}

  /// With C·[A | b] rounded as Lemma Products allows.
  std::optional<std::vector<Extremes>> verify_rounded() const {
    Matrix centre = product(inverse_.view(), system_.centre.view());
    if (system_.is_thin() && n_ >= least_without_radius) {
      if (auto result = verify_without_radius(centre)) return result;
    }
    return verify({std::move(centre), radius(rounding())});
  }

  /// Each entry is rounded once, which takes longer but loses nothing to the condition number.
  std::optional<Preconditioned> multiply_exactly(Budget& budget) const {
    Preconditioned result{Matrix(n_, n_ + 1), radius(0)};
    Vector column(n_);
    for (std::size_t j = 0; j <= n_; ++j) {
      if (budget.poll()) return std::nullopt;
      for (std::size_t i = 0; i < n_; ++i) column[i] = system_.centre(i, j);
      for (std::size_t i = 0; i < n_; ++i) {
        const Interval entry = exact_dot(inverse_.row(i), column).enclosure();
        result.centre(i, j) = entry.mid();
        result.radius(i, j) = add_up(result.radius(i, j), entry.radius());
      }
    }
    return result;
  }

  /// Whether the rounding of verify_rounded() may be what keeps a proof from succeeding.
  bool is_ill_conditioned() const {
    const Vector rows = magnitude_product(system_.centre.square(), Vector(n_, 1));
    return std::ranges::max(magnitude_product(inverse_.view(), rows)) * ProductError(n_).relative > 0.01;
  }

  std::optional<std::vector<Extremes>> verify(Preconditioned product) const {
    if (!is_finite(product.centre.entries())) return std::nullopt;
    Matrix& g = product.radius;
    for (std::size_t i = 0; i < n_; ++i) {
      const double diagonal = add_up(g(i, i), (1 - Interval(product.centre(i, i))).magnitude());
      for (std::size_t j = 0; j < n_; ++j) g(i, j) = sum_above(g(i, j), std::abs(product.centre(i, j)));
      g(i, i) = diagonal;
    }
    if (!is_finite(g.entries())) return std::nullopt;

    const Box z = right_side();
    const ImageAbove image = [&g](std::span<const double> u) { return product_up(g.square(), u); };
    if (system_.is_thin()) {
      if (const std::optional<Box> e = krawczyk(image, z)) return extremes(image, *e, {});
    }
    const std::optional<HansenBliekRohn> method = HansenBliekRohn::prepare(g.square());
    if (!method) return std::nullopt;
    // Independent entries fare better in (C·A)·x = C·b, where A appears only once.
    Box right;
    for (std::size_t i = 0; i < n_; ++i) right.push_back(product.centre(i, n_) + plus_minus(g(i, n_)));
    return extremes(image, method->solve(z), method->solve(right));
  }

 private:
  double rounding() const { return ProductError(n_).relative * 1.01; }

  Box right_side() const {
    Box z;
    z.reserve(n_);
    for (const Correction& entry : z_) z.push_back(entry.offset + plus_minus(entry.reach.hi()));
    return z;
  }

  /// For a thin system, from the rounded C·[A | b], which it leaves as it was. Krawczyk's test needs G only times
  /// vectors.
  std::optional<std::vector<Extremes>> verify_without_radius(Matrix& centre) const {
    if (!is_finite(centre.entries())) return std::nullopt;
    Vector diagonal(n_);
    for (std::size_t i = 0; i < n_; ++i)
      diagonal[i] = std::exchange(centre(i, i), (1 - Interval(centre(i, i))).magnitude());
    const ImageAbove image = [&](std::span<const double> u) {
      Vector sum = product_up(centre.square(), u);
      const Vector rest = radius_times(u);
      for (std::size_t i = 0; i < n_; ++i) sum[i] = sum_above(sum[i], rest[i]);
      return sum;
    };
    const std::optional<Box> e = krawczyk(image, right_side());
    auto result = e && is_finite(image(magnitudes(*e))) ? extremes(image, *e, {}) : std::nullopt;
    for (std::size_t i = 0; i < n_; ++i) centre(i, i) = diagonal[i];
    return result;
  }

  /// At least what radius(rounding()) bounds, times u, for a thin system. It is infinite where underflow would blur it.
  Vector radius_times(std::span<const double> u) const {
    const double most = largest_magnitude(u);
    if (most == 0) return Vector(n_);
    // Scaling up is exact, and leaves each entry below 2·max(1, most).
    const double scale = std::ldexp(1.0, std::clamp(-std::ilogb(most), 0, 1022));
    Vector scaled(u.begin(), u.end());
    for (double& entry : scaled) entry *= scale;
    Vector deviation = product_up(system_.centre.square(), scaled);
    if (!is_finite(deviation) || std::ranges::min(deviation) < 0x1p-900) return Vector(n_, infinity);
    for (double& entry : deviation) entry *= rounding();
    for (const auto* summands : {&system_.tails, &system_.errors}) {
      for (const auto& [place, value] : *summands) {
        if (place.column == n_) continue;
        deviation[place.row] = sum_above(deviation[place.row], mul_up(std::abs(value), scaled[place.column]));
      }
    }
    const double lost = mul_up(ProductError(n_).absolute * static_cast<double>(2 * n_), std::max(1.0, most));
    Vector result = product_up(inverse_.view(), deviation);
    for (double& entry : result) entry = std::isfinite(entry) ? mul_up(add_up(entry, lost), 1 / scale) : infinity;
    return result;
  }

  /// At least a + b, for a, b >= 0. Cheaper than add_up(), since it does not branch.
  static double sum_above(double a, double b) { return (a + b) * (1 + 0x1p-51); }

  /// At least |C|·(rounding·|centre| + deviations of single entries) + Σ |C·coefficients of a symbol|.
  Matrix radius(double rounding) const {
    Matrix deviation = magnitudes(system_.centre.view());
    for (double& entry : deviation.entries()) entry = entry > 0x1p-900 ? entry * rounding : mul_up(entry, rounding);
    for (const auto* summands : {&system_.tails, &system_.spreads, &system_.errors}) {
      for (const auto& [place, value] : *summands) {
        deviation(place.row, place.column) = sum_above(deviation(place.row, place.column), std::abs(value));
      }
    }
    Matrix result = product(magnitudes(inverse_.view()).view(), deviation.view());
    const ProductError error(n_);
    for (double& entry : result.entries()) entry = sum_above(error.above(entry), error.absolute);
    for (const SharedSymbol& symbol : system_.symbols) add_symbol(symbol, result);
    return result;
  }

  void add_symbol(const SharedSymbol& symbol, Matrix& radius) const {
    std::map<std::size_t, Box> columns;
    for (const auto& [place, value] : symbol.coefficients) {
      spend(n_);
      Box& column = columns.try_emplace(place.column, n_).first->second;
      for (std::size_t i = 0; i < n_; ++i) column[i] += Interval(value) * inverse_(i, place.row);
    }
    for (const auto& [j, column] : columns) {
      for (std::size_t i = 0; i < n_; ++i) radius(i, j) = sum_above(radius(i, j), column[i].magnitude());
    }
  }

  /// From an enclosure of e, and one of x unless that is empty. Lemma Inner: e = z + (I - C·A)·e.
  std::optional<std::vector<Extremes>> extremes(const ImageAbove& g, Box e, const Box& x) const {
    for (std::size_t i = 0; i < x.size(); ++i) e[i] = meet(e[i], x[i] - x_.head[i] - x_.tail[i]);
    if (!std::ranges::all_of(e, &Interval::is_bounded)) return std::nullopt;
    const Vector moved = g(magnitudes(e));
    std::vector<Extremes> result;
    for (std::size_t i = 0; i < n_; ++i) {
      const auto shifted = [&](Interval error) { return x_.head[i] + (x_.tail[i] + error); };
      const Interval outer = shifted(e[i]);
      if (!outer.is_bounded()) return std::nullopt;
      const Interval rest = z_[i].offset + plus_minus(moved[i]);
      result.push_back({outer, shifted(rest - z_[i].reach).hi(), shifted(rest + z_[i].reach).lo()});
    }
    return result;
  }

  const System& system_;
  std::size_t n_;
  Matrix inverse_;
  Approximation x_;
  std::vector<Correction> z_;
};

std::optional<std::vector<Extremes>> by_preconditioning(const System& system, Budget& budget) {
  std::optional<Matrix> inverse = approximate_inverse(system.centre.square());
  if (!inverse || budget.poll()) return std::nullopt;
  std::optional<Approximation> x = refine(system, inverse->view());
  if (!x || budget.poll()) return std::nullopt;
  const Verifier verifier(system, std::move(*inverse), std::move(*x));
  std::optional<std::vector<Extremes>> result = verifier.verify_rounded();
  if (result || !verifier.is_ill_conditioned()) return result;
  std::optional<Preconditioned> exact = verifier.multiply_exactly(budget);
  return exact ? verifier.verify(std::move(*exact)) : std::nullopt;
}

std::optional<Box> by_elimination(const System& system) {
  const Box entries = system.entries();
  Box a, b;
  for (std::size_t k = 0; k < entries.size(); ++k) ((k + 1) % (system.size() + 1) == 0 ? b : a).push_back(entries[k]);
  if (!eliminate(a, b) || !std::ranges::all_of(b, &Interval::is_bounded)) return std::nullopt;
  return b;
}

}  // namespace

std::optional<std::vector<Extremes>> enclose_solutions(const System& system, Budget& budget) {
  std::optional<std::vector<Extremes>> result = by_preconditioning(system, budget);
  if (system.is_thin() || system.size() > largest_for_gauss) return result;
  if (const std::optional<Box> x = by_elimination(system)) {
    if (!result) result.emplace(x->size(), Extremes{Interval::entire(), infinity, -infinity});
    for (std::size_t i = 0; i < x->size(); ++i) (*result)[i].outer = meet((*result)[i].outer, (*x)[i]);
  }
  return result;
}

}  // namespace pincer::detail::linear
