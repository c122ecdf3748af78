// The simplex method on a dense tableau. Dual iterations minimise a cost: every variable has two bounds, so any basis
// can be made dual feasible. Primal iterations move one variable, and can stop as soon as it has gone far enough.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "algebra/dense.hpp"
#include "algebra/lp_solver.hpp"
#include "limits/budget.hpp"
#include "rounding/directed.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {
namespace {

class DenseSimplex final : public LpSolver {
 public:
  void reset(std::size_t variables) override {
    columns_ = variables;
    work_ = 0;
    tableau_.clear();
    basic_.clear();
    nonbasic_.resize(variables);
    std::iota(nonbasic_.begin(), nonbasic_.end(), 0);
    lo_.assign(variables, -1);
    hi_.assign(variables, 1);
    values_.assign(variables, 0);
  }

  void set_bounds(std::size_t variable, double lo, double hi) override {
    lo_[variable] = lo;
    hi_[variable] = hi;
  }

  void add_row(std::span<const std::uint32_t> variables, std::span<const double> coefficients, double lo,
               double hi) override {
    spend_flops(columns_);
    require_memory(2 * tableau_.size() * sizeof(double));
    tableau_.resize(tableau_.size() + columns_);
    double reach = 1, value = 0;
    for (std::size_t k = 0; k < variables.size(); ++k) {
      add_variable(row(basic_.size()), coefficients[k], variables[k]);
      value += coefficients[k] * values_[variables[k]];
      reach += std::abs(coefficients[k]) * std::max(-lo_[variables[k]], hi_[variables[k]]);
    }
    basic_.push_back(lo_.size());
    lo_.push_back(std::min(std::max(lo, -reach), hi));
    hi_.push_back(std::max(std::min(hi, reach), lo));
    values_.push_back(value);
  }

  Result minimise(std::span<const double> cost) override {
    price(cost);
    Result result = Result::failed;
    for (std::size_t steps = 20 + 4 * lo_.size(); steps > 0; --steps) {
      const std::size_t leaving = most_violated_row();
      if (leaving == basic_.size()) {
        result = Result::optimal;
        break;
      }
      const std::size_t v = basic_[leaving];
      const double direction = values_[v] < lo_[v] ? 1 : -1;
      const double goal = direction > 0 ? lo_[v] : hi_[v];
      const std::size_t entering = entering_column(leaving, direction, std::abs(goal - values_[v]));
      if (entering == columns_) {
        explain(leaving, direction);
        return Result::infeasible;
      }
      move(entering, (goal - values_[v]) / row(leaving)[entering]);
      values_[v] = goal;
      pivot(leaving, entering);
      substitute(reduced_costs_.data(), leaving, entering);
    }
    read_multipliers(reduced_costs_.data(), 1);
    return result;
  }

  // The variables that are out of bounds are freed, and then brought in one by one.
  Result find_feasible_point() override {
    violations_.clear();
    for (std::size_t v = 0; v < values_.size(); ++v) {
      if (violation_of(v) <= tuning::lp_feasibility_tolerance) continue;
      violations_.push_back({v, lo_[v], hi_[v]});
      set_bounds(v, -infinity, infinity);
    }
    bool is_feasible = true;
    for (const auto [v, lo, hi] : violations_) {
      is_feasible = is_feasible && move_toward(v, std::clamp(values_[v], lo, hi));
      set_bounds(v, lo, hi);
    }
    return is_feasible ? Result::optimal : Result::infeasible;
  }

  bool move_toward(std::size_t variable, double goal) override {
    const double sign = goal > values_[variable] ? 1 : -1;
    std::size_t i = std::ranges::find(basic_, variable) - basic_.begin();
    for (std::size_t moves = 0; moves < 4 * values_.size() && work_ < tuning::lp_work_limit; ++moves) {
      const double distance = sign * (goal - values_[variable]);
      if (distance <= tuning::lp_ratio_tolerance) return true;
      if (i == basic_.size()) {
        i = primal_step(std::ranges::find(nonbasic_, variable) - nonbasic_.begin(), sign, distance);
        continue;
      }
      const double* const rates = row(i);
      std::size_t best = columns_;
      double best_gain = tuning::lp_least_progress * distance;
      for (std::size_t k = 0; k < columns_; ++k) {
        const double gain = std::abs(rates[k]) * room(nonbasic_[k], sign * rates[k]);
        if (gain > best_gain) best_gain = gain, best = k;
      }
      if (best == columns_) break;
      const double direction = sign * rates[best] > 0 ? 1 : -1;
      const double most = std::min(room(nonbasic_[best], direction), distance / std::abs(rates[best]));
      if (primal_step(best, direction, most) == i) i = basic_.size();
    }
    multipliers_.assign(basic_.size(), 0);
    if (i < basic_.size()) explain(i, sign);
    return false;
  }

  std::span<const double> point() const override { return std::span(values_).first(columns_); }
  std::span<const double> multipliers() const override { return multipliers_; }
  std::size_t work() const override { return work_; }

 private:
  struct Candidate {
    double ratio, size;
    std::size_t column;
  };
  struct Violation {
    std::size_t variable;
    double lo, hi;
  };

  double* row(std::size_t i) { return tableau_.data() + i * columns_; }
  double room(std::size_t v, double sign) const { return sign > 0 ? hi_[v] - values_[v] : values_[v] - lo_[v]; }
  double violation_of(std::size_t v) const { return std::max(lo_[v] - values_[v], values_[v] - hi_[v]); }

  // Adds a multiple of a variable to a row, in terms of the nonbasic ones. Until a pivot each has its own column.
  void add_variable(double* target, double factor, std::size_t v) {
    const std::size_t column = nonbasic_[v] == v ? v : std::ranges::find(nonbasic_, v) - nonbasic_.begin();
    if (column < columns_) {
      target[column] += factor;
    } else {
      add_multiple(target, factor, row(std::ranges::find(basic_, v) - basic_.begin()), columns_);
    }
  }

  // Computes the reduced costs, and puts each nonbasic variable at the bound that makes the basis dual feasible.
  void price(std::span<const double> cost) {
    spend_flops(tableau_.size());
    reduced_costs_.resize(columns_);
    for (std::size_t j = 0; j < columns_; ++j) reduced_costs_[j] = nonbasic_[j] < columns_ ? cost[nonbasic_[j]] : 0;
    for (std::size_t i = 0; i < basic_.size(); ++i) {
      if (basic_[i] < columns_ && cost[basic_[i]] != 0)
        add_multiple(reduced_costs_.data(), cost[basic_[i]], row(i), columns_);
    }
    for (std::size_t j = 0; j < columns_; ++j) {
      const std::size_t v = nonbasic_[j];
      const bool is_tied = std::abs(reduced_costs_[j]) <= tuning::lp_cost_tolerance;
      const bool is_low = is_tied ? room(v, -1) <= room(v, 1) : reduced_costs_[j] > 0;
      values_[v] = is_low ? lo_[v] : hi_[v];
    }
    for (std::size_t i = 0; i < basic_.size(); ++i) {
      double sum = 0;
      for (std::size_t j = 0; j < columns_; ++j) sum += row(i)[j] * values_[nonbasic_[j]];
      values_[basic_[i]] = sum;
    }
  }

  // Moves a nonbasic variable, and the basic ones with it.
  void move(std::size_t column, double step) {
    values_[nonbasic_[column]] += step;
    for (std::size_t i = 0; i < basic_.size(); ++i) values_[basic_[i]] += row(i)[column] * step;
    work_ += 4 * (basic_.size() + columns_);
    spend_flops(4 * (basic_.size() + columns_));
  }

  std::size_t most_violated_row() const {
    std::size_t worst = basic_.size();
    double most = tuning::lp_feasibility_tolerance;
    for (std::size_t i = 0; i < basic_.size(); ++i) {
      if (violation_of(basic_[i]) > most) most = violation_of(basic_[i]), worst = i;
    }
    return worst;
  }

  // The dual ratio test with bound flips: a column too short to cure the violation goes to its other bound, and the
  // next is tried. Among ratios that are nearly equal the largest pivot wins. Gives `columns_` if there is no cure.
  std::size_t entering_column(std::size_t leaving, double direction, double violation) {
    candidates_.clear();
    for (std::size_t j = 0; j < columns_; ++j) {
      const std::size_t v = nonbasic_[j];
      const double size = direction * (values_[v] == lo_[v] ? row(leaving)[j] : -row(leaving)[j]);
      if (size > tuning::lp_least_pivot && lo_[v] < hi_[v])
        candidates_.push_back({(std::abs(reduced_costs_[j]) + tuning::lp_cost_tolerance) / size, size, j});
    }
    while (!candidates_.empty()) {
      const auto first = std::ranges::min_element(candidates_, {}, &Candidate::ratio);
      const std::size_t v = nonbasic_[first->column];
      violation -= first->size * (hi_[v] - lo_[v]);
      if (violation <= tuning::lp_feasibility_tolerance) return first->column;
      const double other = values_[v] == lo_[v] ? hi_[v] : lo_[v];
      move(first->column, other - values_[v]);
      values_[v] = other;
      *first = candidates_.back();
      candidates_.pop_back();
    }
    return columns_;
  }

  // Moves a nonbasic variable by `most`, or until a basic one meets a bound and changes places with it. Gives the row
  // of that one, or else the number of rows.
  std::size_t primal_step(std::size_t column, double direction, double most) {
    std::size_t blocking = basic_.size();
    for (std::size_t i = 0; i < basic_.size(); ++i) {
      const double rate = direction * row(i)[column];
      const double space = std::max(room(basic_[i], rate), 0.0) + tuning::lp_ratio_tolerance;
      if (space < most * std::abs(rate) && std::abs(rate) > tuning::lp_least_pivot)
        most = space / std::abs(rate), blocking = i;
    }
    move(column, direction * most);
    if (blocking < basic_.size()) pivot(blocking, column);
    return blocking;
  }

  void substitute(double* target, std::size_t leaving, std::size_t entering) {
    const double factor = target[entering];
    if (factor == 0) return;
    target[entering] = 0;
    add_multiple(target, factor, row(leaving), columns_);
    work_ += columns_;
    spend_flops(columns_);
  }

  void pivot(std::size_t leaving, std::size_t entering) {
    double* const source = row(leaving);
    const double inverse = 1 / source[entering];
    for (std::size_t j = 0; j < columns_; ++j) source[j] *= -inverse;
    source[entering] = inverse;
    for (std::size_t i = 0; i < basic_.size(); ++i) {
      if (i != leaving) substitute(row(i), leaving, entering);
    }
    std::swap(basic_[leaving], nonbasic_[entering]);
  }

  void read_multipliers(const double* weights, double factor) {
    multipliers_.assign(basic_.size(), 0);
    for (std::size_t j = 0; j < columns_; ++j) {
      if (nonbasic_[j] >= columns_) multipliers_[nonbasic_[j] - columns_] = factor * weights[j];
    }
  }

  // Sets the multipliers that show why the basic variable of a row can go no further in a direction.
  void explain(std::size_t i, double direction) {
    read_multipliers(row(i), -direction);
    if (basic_[i] >= columns_) multipliers_[basic_[i] - columns_] = direction;
  }

  // The variables are numbered first, then the rows. Basic variable i is row i of the tableau times the nonbasic ones.
  std::size_t columns_ = 0, work_ = 0;
  std::vector<double> tableau_, reduced_costs_, lo_, hi_, values_, multipliers_;
  std::vector<std::size_t> basic_, nonbasic_;
  std::vector<Candidate> candidates_;
  std::vector<Violation> violations_;
};

}  // namespace

std::unique_ptr<LpSolver> make_dense_simplex() { return std::make_unique<DenseSimplex>(); }

}  // namespace pincer::detail
