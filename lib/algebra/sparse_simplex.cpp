// The only file that knows Clp.
#include "algebra/sparse_simplex.hpp"

#include <ClpSimplex.hpp>
#include <CoinPackedMatrix.hpp>
#include <algorithm>
#include <cmath>

#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

constexpr double clp_tolerance = 1e-9;
// Clp is as good as lost with larger finite bounds.
constexpr double largest_clp_bound = 1e13;
// The limits of the call are looked at after so many iterations.
constexpr int iterations_between_polls = 400;
constexpr int always_make_ray = 32;

double lower_for_clp(double x) { return x < -largest_clp_bound ? -COIN_DBL_MAX : std::min(x, largest_clp_bound); }
double upper_for_clp(double x) { return -lower_for_clp(-x); }

}  // namespace

void SparseProgram::close_row(double least, double most) {
  starts.push_back(static_cast<int>(columns.size()));
  row_lo.push_back(least);
  row_hi.push_back(most);
}

void SparseProgram::clear_rows() {
  row_lo.clear();
  row_hi.clear();
  starts.assign(1, 0);
  columns.clear();
  values.clear();
}

SparseSimplex::SparseSimplex() : clp_(std::make_unique<ClpSimplex>()) {
  clp_->setLogLevel(0);
  clp_->setPrimalTolerance(clp_tolerance);
  clp_->setDualTolerance(clp_tolerance);
  clp_->setSpecialOptions(clp_->specialOptions() | always_make_ray);
}

SparseSimplex::~SparseSimplex() = default;

void SparseSimplex::load(const SparseProgram& program, std::span<const std::uint8_t> basis) {
  const auto n = static_cast<int>(program.lo.size()), m = static_cast<int>(program.rows());
  spend(program.values.size() + n);
  std::vector<int> starts(n + 2), rows(program.values.size());
  std::vector<double> values(rows.size());
  for (const int j : program.columns) ++starts[j + 2];
  for (int j = 0; j < n; ++j) starts[j + 2] += starts[j + 1];
  for (int i = 0; i < m; ++i) {
    for (int k = program.starts[i]; k < program.starts[i + 1]; ++k) {
      const int place = starts[program.columns[k] + 1]++;
      rows[place] = i;
      values[place] = program.values[k];
    }
  }
  clp_->loadProblem(n, m, starts.data(), rows.data(), values.data(), nullptr, nullptr, nullptr, nullptr, nullptr);
  for (int j = 0; j < n; ++j) set_bounds(j, program.lo[j], program.hi[j]);
  for (int i = 0; i < m; ++i) set_row_bounds(i, program.row_lo[i], program.row_hi[i]);
  if (!basis.empty()) set_basis(basis);
}

void SparseSimplex::set_bounds(std::size_t variable, double lo, double hi) {
  clp_->setColumnBounds(static_cast<int>(variable), lower_for_clp(lo), upper_for_clp(hi));
}

void SparseSimplex::set_row_bounds(std::size_t row, double lo, double hi) {
  clp_->setRowBounds(static_cast<int>(row), lower_for_clp(lo), upper_for_clp(hi));
}

SparseSimplex::Result SparseSimplex::minimise(std::span<const double> cost, bool is_primal, int most_iterations) {
  const std::size_t m = clp_->numberRows(), size = m + cost.size();
  for (int j = 0; j < std::ssize(cost); ++j) {
    if (clp_->objective()[j] != cost[j]) clp_->setObjectiveCoefficient(j, cost[j]);
  }
  most_iterations = std::min(most_iterations, static_cast<int>(1000 + 8 * size));
  for (int left = most_iterations; left > 0; left -= iterations_between_polls) {
    clp_->setMaximumIterations(std::min(left, iterations_between_polls));
    is_primal ? clp_->primal() : clp_->dual();
    const std::size_t work = (20 + clp_->numberIterations()) * (size + clp_->getNumElements() / 4);
    work_ += work;
    spend(work / 4);
    if (!clp_->isIterationLimitReached()) break;
  }
  multipliers_.assign(clp_->dualRowSolution(), clp_->dualRowSolution() + m);
  if (!clp_->isProvenPrimalInfeasible()) return clp_->isProvenOptimal() ? Result::optimal : Result::failed;
  const std::unique_ptr<double[]> ray(clp_->infeasibilityRay());  // NOLINT(modernize-avoid-c-arrays): Clp's own type.
  if (ray) multipliers_.assign(ray.get(), ray.get() + m);
  return Result::infeasible;
}

double SparseSimplex::objective() const { return clp_->objectiveValue(); }

std::span<const double> SparseSimplex::point() const {
  return {clp_->primalColumnSolution(), static_cast<std::size_t>(clp_->numberColumns())};
}

std::vector<std::uint8_t> SparseSimplex::basis() const {
  std::vector<std::uint8_t> places(clp_->statusArray(),
                                   clp_->statusArray() + clp_->numberColumns() + clp_->numberRows());
  for (std::uint8_t& place : places) place &= 7U;
  return places;
}

void SparseSimplex::set_basis(std::span<const std::uint8_t> basis) { clp_->copyinStatus(basis.data()); }

std::vector<double> multipliers_of_violation(const SparseProgram& program) {
  SparseProgram elastic{program.lo, program.hi, {}, {}, {0}, {}, {}};
  std::vector<double> cost(program.lo.size());
  for (std::size_t i = 0; i < program.rows(); ++i) {
    const int first = program.starts[i], end = program.starts[i + 1];
    elastic.columns.insert(elastic.columns.end(), program.columns.begin() + first, program.columns.begin() + end);
    elastic.values.insert(elastic.values.end(), program.values.begin() + first, program.values.begin() + end);
    for (const double sign : {1.0, -1.0}) {
      if (std::isinf(sign > 0 ? program.row_lo[i] : program.row_hi[i])) continue;
      elastic.columns.push_back(static_cast<int>(cost.size()));
      elastic.values.push_back(sign);
      elastic.lo.push_back(0);
      elastic.hi.push_back(HUGE_VAL);
      cost.push_back(1);
    }
    elastic.close_row(program.row_lo[i], program.row_hi[i]);
  }
  SparseSimplex simplex;
  simplex.load(elastic);
  simplex.minimise(cost);
  return {simplex.multipliers().begin(), simplex.multipliers().end()};
}

namespace {

// The program is loaded at its first solve.
class SparseLpSolver final : public LpSolver {
 public:
  void reset(std::size_t variables) override {
    program_.clear_rows();
    program_.lo.assign(variables, -1);
    program_.hi.assign(variables, 1);
    simplex_.reset();
  }

  void set_bounds(std::size_t variable, double lo, double hi) override {
    program_.lo[variable] = lo;
    program_.hi[variable] = hi;
    if (simplex_) simplex_->set_bounds(variable, lo, hi);
  }

  void add_row(std::span<const std::uint32_t> variables, std::span<const double> coefficients, double lo,
               double hi) override {
    program_.columns.insert(program_.columns.end(), variables.begin(), variables.end());
    program_.values.insert(program_.values.end(), coefficients.begin(), coefficients.end());
    program_.close_row(lo, hi);
  }

  Result minimise(std::span<const double> cost) override {
    const bool is_warm = simplex_ != nullptr;
    if (!is_warm) (simplex_ = std::make_unique<SparseSimplex>())->load(program_);
    const Result result = simplex_->minimise(cost, is_warm);
    multipliers_.assign(simplex_->multipliers().begin(), simplex_->multipliers().end());
    // Clp's ray has the other sign.
    if (result == Result::infeasible) std::ranges::transform(multipliers_, multipliers_.begin(), std::negate());
    return result;
  }

  Result find_feasible_point() override { return minimise(std::vector<double>(program_.lo.size())); }

  bool move_toward(std::size_t variable, double goal) override {
    std::vector<double> cost(program_.lo.size());
    cost[variable] = goal < point()[variable] ? 1 : -1;
    return minimise(cost) == Result::optimal && cost[variable] * (point()[variable] - goal) <= 0;
  }

  std::span<const double> point() const override { return simplex_ ? simplex_->point() : program_.lo; }
  std::span<const double> multipliers() const override { return multipliers_; }
  std::size_t work() const override { return simplex_ ? simplex_->work() : 0; }

 private:
  SparseProgram program_;
  std::unique_ptr<SparseSimplex> simplex_;
  std::vector<double> multipliers_;
};

}  // namespace

std::unique_ptr<LpSolver> make_sparse_simplex() { return std::make_unique<SparseLpSolver>(); }

}  // namespace pincer::detail
