// One cell [s0, s1] of the mesh, for the operator D y = (w·y')'/w with the weight w = 1, or w = s if it is radial.
// With λ = (s - s0)/h and μ = 1 - λ, the hats ψ0 and ψ1 = 1 - ψ0 solve D ψ = 0 and are one at their own end, and the
// bubble B >= 0 solves D B = -1 and is zero at both. On the radial cell at the origin, ψ1 = 1 and B'(0) = 0.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "pincer/interval.hpp"

namespace pincer::detail::bvp {

enum class Geometry { planar, radial };

/// The ends of the cell must come from bisecting [0, 1] at most 50 times.
struct Shape {
  Shape(Geometry geometry, double s0, double s1);

  Interval hat(Interval lambda) const;  ///< ψ1
  Interval bubble(Interval lambda) const;

  Interval cell;
  double h;
  bool is_at_origin;     ///< Of the radial problem.
  Interval conductance;  ///< w·ψ1', which is constant.
  Interval slope, bend;  ///< The ranges of ψ1' and ψ1''.
  Interval bubble_bend;  ///< The range of -B''.
  Interval depth;        ///< The range of B.
};

/// Integrals over the cell of w·ψ times other functions, for one of the two hats.
struct Moments {
  Interval mass;         ///< 1
  Interval left, right;  ///< μ and λ
  Interval curve;        ///< λ·μ·h²/2
  Interval own, other;   ///< The same hat, and the other one.
  Interval sag;          ///< B
};

struct Element : Shape {
  Element(Geometry geometry, double s0, double s1);

  std::array<Moments, 2> moments;
};

std::vector<Element> elements_of(Geometry geometry, std::span<const double> mesh);

}  // namespace pincer::detail::bvp
