#include "linear/residual.hpp"

#include <algorithm>
#include <cmath>

#include "limits/budget.hpp"
#include "linear/contraction.hpp"
#include "pincer/dot.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::linear {
namespace {

/// (-x, last), so that a row of [A | b] times it is last·b - A·x.
Vector multipliers(const Vector& x, double last) {
  Vector result;
  for (const double entry : x) result.push_back(-entry);
  result.push_back(last);
  return result;
}

double norm(const Vector& x) {
  double result = 0;
  for (const double entry : x) result = std::max(result, std::abs(entry));
  return result;
}

/// b - A·x̃ of the centre and the tails, rounded once.
class Residual {
 public:
  explicit Residual(const System& system) : centre_(system.centre), tails_(system.size()) {
    for (const Summand& tail : system.tails) tails_[tail.place.row].push_back(tail);
  }

  Box operator()(const Approximation& x) const {
    std::vector<Vector> parts{multipliers(x.head, 1)};
    if (norm(x.tail) > 0) parts.push_back(multipliers(x.tail, 0));
    Box result;
    for (std::size_t i = 0; i < tails_.size(); ++i) {
      Accumulator sum;
      spend(tails_.size());
      for (const Vector& part : parts) {
        sum.add_products(centre_.row(i), part);
        for (const auto& [place, value] : tails_[i]) sum.add_product(value, part[place.column]);
      }
      result.push_back(sum.enclosure());
    }
    return result;
  }

 private:
  const Matrix& centre_;
  std::vector<std::vector<Summand>> tails_;
};

Vector midpoints(const Box& box) {
  Vector result;
  for (const Interval side : box) result.push_back(side.mid());
  return result;
}

/// For each row, Σ value·|multiplier| over its summands.
Box row_sums(std::span<const Summand> summands, const Box& multiplier) {
  Box sums(multiplier.size() - 1);
  for (const auto& [place, value] : summands) sums[place.row] += value * abs(multiplier[place.column]);
  return sums;
}

}  // namespace

std::optional<Approximation> refine(const System& system, View inverse) {
  constexpr int most_steps = 60;
  const std::size_t n = system.size();
  const Residual residual(system);
  Approximation x{Vector(n), Vector(n)};
  const auto improve = [&](Vector& part, double accuracy) {
    double previous = infinity;
    for (int count = 0; count < most_steps; ++count) {
      const Vector step = product(inverse, midpoints(residual(x)));
      for (std::size_t i = 0; i < n; ++i) part[i] += step[i];
      if (!is_finite(part)) return false;
      if (norm(step) <= accuracy * norm(part) || norm(step) >= previous) break;
      previous = norm(step);
    }
    return true;
  };
  if (!improve(x.head, system.is_thin() ? 0x1p-52 : 0x1p-30)) return std::nullopt;
  if (system.is_thin() && !improve(x.tail, 0x1p-30)) return std::nullopt;
  return x;
}

std::vector<Correction> corrections(const System& system, View inverse, View sizes, const Approximation& x) {
  const std::size_t n = system.size();
  Box multiplier;
  for (std::size_t j = 0; j < n; ++j) multiplier.push_back(-(Interval(x.head[j]) + x.tail[j]));
  multiplier.emplace_back(1);

  const Box residual = Residual(system)(x);
  const Vector middle = midpoints(residual);
  Vector noise = magnitudes(row_sums(system.errors, multiplier));
  for (std::size_t i = 0; i < n; ++i) noise[i] = add_up(noise[i], residual[i].radius());
  noise = product_up(sizes, noise);

  const Box spread = row_sums(system.spreads, multiplier);
  Vector least_reach;
  for (const Interval entry : spread) least_reach.push_back(entry.lo());
  least_reach = product(sizes, least_reach);
  const Vector most_reach = product_up(sizes, magnitudes(spread));

  const ProductError error(n);
  std::vector<Correction> z;
  for (std::size_t i = 0; i < n; ++i) {
    spend(n);
    z.push_back({exact_dot(inverse.row(i), middle).enclosure() + plus_minus(noise[i]),
                 unchecked(error.below(least_reach[i]), plus_minus(most_reach[i]).hi())});
  }
  for (const SharedSymbol& symbol : system.symbols) {
    Box effect(n);
    spend(n * symbol.coefficients.size());
    for (const auto& [place, value] : symbol.coefficients) {
      const Interval term = value * multiplier[place.column];
      for (std::size_t i = 0; i < n; ++i) effect[i] += inverse(i, place.row) * term;
    }
    for (std::size_t i = 0; i < n; ++i) {
      if (symbol.kind == Symbol::range) {
        z[i].reach += abs(effect[i]);
      } else {
        z[i].offset += plus_minus(effect[i].magnitude());
      }
    }
  }
  return z;
}

}  // namespace pincer::detail::linear
