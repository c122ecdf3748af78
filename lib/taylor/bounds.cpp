#include "taylor/bounds.hpp"

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "limits/budget.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

// The least of g·a + h·a² for |a| <= 1.
double parabola_minimum(double g, double h) { return std::abs(g) < 2 * h ? -g * (g / h) / 4 : h - std::abs(g); }

// Covers `steps` roundings of numbers that are at most `norm` in all.
double rounding_allowance(double norm, std::size_t steps) {
  return norm == 0 ? 0 : norm * 0x1p-52 * static_cast<double>(steps + 4) + 0x1p-1022;
}

// A polynomial with a coefficient for each monomial, on a part of the box that is scaled to [-1, 1] again.
struct Subpolynomial {
  std::vector<double> coefficients;
  std::vector<double> centre, radius;  // Of the part. The radius of a fixed symbol is zero.
  double lower = 0;                    // Not counting rounding.
  std::size_t changes = 0;             // How many substitutions led here.
  std::size_t most_curved = 0;
};

class PolynomialMinimiser {
 public:
  explicit PolynomialMinimiser(const Monomials& monomials) : monomials_(monomials), count_(monomials.count()) {}

  // The polynomial has no constant term. `error` is that of the form, beside which a smaller gain is of no use.
  PolynomialEnd minimum(std::vector<double> coefficients, double error, int bisections) {
    double norm = 0;
    for (const double coefficient : coefficients) norm += std::abs(coefficient);
    const std::size_t n = monomials_.symbols();
    std::vector<Subpolynomial> open{{std::move(coefficients), std::vector<double>(n), std::vector<double>(n, 1)}};
    reduce(open[0]);
    const auto least = [&] { return std::ranges::min_element(open, {}, &Subpolynomial::lower); };
    for (; bisections > 0 && best_value_ - least()->lower > 0.05 * error + 1e-14 * norm; --bisections) {
      const auto chosen = least();
      Subpolynomial other = *chosen;
      halve(*chosen, -1);
      halve(other, 1);
      open.push_back(std::move(other));
    }
    const std::size_t changes = std::ranges::max(open, {}, &Subpolynomial::changes).changes;
    const double allowance = rounding_allowance(norm, count_ + changes * 2 * monomials_.order());
    return {sub_down(least()->lower, allowance), std::move(best_point_)};
  }

 private:
  // Fixes the symbols in which the polynomial is monotone, and bounds what is left.
  void reduce(Subpolynomial& p) {
    for (bool has_fixed = true; has_fixed;) {
      has_fixed = false;
      double most = -1;
      for (std::size_t i = 0; i < p.radius.size(); ++i) {
        if (p.radius[i] == 0) continue;
        spend_flops(count_);
        const std::uint8_t* const exponents = monomials_.exponents(i);
        double variation = 0;  // Of the derivative by this symbol, about its value at the centre.
        for (std::size_t key = monomials_.first(2); key < count_; ++key)
          variation += exponents[key] * std::abs(p.coefficients[key]);
        if (std::abs(p.coefficients[1 + i]) >= variation + rounding_allowance(variation, count_)) {
          fix(p, i, p.coefficients[1 + i] > 0 ? -1 : 1);
          has_fixed = true;
        } else if (variation > most) {
          most = variation;
          p.most_curved = i;
        }
      }
    }
    bound(p);
  }

  void fix(Subpolynomial& p, std::size_t symbol, double end) const {
    const std::uint8_t* const exponents = monomials_.exponents(symbol);
    const std::uint32_t* const quotients = monomials_.quotients(symbol);
    for (std::size_t key = count_; key-- > 1;) {
      if (exponents[key] > 0) p.coefficients[quotients[key]] += end * std::exchange(p.coefficients[key], 0);
    }
    p.centre[symbol] += end * std::exchange(p.radius[symbol], 0);
    ++p.changes;
  }

  // Substitutes (side + a)/2 for the symbol a, by Horner's rule.
  void halve(Subpolynomial& p, double side) {
    const std::size_t symbol = p.most_curved;
    const std::uint8_t* const exponents = monomials_.exponents(symbol);
    const std::uint32_t* const quotients = monomials_.quotients(symbol);
    for (std::size_t key = 1; key < count_; ++key) p.coefficients[key] /= 1U << exponents[key];
    for (int pass = 1; pass <= monomials_.order(); ++pass) {
      for (std::size_t key = count_; key-- > monomials_.first(pass);) {
        if (exponents[key] >= pass) p.coefficients[quotients[key]] += side * p.coefficients[key];
      }
    }
    p.radius[symbol] /= 2;
    p.centre[symbol] += side * p.radius[symbol];
    ++p.changes;
    reduce(p);
  }

  // Also tries the point at which each symbol's parabola is least.
  void bound(Subpolynomial& p) {
    const std::vector<double>& c = p.coefficients;
    const std::size_t n = p.radius.size();
    powers_.resize(count_);
    powers_[0] = 1;
    p.lower = c[0];
    for (std::size_t key = monomials_.first(2); key < count_; ++key)
      p.lower += monomials_.is_even(key) ? std::min(c[key], 0.0) : -std::abs(c[key]);
    for (std::size_t i = 0; i < n; ++i) {
      const double g = c[1 + i];
      const double h = monomials_.order() >= 2 ? c[monomials_.square(i)] : 0;
      p.lower += parabola_minimum(g, h) - std::min(h, 0.0);
      powers_[1 + i] = std::abs(g) < 2 * h ? -g / h / 2 : g > 0 ? -1 : 1;
    }
    for (std::size_t key = 1; key < monomials_.first(monomials_.order()); ++key) {
      for (std::size_t i = 0; i < n; ++i) powers_[monomials_.products(key)[1 + i]] = powers_[key] * powers_[1 + i];
    }
    double value = 0;
    for (std::size_t key = 0; key < count_; ++key) value += c[key] * powers_[key];
    if (!best_point_.empty() && !(value < best_value_)) return;
    best_value_ = value;
    best_point_ = p.centre;
    for (std::size_t i = 0; i < n; ++i) best_point_[i] += p.radius[i] * powers_[1 + i];
  }

  const Monomials& monomials_;
  std::size_t count_;
  std::vector<double> powers_, best_point_;
  double best_value_ = infinity;
};

}  // namespace

Interval quick_bound(const TaylorForm& x, const Monomials& monomials) {
  double lower = 0;
  double upper = 0;
  double norm = 0;
  auto square = x.terms.begin();
  for (const auto& [key, c] : x.terms) {
    norm += std::abs(c);
    if (key < monomials.first(2) && monomials.order() >= 2) {
      const Monomials::Key wanted = monomials.square(key - 1);
      while (square != x.terms.end() && square->key < wanted) ++square;
      // The square is counted below as well, so that share is taken off here.
      const double h = square != x.terms.end() && square->key == wanted ? square->coefficient : 0;
      lower += parabola_minimum(c, h) - std::min(h, 0.0);
      upper -= parabola_minimum(-c, -h) + std::max(h, 0.0);
    } else {
      const bool is_even = !is_error_symbol(key) && monomials.is_even(key);
      lower += is_even ? std::min(c, 0.0) : -std::abs(c);
      upper += is_even ? std::max(c, 0.0) : std::abs(c);
    }
  }
  if (!(norm < largest / 8)) return Interval::entire();
  const double error = add_up(x.error, rounding_allowance(norm, x.terms.size()));
  return unchecked(add_down(x.centre, sub_down(lower, error)), add_up(x.centre, add_up(upper, error)));
}

Interval value_on(const TaylorForm& x, const Monomials& monomials, std::span<const Interval> symbols) {
  const double error = total_error(x);
  Interval sum;
  for (const auto& [key, coefficient] : x.terms) {
    spend(monomials.order());
    if (is_error_symbol(key)) break;
    const Monomials::Factors factors = monomials.factors(key);
    Interval term = unchecked(coefficient, coefficient);
    for (int k = 0; k < factors.degree; ++k) {
      const Interval symbol = symbols[factors.symbols[k]];
      const bool is_square = k + 1 < factors.degree && factors.symbols[k] == factors.symbols[k + 1];
      term *= is_square ? sqr(symbol) : symbol;
      if (is_square) ++k;
    }
    sum += term;
  }
  return sum + unchecked(-error, error) + x.centre;
}

PolynomialEnd polynomial_end(const TaylorForm& x, const Monomials& monomials, bool is_upper, int bisections) {
  const double sign = is_upper ? -1 : 1;
  const Interval quick = quick_bound(x, monomials);
  if (!monomials.has_tables() || !quick.is_bounded()) {
    std::vector<double> corner(monomials.symbols(), -sign);
    for (const auto& [key, coefficient] : x.terms) {
      if (key <= corner.size() && coefficient < 0) corner[key - 1] = sign;
    }
    return {is_upper ? quick.hi() : quick.lo(), std::move(corner)};
  }
  std::vector<double> coefficients(monomials.count());
  const double error = total_error(x);
  for (const auto& [key, coefficient] : x.terms) {
    if (!is_error_symbol(key)) coefficients[key] = sign * coefficient;
  }
  PolynomialEnd end = PolynomialMinimiser(monomials).minimum(std::move(coefficients), error, bisections);
  const double lower = add_down(sign * x.centre, sub_down(end.bound, error));
  end.bound = is_upper ? std::min(-lower, quick.hi()) : std::max(lower, quick.lo());
  return end;
}

}  // namespace pincer::detail
