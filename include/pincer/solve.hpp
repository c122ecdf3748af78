// Proved solutions of systems of equations.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "pincer/obstacle.hpp"
#include "pincer/problem.hpp"
#include "pincer/search.hpp"
#include "pincer/solution.hpp"

namespace pincer {

namespace detail {
class System;
}

struct Solutions {
  Status status = Status::unproved;
  std::vector<Solution> solutions{};  ///< Ordered by their lower ends.
  std::uint64_t boxes = 0;            ///< Examined by the search.
  std::vector<Obstacle> obstacles{};  ///< One for each undecided solution of a complete search, in their order.
};

/// Every solution within the variables' bounds: none lies outside the boxes returned, whether the status is `complete`
/// or `limit`. The equations are the problem's equality constraints and its formulas, which are to be zero; its
/// inequalities select among their solutions. The tolerances say where to stop dividing what cannot be decided.
///
/// With fewer equations than variables the boxes are hulls of the parts of the solution set. Throws Error if there is
/// no equation or no variable; and if equations are fewer and a variable e, i or j has no bounds.
Solutions solve(const Problem& problem, const SearchOptions& options = {});
/// The common zeros of the functions in a box.
Solutions solve(std::span<const Function> functions, const Box& box, const SearchOptions& options = {});

/// As solve(), for the zeros of the gradient of the problem's one formula. It may have inequalities, but no equations.
Solutions stationary_points(const Problem& problem, const SearchOptions& options = {});

/// Proves a solution near an approximate one, and shrinks its box to a few ulps. The status is `proved`, with one
/// solution, or `unproved`, with none. The problem is read as by solve(), and must be square.
Solutions verify(const Problem& problem, std::span<const double> near, RadiusRule rule = RadiusRule::kashiwagi);
/// The same within the limits of the options, and with their `eq_tol`. At a limit the status is `limit`, with no
/// solution.
Solutions verify(const Problem& problem, std::span<const double> near, const SearchOptions& options,
                 RadiusRule rule = RadiusRule::kashiwagi);

/// What one step leaves of a box.
struct Contraction {
  std::optional<Box> box;          ///< Holds every solution that the given box does. Absent if there is none.
  Proof proof = Proof::undecided;  ///< Of `box`.
};

/// The classical steps on a square system f(x) = 0, for those who write their own search. Where a step does not apply,
/// as at a pole, it returns the box unchanged. Immutable, cheap to copy, and usable from several threads.
class Equations {
 public:
  /// Throws Error unless each function has as many variables as there are functions.
  explicit Equations(std::span<const Function> functions);

  /// True proves that the box holds no solution, by propagation and the mean-value form.
  bool excludes(const Box& box) const;
  /// True proves that the box holds at most one solution: every matrix in f'(X) is regular.
  bool is_injective(const Box& box) const;
  /// X ∩ K(X), with K(X) = c - R·f(c) + (I - R·f'(X))(X - c), c the midpoint and R near the inverse of f'(c).
  Contraction krawczyk(const Box& box) const;
  /// Repeats krawczyk() for as long as the box shrinks.
  Contraction krawczyk_moore(const Box& box) const;
  /// One preconditioned interval Newton step, by a Gauss-Seidel sweep.
  Contraction gauss_seidel(const Box& box) const;
  /// Newton steps by interval Gauss elimination that keep f'(X) of the given box, for as long as the box shrinks.
  Contraction simplified_newton(const Box& box) const;

  /// One Krawczyk test around a point, with no Newton step before it: a box that holds exactly one solution.
  std::optional<Box> test(std::span<const double> near, RadiusRule rule = RadiusRule::kashiwagi) const;

 private:
  std::shared_ptr<const detail::System> system_;
};

}  // namespace pincer
