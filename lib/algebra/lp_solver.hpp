// What pincer asks of a solver for linear programs. No bound rests on its answers: see contract/polytope.hpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

namespace pincer::detail {

/// Holds the program lo <= x <= hi, lo <= row·x <= hi, in which every variable has two finite bounds. Each solve starts
/// from the basis of the last. Rows should be scaled so that their largest coefficient is about 1.
class LpSolver {
 public:
  enum class Result { optimal, infeasible, failed };

  virtual ~LpSolver() = default;

  /// A program with no rows, and all variables in [-1, 1].
  virtual void reset(std::size_t variables) = 0;
  virtual void set_bounds(std::size_t variable, double lo, double hi) = 0;
  /// After the bounds are set and before the first solve. Either end may be infinite.
  virtual void add_row(std::span<const std::uint32_t> variables, std::span<const double> coefficients, double lo,
                       double hi) = 0;

  virtual Result minimise(std::span<const double> cost) = 0;
  /// As minimise() with no cost. It stays as near to the last point as is convenient.
  virtual Result find_feasible_point() = 0;
  /// From a feasible point, minimises or maximises one variable, but stops once it has come to `goal`. False if it
  /// cannot go that far; the multipliers are then those for the cost ±1 on that variable.
  virtual bool move_toward(std::size_t variable, double goal) = 0;

  /// The last point, which is feasible if the result was optimal.
  virtual std::span<const double> point() const = 0;
  /// A number for each row, positive where its lower end binds and negative where its upper end does. For an infeasible
  /// program they are a Farkas certificate; otherwise dual values.
  virtual std::span<const double> multipliers() const = 0;
  /// About the number of arithmetic operations since reset().
  virtual std::size_t work() const = 0;
};

/// The simplex method on a dense tableau, for small programs.
std::unique_ptr<LpSolver> make_dense_simplex();
/// Clp, for large sparse ones.
std::unique_ptr<LpSolver> make_sparse_simplex();

}  // namespace pincer::detail
