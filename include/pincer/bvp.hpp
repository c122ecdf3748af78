// Two-point boundary value problems of second order.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "pincer/function.hpp"
#include "pincer/search.hpp"

namespace pincer {

namespace detail::bvp {
struct TubeUnion;
}

/// The solution has the value `y` at `t`. Either may be a constant such as Expression::pi(); `y` may hold parameters.
struct BoundaryValue {
  Expression t, y;
};

/// With a left value:  y'' = f(t, y)  between the two.
/// Without one, the radial problem:  y'' + y'/t = f(t, y)  with y'(0) = 0, from 0 to the right value.
struct BoundaryValueProblem {
  Function f;  ///< Of t and y, in that order. It may hold parameters.
  std::optional<BoundaryValue> left;
  BoundaryValue right;
  std::string t_name = "t", y_name = "y";
};

/// From an equation and two conditions, as in {"y'' = -exp(y)", "y(0) = 0", "y(1) = 0"}. Throws Error for others.
BoundaryValueProblem read_bvp(const std::vector<std::string>& statements,
                              const std::vector<Parameter>& parameters = {});

/// Holds the interval on which the problem is posed. Throws Error unless its ends are finite constants that ascend.
Interval domain_of(const BoundaryValueProblem& problem);

/// An interval-valued function of t. It is immutable and cheap to copy.
class Tube {
 public:
  explicit Tube(std::shared_ptr<const detail::bvp::TubeUnion> tubes) noexcept : tubes_(std::move(tubes)) {}

  /// All values over the part of `t` in the problem's domain:  empty if there is no such part, entire if nothing was
  /// proved.
  Interval operator()(Interval t) const;

 private:
  std::shared_ptr<const detail::bvp::TubeUnion> tubes_;
};

struct BvpSolution {
  /// Status::proved: for each value of the parameters, a solution lies in the tube. Otherwise Status::unproved.
  Status status;
  bool unique;  ///< Proved that no second solution lies in the tube. There may be others outside it.
  bool narrow;  ///< The tube meets the tolerance. Rounding, the spread of parameters or the time limit may prevent it.
  Tube tube;
};

/// Near the solution, f must be continuous, and Lipschitz in y. At the time limit, or when cancelled, it returns the
/// best tube proved so far. Throws Error as domain_of() does.
BvpSolution bvp(const BoundaryValueProblem& problem, const SearchOptions& options = {});

}  // namespace pincer
