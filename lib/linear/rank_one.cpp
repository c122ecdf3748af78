// The notation is that of Lemma Rank One.
#include "linear/rank_one.hpp"

#include <algorithm>
#include <cmath>

#include "limits/budget.hpp"
#include "linear/contraction.hpp"
#include "linear/dyads.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::linear {
namespace {

constexpr std::size_t most_rank_one_unknowns = 500;
// Of unknowns times the square of the dyads.
constexpr double most_work_on_faces = 3e7;
constexpr int rounds_on_faces = 3, sweeps_in_round = 3;

/// A matrix of bounded intervals, for quick products.
class BallMatrix {
 public:
  template <class Entry>
  BallMatrix(std::size_t rows, std::size_t columns, Entry entry)
      : centre_(rows, columns), size_(rows, columns), slack_(rows, columns), rounding_(columns) {
    for (std::size_t i = 0; i < rows; ++i) {
      spend(8 * columns);
      for (std::size_t j = 0; j < columns; ++j) {
        const Interval x = entry(i, j);
        centre_(i, j) = x.mid();
        size_(i, j) = add_up(std::abs(x.mid()), x.radius());
        slack_(i, j) = add_up(x.radius(), mul_up(rounding_.relative, size_(i, j)));
      }
    }
  }

  View sizes() const { return size_.view(); }

  /// Lemma Products, for bounded t.
  Box times(const Box& t) const {
    Vector middle(t.size()), size(t.size()), radius(t.size());
    for (std::size_t k = 0; k < t.size(); ++k) {
      middle[k] = t[k].mid();
      size[k] = std::abs(middle[k]);
      radius[k] = t[k].radius();
    }
    const Vector centre = product(centre_.view(), middle);
    const Vector spread = product_up(size_.view(), radius), error = product_up(slack_.view(), size);
    Box result(centre.size(), Interval::entire());
    for (std::size_t i = 0; i < centre.size(); ++i) {
      if (std::isfinite(centre[i]))
        result[i] = centre[i] + plus_minus(add_up(add_up(spread[i], error[i]), rounding_.absolute));
    }
    return result;
  }

 private:
  Matrix centre_, size_, slack_;
  ProductError rounding_;
};

/// Encloses Â⁻¹, row after row. With F >= |I - C·Â|, an entry of Â⁻¹ - C = (I - C·Â)·Â⁻¹ is at most a row sum of F
/// times the largest entry of a column of Â⁻¹, and that is at most C's largest over 1 - ‖F‖.
std::optional<Box> enclose_inverse(View centre, View rest) {
  const std::size_t n = centre.rows;
  const std::optional<Matrix> c = approximate_inverse(centre);
  if (!c) return std::nullopt;
  const ProductError rounding(n);
  const Vector ones(n, 1), rows = product_up(centre, ones);
  Vector deviation = product_up(rest, ones), largest_in_column(n);
  for (std::size_t i = 0; i < n; ++i) deviation[i] = add_up(deviation[i], mul_up(rounding.relative, rows[i]));
  Vector f = product_up(c->view(), deviation);
  const Matrix near_identity = product(c->view(), centre);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      if (!std::isfinite(near_identity(i, j))) return std::nullopt;
      f[i] = add_up(f[i], add_up((Interval(near_identity(i, j)) - (i == j ? 1 : 0)).magnitude(), rounding.absolute));
      largest_in_column[j] = std::max(largest_in_column[j], std::abs((*c)(i, j)));
    }
    if (!(f[i] < 0.5)) return std::nullopt;
  }
  const double growth = (1 / (1 - Interval(std::ranges::max(f)))).hi();
  Box inverse(n * n);
  for (std::size_t k = 0; k < inverse.size(); ++k)
    inverse[k] = (*c)(k / n, k % n) + plus_minus(mul_up(mul_up(f[k / n], growth), largest_in_column[k % n]));
  return inverse;
}

/// x = x⁰ - P·D·y, where y = y⁰ - M·D·y.
class ReducedSystem {
 public:
  ReducedSystem(const Dyads& dyads, Box x0, Box y0, Box p, const Box& m)
      : dyads_(dyads),
        count_(y0.size()),
        x0_(std::move(x0)),
        y0_(std::move(y0)),
        p_(std::move(p)),
        m_(count_, count_, [&](std::size_t k, std::size_t l) { return m[k * count_ + l]; }),
        transposed_(count_, count_, [&](std::size_t k, std::size_t l) { return m[l * count_ + k]; }) {}

  /// Encloses y for all values of the symbols, which proves the matrix regular.
  std::optional<Box> all_y() const {
    const std::optional<HansenBliekRohn> method = HansenBliekRohn::prepare(m_.sizes());
    if (!method) return std::nullopt;
    Box y = method->solve(y0_);
    return are_bounded(y) ? std::optional(std::move(y)) : std::nullopt;
  }

  /// Writes what it proves as it goes.
  void tighten(std::optional<std::vector<Extremes>>& result, Budget& budget) const {
    const std::optional<Box> enclosure = all_y();
    if (!enclosure) return;
    const Box &y = *enclosure, whole(dyads_.kinds.size(), Interval(-1, 1));
    Box x(x0_.size());
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = unknown(i, whole, y);
    if (!are_bounded(x)) return;
    if (!result) result.emplace(x.size(), Extremes{Interval::entire(), infinity, -infinity});
    for (std::size_t i = 0; i < x.size(); ++i) (*result)[i].outer = meet((*result)[i].outer, x[i]);

    if (static_cast<double>(x.size() * count_ * count_) > most_work_on_faces) return;
    const std::optional<HansenBliekRohn> backward = HansenBliekRohn::prepare(transposed_.sizes());
    for (std::size_t i = 0; backward && i < x.size() && !budget.poll(); ++i) {
      const Box w = backward->solve(row_of_p(i));
      if (!are_bounded(w)) continue;
      const Interval least = least_value(i, 1, y, w), greatest = -least_value(i, -1, y, w);
      Extremes& ends = (*result)[i];
      ends = {meet(ends.outer, unchecked(least.lo(), greatest.hi())), std::min(ends.min_above, least.hi()),
              std::max(ends.max_below, greatest.lo())};
    }
  }

  static bool are_bounded(const Box& box) { return std::ranges::all_of(box, &Interval::is_bounded); }

 private:
  std::span<const Interval> row_of_p(std::size_t i) const { return std::span(p_).subspan(i * count_, count_); }

  Box scaled_by(const Box& symbols, Box y) const {
    for (std::size_t k = 0; k < count_; ++k) y[k] *= symbols[dyads_.all[k].symbol];
    return y;
  }

  Interval unknown(std::size_t i, const Box& symbols, const Box& y) const {
    const Box t = scaled_by(symbols, y);
    Interval sum = x0_[i];
    for (std::size_t k = 0; k < count_; ++k) sum -= row_of_p(i)[k] * t[k];
    return sum;
  }

  /// Narrows an enclosure of the solution of y = start - matrix·D·y.
  void sweep(const BallMatrix& matrix, std::span<const Interval> start, const Box& symbols, Box& y) const {
    for (int pass = 0; pass < sweeps_in_round; ++pass) {
      const Box change = matrix.times(scaled_by(symbols, y));
      for (std::size_t k = 0; k < count_; ++k) y[k] = meet(y[k], start[k] - change[k]);
    }
  }

  /// Encloses the least value of sign·x_i, whose slope by d_k is -sign·w_k·y_k.
  Interval least_value(std::size_t i, double sign, const Box& whole_y, Box w) const {
    Box symbols(dyads_.kinds.size(), Interval(-1, 1)), slopes, y = whole_y;
    for (int round = 0; round < rounds_on_faces; ++round) {
      if (round > 0) sweep(transposed_, row_of_p(i), symbols, w);
      slopes.assign(symbols.size(), 0);
      for (std::size_t k = 0; k < count_; ++k) slopes[dyads_.all[k].symbol] -= sign * w[k] * y[k];
      for (std::size_t s = 0; s < symbols.size(); ++s) {
        if (slopes[s].lo() >= 0 || slopes[s].hi() <= 0)
          symbols[s] = slopes[s].lo() >= 0 ? symbols[s].lo() : symbols[s].hi();
      }
      sweep(m_, y0_, symbols, y);
    }
    const double lower = (sign * unknown(i, symbols, y)).lo();
    // A corner of the range symbols is reached, but nothing is known of the error symbols there.
    for (std::size_t s = 0; s < symbols.size(); ++s) {
      if (dyads_.kinds[s] == Symbol::error) {
        symbols[s] = {-1, 1};
      } else if (!symbols[s].is_point()) {
        symbols[s] = slopes[s].mid() > 0 ? -1 : 1;
      }
    }
    y = whole_y;
    for (int round = 0; round < 2; ++round) sweep(m_, y0_, symbols, y);
    return unchecked(lower, (sign * unknown(i, symbols, y)).hi());
  }

  const Dyads& dyads_;
  std::size_t count_;
  Box x0_, y0_, p_;
  BallMatrix m_, transposed_;
};

bool may_suit_dyads(const System& system) {
  return !system.symbols.empty() && system.size() <= most_rank_one_unknowns && system.spreads.size() <= most_dyads;
}

std::optional<ReducedSystem> reduce(const System& system, const Dyads& dyads) {
  const std::size_t n = system.size(), count = dyads.all.size();
  const std::optional<Box> inverse = enclose_inverse(system.centre.square(), dyads.rest.square());
  if (!inverse || count == 0) return std::nullopt;
  const auto right = [&](std::size_t j) { return system.centre(j, n) + plus_minus(dyads.rest(j, n)); };
  require_memory((n + count) * count * sizeof(Interval));
  Box x0(n), y0(count), p(n * count), m(count * count);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) x0[i] += (*inverse)[i * n + j] * right(j);
    for (std::size_t k = 0; k < count; ++k) {
      spend(dyads.all[k].u.size());
      for (const auto& [j, value] : dyads.all[k].u) p[i * count + k] += (*inverse)[i * n + j] * value;
    }
  }
  for (std::size_t k = 0; k < count; ++k) {
    for (const auto& [j, value] : dyads.all[k].v) {
      spend(count);
      y0[k] += j < n ? x0[j] * value : Interval(-value);
      for (std::size_t l = 0; j < n && l < count; ++l) m[k * count + l] += p[j * count + l] * value;
    }
  }
  for (const Box* box : {&x0, &y0, &p, &m}) {
    if (!ReducedSystem::are_bounded(*box)) return std::nullopt;
  }
  return ReducedSystem(dyads, std::move(x0), std::move(y0), std::move(p), m);
}

}  // namespace

std::optional<std::vector<Extremes>> enclose_with_rank_one(const System& system, Budget& budget) {
  std::optional<std::vector<Extremes>> result = enclose_solutions(system, budget);
  if (!may_suit_dyads(system)) return result;
  within_budget([&] {
    const Dyads dyads(system);
    if (const std::optional<ReducedSystem> reduced = reduce(system, dyads)) reduced->tighten(result, budget);
  });
  return result;
}

// (I - C·A)·e = (I - C·Â)·e - Σ C·u_k·d_k·(y_k - v_kᵀ·(x̃, -1)).
std::optional<Box> second_order_parts(const System& system, View c, std::span<const double> guess, const Box& e) {
  if (!may_suit_dyads(system)) return std::nullopt;
  const Dyads dyads(system);
  const std::optional<ReducedSystem> reduced = reduce(system, dyads);
  std::optional<Box> y = reduced ? reduced->all_y() : std::nullopt;
  if (!y) return std::nullopt;
  const std::size_t n = system.size();
  Box parts(n);
  for (std::size_t k = 0; k < y->size(); ++k) {
    for (const auto& [j, value] : dyads.all[k].v) (*y)[k] -= Interval(value) * (j < n ? guess[j] : -1);
    spend(n * dyads.all[k].u.size());
    for (std::size_t i = 0; i < n; ++i) {
      Interval weight;
      for (const auto& [j, value] : dyads.all[k].u) weight += Interval(value) * c(i, j);
      parts[i] += plus_minus((weight * (*y)[k]).magnitude());
    }
  }
  for (std::size_t j = 0; j < n; ++j) {
    Box column(n);
    column[j] = 1;
    for (std::size_t l = 0; l < n; ++l) {
      const Interval entry = system.centre(l, j) + plus_minus(dyads.rest(l, j));
      for (std::size_t i = 0; i < n && entry != Interval(0); ++i) column[i] -= entry * c(i, l);
    }
    for (std::size_t i = 0; i < n; ++i) parts[i] += column[i] * e[j];
  }
  return parts;
}

}  // namespace pincer::detail::linear
