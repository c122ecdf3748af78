// The problem moved to [0, 1] by t = start + length·s, where it reads  D y = g(s, y) = length²·f(t, y).
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "bvp/element.hpp"
#include "evaluate/natural.hpp"
#include "pincer/bvp.hpp"

namespace pincer::detail::bvp {

/// The interval on which a problem is posed.
struct Span {
  /// Throws Error for bad ends.
  explicit Span(const BoundaryValueProblem& problem);

  Interval start, length, domain;
};

/// The graphs take s, y, and then the parameters.
struct Equation : Span {
  explicit Equation(const BoundaryValueProblem& problem);

  Geometry geometry;
  Box parameters;
  Graph ends;                        ///< The left and the right value. A radial problem has the right one twice.
  Graph value;                       ///< g
  Graph slope;                       ///< g and g_y
  Graph curvature;                   ///< g, g_y, g_ss, g_sy and g_yy
  std::vector<NodeId> steps_from_y;  ///< The operations in `slope` that lead from y to g.
};

/// Encloses the equation's parts over a box of parameters. The equation must outlive it.
class Enclosures {
 public:
  Enclosures(const Equation& equation, const Box& parameters);

  /// Nothing unless they are proved defined and bounded.
  std::optional<std::array<Interval, 2>> ends();
  /// Entire unless g is proved continuous.
  Interval value(Interval s, Interval y);
  /// Holds the difference quotients of g in y. Entire unless g is proved continuous, and Lipschitz in y.
  Interval slope(Interval s, Interval y);
  /// The second derivative of g(s, y(s)), from the ranges of y, y' and y''. Entire unless g is proved smooth.
  Interval curvature(Interval s, Interval y, Interval rate, Interval bend);

 private:
  /// Returns the regularity of the first output.
  Regularity evaluate(const Graph& graph, Interval s, Interval y);
  Interval output(const Graph& graph, std::size_t k) const;

  const Equation& equation_;
  Box box_;
  std::vector<Decorated> values_;
};

}  // namespace pincer::detail::bvp
