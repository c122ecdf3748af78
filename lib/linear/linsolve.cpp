// The public functions: they check their input and turn it into a System or a Family.
#include "pincer/linsolve.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "expression/transform.hpp"
#include "interval/access.hpp"
#include "interval/discrete.hpp"
#include "linear/hull.hpp"
#include "linear/overdetermined.hpp"
#include "linear/rank_one.hpp"
#include "prove/gauss.hpp"
#include "rounding/environment.hpp"
#include "tolerance/equalities.hpp"

namespace pincer {

using namespace detail;
using namespace detail::linear;

namespace {

using Result = std::optional<std::vector<Extremes>>;

constexpr std::size_t most_unknowns = 4000;
// Beyond this size enclose_hull() has no work to spare for subdivision.
constexpr std::size_t largest_to_subdivide = 60;

void require_size(std::size_t unknowns) {
  if (unknowns == 0) throw Error("a linear system needs at least one unknown");
  if (unknowns > most_unknowns) throw Error("the linear system is too large: the limit is 4,000 unknowns");
}

bool is_valid(double x) { return std::isfinite(x); }
bool is_valid(Interval x) { return x.is_bounded(); }
bool is_valid(const Affine& x) { return x.outer().is_bounded(); }

/// Calls visit(place, entry) for each entry of [A | b], having checked it.
template <class Number, class Visit>
void for_each_entry(std::span<const Number> a, std::span<const Number> b, Visit visit) {
  const auto n = static_cast<std::uint32_t>(b.size());
  for (std::uint32_t i = 0; i < n; ++i) {
    spend(n);
    for (std::uint32_t j = 0; j <= n; ++j) {
      const Number& entry = j < n ? a[i * n + j] : b[i];
      if (!is_valid(entry)) {
        throw Error("the entry in row " + std::to_string(i + 1) +
                    (j < n ? ", column " + std::to_string(j + 1) : " of the right side") + " is empty or not finite");
      }
      visit(Place{i, j}, entry);
    }
  }
}

std::size_t checked_size(std::size_t entries, std::size_t unknowns) {
  require_size(unknowns);
  if (entries != unknowns * unknowns) {
    throw Error("a right side of length " + std::to_string(unknowns) + " needs a matrix of " +
                std::to_string(unknowns * unknowns) + " entries, not " + std::to_string(entries));
  }
  return unknowns;
}

LinearSolution solution_of(const Result& result, std::size_t n) {
  LinearSolution solution{Status::unproved, Box(n, Interval::entire()), std::vector<std::optional<Interval>>(n)};
  if (!result) return solution;
  solution.status = Status::proved;
  for (std::size_t i = 0; i < n; ++i) {
    const auto [outer, min_above, max_below] = (*result)[i];
    solution.outer[i] = outer;
    if (min_above <= max_below) solution.inner[i] = unchecked(min_above, max_below);
  }
  return solution;
}

/// What solve(budget) proves of n unknowns within the limits.
template <class Solve>
LinearSolution solve_within(const SearchOptions& options, std::size_t n, Solve solve) {
  return guarded([&] {
    Budget budget(options);
    Result result;
    within_budget([&] { result = solve(budget); });
    return solution_of(result, n);
  });
}

/// Builds A·x - b as a graph.
class Equations {
 public:
  explicit Equations(std::size_t n) : rows_(n, builder_.number(0)) {}

  void add(Place place, Interval entry) {
    add(place, entry.is_point() ? builder_.number(entry.lo()) : parameter(entry));
  }

  void add(Place place, const Affine& entry) {
    // A parameter both of whose ends may be anywhere in [-1, 1] is sure of no value, like an error symbol.
    const Bounds unit = Interval(-1, 1), unsure = Bounds::between({-1, 1}, {-1, 1});
    NodeId sum = builder_.number(entry.centre());
    const auto add_term = [&](double coefficient, NodeId symbol) {
      sum = builder_.apply(Op::add, sum, builder_.apply(Op::mul, builder_.number(coefficient), symbol));
    };
    for (const Term& term : entry.terms()) {
      const auto [symbol, is_new] = symbols_.try_emplace({term.symbol, term.index});
      if (is_new) symbol->second = parameter(term.symbol == Symbol::range ? unit : unsure);
      add_term(term.coefficient, symbol->second);
    }
    if (entry.private_error() > 0) add_term(entry.private_error(), parameter(unsure));
    add(place, sum);
  }

  Graph graph() const { return builder_.finish(rows_.size(), rows_); }

 private:
  NodeId parameter(const Bounds& bounds) {
    return builder_.parameter(std::make_shared<Parameter>(Parameter{{}, bounds}));
  }

  void add(Place place, NodeId entry) {
    NodeId& row = rows_[place.row];
    row = place.column < rows_.size()
              ? builder_.apply(Op::add, row, builder_.apply(Op::mul, entry, builder_.variable(place.column)))
              : builder_.apply(Op::sub, row, entry);
  }

  Builder builder_;
  std::vector<NodeId> rows_;
  std::map<std::pair<Symbol, std::uint64_t>, NodeId> symbols_;
};

/// `system` stands for a and b.
template <class Number>
Result solve_uncertain(const System& system, std::span<const Number> a, std::span<const Number> b, Budget& budget) {
  if (system.is_thin() || system.size() > largest_to_subdivide) return enclose_with_rank_one(system, budget);
  Result first = enclose_solutions(system, budget);
  Result second;
  within_budget([&] {
    Equations equations(system.size());
    for_each_entry(a, b, [&](Place place, const Number& entry) { equations.add(place, entry); });
    second = enclose_hull(Family(equations.graph()), budget);
  });
  if (!first || !second) return first ? first : second;
  for (std::size_t i = 0; i < system.size(); ++i) {
    const Extremes x = (*first)[i], y = (*second)[i];
    (*first)[i] = {meet(x.outer, y.outer), std::min(x.min_above, y.min_above), std::max(x.max_below, y.max_below)};
  }
  return first;
}

std::vector<Function> equations_of(const Problem& problem) {
  if (!problem.formulas.empty()) throw Error("linsolve takes equations only, and a formula has no '='");
  std::vector<Function> equations;
  for (const Constraint& constraint : problem.constraints) {
    if (constraint.relation != Relation::equal) throw Error("linsolve takes equations only, and no inequality");
    equations.push_back(constraint.function);
  }
  for (const Variable& variable : problem.variables) {
    require_continuous(variable.bounds, "linsolve");
    if (!variable.bounds.outer().is_entire()) {
      throw Error("the unknown '" + variable.name +
                  "' has a range: make it a parameter if it is uncertain data, or use `solve` to search within it");
    }
  }
  if (equations.size() < problem.variables.size()) {
    std::string names;
    for (const Variable& variable : problem.variables) {
      if (names.size() < 200) names += (names.empty() ? "" : ", ") + variable.name;
    }
    throw Error("linsolve needs at least as many linear equations as unknowns, not " +
                std::to_string(equations.size()) + " for " + std::to_string(problem.variables.size()) + " (" + names +
                "): make the other names parameters, or use `solve` for the hull of the solution set");
  }
  require_size(problem.variables.size());
  return equations;
}

}  // namespace

LinearSolution linsolve(const Problem& problem, const SearchOptions& options) {
  Surplus surplus = Surplus::implied;
  LinearSolution solution = solve_within(options, problem.variables.size(), [&](Budget& budget) {
    if (with_double_eq_tol({}, options, Formulas::equations).options.eq_tol != 0)
      throw Error("linsolve takes no tolerance on equations: give the right sides as intervals");
    const Graph equations = merge(equations_of(problem), problem.variables.size());
    if (equations.outputs.size() == equations.arity) return enclose_hull(Family(equations), budget);
    return enclose_overdetermined(equations, budget, surplus);
  });
  if (surplus == Surplus::violated) {
    solution.status = Status::infeasible;
    std::ranges::fill(solution.outer, Interval::empty());
  }
  solution.may_be_empty = solution.status == Status::proved && surplus == Surplus::undecided;
  return solution;
}

LinearSolution linsolve(std::span<const double> a, std::span<const double> b, const SearchOptions& options) {
  return solve_within(options, b.size(), [&](Budget& budget) {
    System system(checked_size(a.size(), b.size()));
    for_each_entry(a, b, [&](Place place, double entry) { system.centre(place.row, place.column) = entry; });
    return enclose_solutions(system, budget);
  });
}

LinearSolution linsolve(std::span<const Interval> a, std::span<const Interval> b, const SearchOptions& options) {
  return solve_within(options, b.size(), [&](Budget& budget) {
    System system(checked_size(a.size(), b.size()));
    system.spreads.reserve(a.size() + b.size());
    for_each_entry(a, b, [&](Place place, Interval entry) { system.set(place, entry); });
    return solve_uncertain(system, a, b, budget);
  });
}

LinearSolution linsolve(std::span<const Affine> a, std::span<const Affine> b, const SearchOptions& options) {
  return solve_within(options, b.size(), [&](Budget& budget) {
    System system(checked_size(a.size(), b.size()));
    std::vector<Place> places;
    std::vector<Affine> forms;
    Affine sum;  // Adding the forms throws if they are of different contexts, whose symbols would be confused.
    for_each_entry(a, b, [&](Place place, const Affine& entry) {
      places.push_back(place);
      forms.push_back(entry);
      sum += entry;
    });
    return system.set(places, forms) ? solve_uncertain(system, a, b, budget) : std::nullopt;
  });
}

std::optional<Box> gauss_eliminate(std::span<const Interval> a, std::span<const Interval> b) {
  return guarded([&] {
    checked_size(a.size(), b.size());
    for_each_entry(a, b, [](Place, Interval) {});
    Box matrix(a.begin(), a.end()), x(b.begin(), b.end());
    return eliminate(matrix, x) ? std::optional(x) : std::nullopt;
  });
}

}  // namespace pincer
