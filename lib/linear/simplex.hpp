// A dense dual simplex method for tiny linear programs in which every variable is bounded. Nothing it finds is trusted.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace pincer::detail {

/// Minimises cost·x subject to lo <= x <= hi and lo <= row·x <= hi. Since every variable has two bounds, any basis can
/// be made dual feasible, so a solve() after a change of costs or bounds starts from the last basis. Rows should be
/// scaled so that their largest coefficient is about 1.
class Simplex {
 public:
  enum class Result { optimal, infeasible, failed };

  /// A program with no rows, and all variables in [-1, 1].
  void reset(std::size_t variables);
  void set_bounds(std::size_t variable, double lo, double hi);
  /// After the bounds are set and before the first solve(). Either end may be infinite.
  void add_row(std::span<const double> coefficients, double lo, double hi);

  Result solve(std::span<const double> cost);

  /// After solve(): the last point, which is feasible if it was optimal.
  std::span<const double> point() const { return std::span(values_).first(columns_); }
  /// After solve(): a number for each row, positive where it leans on the lower end and negative on the upper. For an
  /// infeasible program they are a Farkas certificate; otherwise dual values.
  std::span<const double> multipliers() const { return multipliers_; }

 private:
  double* row(std::size_t i) { return tableau_.data() + i * columns_; }
  void price(std::span<const double> cost);
  void move(std::size_t column, double step);
  std::size_t most_violated_row() const;
  std::size_t entering_column(std::size_t leaving, double direction, double violation);
  void pivot(std::size_t leaving, std::size_t entering);
  void read_multipliers(const double* weights, double factor);

  // The variables are numbered first, then the rows. Basic variable i is row i of the tableau times the nonbasic ones.
  std::size_t columns_ = 0;
  std::vector<double> tableau_, reduced_costs_, lo_, hi_, values_, multipliers_;
  std::vector<std::size_t> basic_, nonbasic_;
  struct Candidate {
    double ratio, size;
    std::size_t column;
  };
  std::vector<Candidate> candidates_;
};

}  // namespace pincer::detail
