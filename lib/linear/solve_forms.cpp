// Linear solves whose results are forms, or are traced.
#include <algorithm>
#include <cmath>
#include <string>

#include "expression/builder.hpp"
#include "linear/rank_one.hpp"
#include "pincer/matrix.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;
using namespace detail::linear;

namespace {

constexpr std::size_t most_unknown_forms = 300;
constexpr int most_refinements = 24;

std::size_t size_of_system(std::size_t entries, std::size_t n) {
  if (n == 0 || n > most_unknown_forms || entries != n * n) {
    throw Error("solve_linear needs from 1 to 300 unknowns and a square matrix of that size, not " + std::to_string(n) +
                " and " + std::to_string(entries) + " entries");
  }
  return n;
}

/// Calls visit(place, entry) for each entry of [A | b].
template <class Number, class Visit>
void visit_system(std::span<const Number> a, std::span<const Number> b, Visit visit) {
  const auto n = static_cast<std::uint32_t>(b.size());
  for (std::uint32_t i = 0; i < n; ++i) {
    for (std::uint32_t j = 0; j <= n; ++j) visit(Place{i, j}, j < n ? a[i * n + j] : b[i]);
  }
}

std::optional<Box> solutions_of(const System& system) {
  const SearchOptions options{.timeout = infinity};
  Budget budget(options);
  std::optional<std::vector<Extremes>> ends;
  within_budget([&] { ends = enclose_with_rank_one(system, budget); });
  if (!ends) return std::nullopt;
  Box x;
  x.reserve(ends->size());
  for (const Extremes& entry : *ends) x.push_back(entry.outer);
  return x;
}

/// The system of the entries' ranges. Nothing unless all are defined and bounded.
template <class Number>
std::optional<System> system_of_ranges(std::span<const Number> a, std::span<const Number> b) {
  System system(b.size());
  bool is_valid = true;
  visit_system(a, b, [&](Place place, const Number& entry) {
    const Known value = known(entry);
    is_valid = is_valid && value.is_defined && value.range.is_bounded();
    if (is_valid) system.set(place, value.range);
  });
  return is_valid ? std::optional(std::move(system)) : std::nullopt;
}

std::optional<System> system_of_symbols(std::span<const Taylor>, std::span<const Taylor>) { return std::nullopt; }

std::optional<System> system_of_symbols(std::span<const Affine> a, std::span<const Affine> b) {
  std::vector<Place> places;
  std::vector<Affine> forms;
  visit_system(a, b, [&](Place place, const Affine& entry) {
    places.push_back(place);
    forms.push_back(entry);
  });
  System system(b.size());
  return system.set(places, forms) ? std::optional(std::move(system)) : std::nullopt;
}

double uncertain_part(const Taylor& x) { return x.remainder(); }

double uncertain_part(const Affine& x) {
  double sum = x.private_error();
  for (const Term& term : x.terms()) sum += term.symbol == Symbol::error ? std::abs(term.coefficient) : 0;
  return sum;
}

/// Iterates e ↦ z - g·e from a box that holds the fixed point, for as long as the forms improve.
template <class Number>
std::vector<Number> fixed_point(const std::vector<Number>& g, const std::vector<Number>& z, const Box& reach) {
  const std::size_t n = z.size();
  std::vector<Number> e(reach.begin(), reach.end());
  double uncertainty = infinity;
  for (int pass = 0; pass < most_refinements; ++pass) {
    std::vector<Number> next = z;
    double sum = 0;
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j) next[i] -= g[i * n + j] * e[j];
      sum += uncertain_part(next[i]);
      next[i] = within(std::move(next[i]), reach[i]);
    }
    if (pass == 0 || sum < uncertainty) e = std::move(next);
    if (!(sum < 0.95 * uncertainty)) break;
    uncertainty = sum;
  }
  return e;
}

/// Lemma Solution Forms: with any C and x̃, the error e = x - x̃ is a fixed point of e ↦ z + (I - C·A)·e, where
/// z = C·(b - A·x̃).
template <class Number>
std::optional<std::vector<Number>> solution_forms(std::span<const Number> a, std::span<const Number> b) {
  const std::size_t n = b.size();
  const std::optional<System> ranges = system_of_ranges(a, b);
  std::optional<Matrix> inverse = ranges ? approximate_inverse(ranges->centre.square()) : std::nullopt;
  if (!ranges || !inverse) return std::nullopt;
  Vector right(n);
  for (std::size_t i = 0; i < n; ++i) right[i] = ranges->centre(i, n);
  const Vector guess = product(inverse->view(), right);
  if (!is_finite(guess)) return std::nullopt;

  std::vector<Number> residual(b.begin(), b.end()), column(n), near_identity(n * n);
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t i = 0; i < n; ++i) {
      column[i] = a[i * n + j];
      residual[i] -= column[i] * guess[j];
    }
    std::vector<Number> image = multiply(inverse->entries(), column);
    for (std::size_t i = 0; i < n; ++i) near_identity[i * n + j] = std::move(image[i]);
  }
  const std::vector<Number> z = multiply(inverse->entries(), residual);
  Number total;  // It refuses forms of different contexts, and is no more regular than any entry.
  visit_system(a, b, [&](Place, const Number& entry) { total += entry; });

  const std::optional<System> preconditioned = system_of_ranges<Number>(near_identity, z);
  const std::optional<Box> errors = preconditioned ? solutions_of(*preconditioned) : std::nullopt;
  const std::optional<System> shared = system_of_symbols(a, b);
  std::optional<Box> x = shared ? solutions_of(*shared) : std::nullopt;
  if (!errors && !x) return std::nullopt;
  if (!x) x.emplace(n, Interval::entire());
  Box reach(n);
  for (std::size_t i = 0; i < n; ++i) {
    if (errors) (*x)[i] = meet((*x)[i], guess[i] + (*errors)[i]);
    reach[i] = (*x)[i] - guess[i];
    near_identity[i * n + i] -= 1;
  }
  std::vector<Number> e = fixed_point(near_identity, z, reach);
  if (const std::optional<Box> rest =
          shared ? second_order_parts(*shared, inverse->view(), guess, reach) : std::nullopt) {
    for (std::size_t i = 0; i < n; ++i) {
      Number other = z[i] + Number((*rest)[i]);
      if (uncertain_part(other) < uncertain_part(e[i])) e[i] = std::move(other);
    }
  }
  for (std::size_t i = 0; i < n; ++i) e[i] = within(std::move(e[i]) + guess[i] + total * 0.0, (*x)[i]);
  return e;
}

template <class Number>
std::vector<Number> solve_forms(std::span<const Number> a, std::span<const Number> b) {
  const std::size_t n = size_of_system(a.size(), b.size());
  return guarded([&] {
    // This quotient is the entire line, and may have no value.
    return solution_forms(a, b).value_or(std::vector<Number>(n, Number(1) / Number(Interval(-1, 1))));
  });
}

/// Gauss elimination in a graph. It skips the entries that are the constant zero.
class TracedElimination {
 public:
  TracedElimination(Builder& builder, std::vector<std::vector<NodeId>> rows)
      : builder_(builder), rows_(std::move(rows)) {}

  /// Below zero where no pivot of solve(false) is zero.
  NodeId condition() {
    NodeId all = builder_.number(-1);
    for (std::size_t k = unsure_.size(); k-- > 0;)
      all = builder_.apply(Op::select, is_nonzero(unsure_[k]), all, builder_.number(0));
    return all;
  }

  std::vector<NodeId> solve(bool is_guarded) {
    const std::size_t n = rows_.size();
    for (std::size_t k = 0; k < n; ++k) {
      if (!choose_pivot(k) && k + 1 < n) is_guarded ? guard_pivot(k) : unsure_.push_back(rows_[k][k]);
      for (std::size_t i = k + 1; i < n; ++i) {
        if (is_zero(rows_[i][k])) continue;
        const NodeId factor = builder_.apply(Op::div, rows_[i][k], rows_[k][k]);
        for (std::size_t j = k + 1; j <= n; ++j) rows_[i][j] = with_product(Op::sub, rows_[i][j], factor, rows_[k][j]);
      }
    }
    std::vector<NodeId> x(n);
    for (std::size_t i = n; i-- > 0;) {
      NodeId sum = rows_[i][n];
      for (std::size_t j = i + 1; j < n; ++j) sum = with_product(Op::sub, sum, x[j], rows_[i][j]);
      x[i] = builder_.apply(Op::div, sum, rows_[i][i]);
    }
    return x;
  }

 private:
  bool is_zero(NodeId id) const { return builder_.constant_value(id) == Interval(0); }

  NodeId is_nonzero(NodeId id) { return builder_.apply(Op::neg, builder_.apply(Op::abs, id)); }

  NodeId with_product(Op op, NodeId sum, NodeId a, NodeId b) {
    return is_zero(b) ? sum : builder_.apply(op, sum, builder_.apply(Op::mul, a, b));
  }

  /// Keeps a diagonal entry that varies. Otherwise it takes the largest constant, or else an entry that varies.
  /// True if the pivot is proved not to be zero.
  bool choose_pivot(std::size_t k) {
    if (!builder_.constant_value(rows_[k][k])) return false;
    const auto score = [&](const std::vector<NodeId>& row) {
      const std::optional<Interval> value = builder_.constant_value(row[k]);
      return std::pair(value ? value->mignitude() : 0, !value);
    };
    std::swap(rows_[k], *std::ranges::max_element(std::span(rows_).subspan(k), {}, score));
    return score(rows_[k]).first > 0;
  }

  /// Where the pivot is zero, adds to its row each later row times that row's entry in the column. The pivot is then
  /// the sum of the squares of the column, which is zero only if the matrix is singular.
  void guard_pivot(std::size_t k) {
    const NodeId is_usable = is_nonzero(rows_[k][k]);
    for (std::size_t j = k; j <= rows_.size(); ++j) {
      NodeId mended = rows_[k][j];
      for (std::size_t i = k + 1; i < rows_.size(); ++i) {
        if (!is_zero(rows_[i][k])) mended = with_product(Op::add, mended, rows_[i][k], rows_[i][j]);
      }
      if (mended != rows_[k][j]) rows_[k][j] = builder_.apply(Op::select, is_usable, rows_[k][j], mended);
    }
  }

  Builder& builder_;
  std::vector<std::vector<NodeId>> rows_;
  std::vector<NodeId> unsure_;  // The pivots that may be zero.
};

}  // namespace

std::vector<Affine> solve_linear(std::span<const Affine> a, std::span<const Affine> b) { return solve_forms(a, b); }
std::vector<Taylor> solve_linear(std::span<const Taylor> a, std::span<const Taylor> b) { return solve_forms(a, b); }

std::vector<Interval> solve_linear(std::span<const Interval> a, std::span<const Interval> b) {
  const std::size_t n = size_of_system(a.size(), b.size());
  return guarded([&] {
    const std::optional<System> system = system_of_ranges(a, b);
    return (system ? solutions_of(*system) : std::nullopt).value_or(Box(n, Interval::entire()));
  });
}

std::vector<Expression> solve_linear(std::span<const Expression> a, std::span<const Expression> b) {
  const std::size_t n = size_of_system(a.size(), b.size());
  return guarded([&] {
    std::vector<Expression> all(a.begin(), a.end());
    all.insert(all.end(), b.begin(), b.end());
    const std::shared_ptr<Builder> builder = FunctionAccess::builder_for(all);
    std::vector<std::vector<NodeId>> rows(n);
    visit_system(a, b, [&](Place place, const Expression& entry) {
      rows[place.row].push_back(FunctionAccess::node_in(*builder, entry));
    });
    std::vector<Expression> x;
    x.reserve(n);
    // The guards cost tightness, so that elimination stands in only where the plain one fails.
    TracedElimination plain(*builder, rows);
    const std::vector<NodeId> usual = plain.solve(false), mended = TracedElimination(*builder, rows).solve(true);
    const NodeId is_usable = plain.condition();
    for (std::size_t i = 0; i < n; ++i) {
      const NodeId id = usual[i] == mended[i] ? usual[i] : builder->apply(Op::select, is_usable, usual[i], mended[i]);
      x.push_back(FunctionAccess::expression(builder, id));
    }
    return x;
  });
}

}  // namespace pincer
