#include "linear/residual.hpp"

#include <algorithm>
#include <array>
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

/// b - A·x̃ of the centre and the tails, to about the last place.
class Residual {
 public:
  explicit Residual(const System& system) : centre_(system.centre), tails_(system.size()) {
    for (const Summand& tail : system.tails) tails_[tail.place.row].push_back(tail);
  }

  Box operator()(const Approximation& x) {
    if (x.head != head_) set_head(x.head);
    const Vector part = multipliers(x.tail, 0);
    const bool has_tail = norm(x.tail) > 0;
    Box result;
    result.reserve(tails_.size());
    for (std::size_t i = 0; i < tails_.size(); ++i) {
      const auto& [whole, parts, rest] = of_head_[i];
      if (!has_tail || !rest.is_bounded()) {
        result.push_back(has_tail ? Interval::entire() : whole);
        continue;
      }
      Accumulator sum = row_times(i, part, 0);
      sum.add(parts);
      sum.add(rest.lo());
      result.push_back(sum.enclosure() + (rest - rest.lo()));
    }
    return result;
  }

 private:
  /// The residual of the head lies in `whole`, and in Σ parts + rest, where the rest is at most about 2^-104 of it.
  struct Expansion {
    Interval whole;
    std::array<double, 2> parts;
    Interval rest;
  };

  /// The row times a vector that is zero before the column `first`.
  Accumulator row_times(std::size_t i, std::span<const double> part, std::size_t first) const {
    spend(tails_.size());
    Accumulator sum = exact_dot(centre_.row(i).subspan(first), part.subspan(first));
    for (const auto& [place, value] : tails_[i]) sum.add_product(value, part[place.column]);
    return sum;
  }

  void set_head(const Vector& head) {
    head_ = head;
    const Vector part = multipliers(head, 1);
    const std::size_t first = norm(head) > 0 ? 0 : head.size();
    of_head_.clear();
    for (std::size_t i = 0; i < tails_.size(); ++i) {
      Accumulator sum = row_times(i, part, first);
      Expansion entry{sum.enclosure(), {}, {}};
      entry.rest = entry.whole;
      for (double& leading : entry.parts) {
        if (!entry.rest.is_bounded() || entry.rest.is_point()) break;
        leading = entry.rest.lo();
        sum.add(-leading);
        entry.rest = sum.enclosure();
      }
      of_head_.push_back(entry);
    }
  }

  const Matrix& centre_;
  std::vector<std::vector<Summand>> tails_;
  Vector head_;
  std::vector<Expansion> of_head_;
};

Vector midpoints(const Box& box) {
  Vector result;
  for (const Interval side : box) result.push_back(side.mid());
  return result;
}

/// For each row, Σ value·|multiplier| over its summands.
Box row_sums(std::span<const Summand> summands, const Box& multiplier) {
  Box sums(multiplier.size() - 1);
  Box sizes;
  sizes.reserve(multiplier.size());
  for (const Interval entry : multiplier) sizes.push_back(abs(entry));
  for (const auto& [place, value] : summands) sums[place.row] += value * sizes[place.column];
  return sums;
}

}  // namespace

std::optional<Approximation> refine(const System& system, View inverse) {
  constexpr int most_steps = 60;
  const std::size_t n = system.size();
  Residual residual(system);
  Approximation x{Vector(n), Vector(n), {}};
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
  x.residual = residual(x);
  return x;
}

std::vector<Correction> corrections(const System& system, View inverse, const Approximation& x) {
  const std::size_t n = system.size();
  Box multiplier;
  for (std::size_t j = 0; j < n; ++j) multiplier.push_back(-(Interval(x.head[j]) + x.tail[j]));
  multiplier.emplace_back(1);

  const Box& residual = x.residual;
  const Vector middle = midpoints(residual);
  Vector noise = magnitudes(row_sums(system.errors, multiplier));
  for (std::size_t i = 0; i < n; ++i) noise[i] = add_up(noise[i], residual[i].radius());
  noise = product_up(inverse, noise);

  const Box spread = row_sums(system.spreads, multiplier);
  Vector least_reach;
  for (const Interval entry : spread) least_reach.push_back(entry.lo());
  least_reach = magnitude_product(inverse, least_reach);
  const Vector most_reach = product_up(inverse, magnitudes(spread));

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
