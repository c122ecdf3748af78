// Random problems that are built around a point, so that it is known to be feasible, or to be a global minimiser.
#pragma once

#include <optional>
#include <vector>

#include "pincer/problem.hpp"
#include "support/random.hpp"
#include "support/real.hpp"

namespace pincer::test {

/// If the problem has a parameter, all that is said here holds for one value of it.
class Planted {
 public:
  enum class Objective { none, random, least_at_point };

  Planted(Random& random, Objective objective, Random::Kind kind);

  Problem problem;
  /// The objective at the point is at most this, and less than an ulp below it.
  double value = 0;

  /// A box of any size about the point, which may lie on a face of it.
  Box box_around(Random& random) const;
  bool holds_point(const Box& box) const;
  /// For Objective::least_at_point: whether the box holds this global minimiser or another.
  bool holds_minimiser(const Box& box) const;

 private:
  enum class Place { inside, at_lower, at_upper };
  struct Coordinate {
    Expression constant;
    Real exact;
    Interval enclosure;
    Place place = Place::inside;
  };
  /// The variables and then the parameter, as the random functions take them.
  using Arguments = std::vector<Expression>;

  void draw_variable(Random& random, bool is_plain);
  Function draw_function(Random& random) const;
  bool takes_constants(const Function& f) const;
  Function draw_row(Random& random) const;
  Arguments arguments(const std::vector<Expression>& variables) const;
  Expression change(const Function& g, const std::vector<Expression>& variables) const;
  Expression penalty(Random& random, std::size_t j, const Expression& x) const;
  Real at_point(const Function& f) const;

  Random::Kind kind_;
  std::vector<Coordinate> point_;  // The last is the value of the parameter.
  std::optional<Parameter> parameter_;
  std::vector<Function> terms_;
  // With a further variable z, the functions see x_0 + slope·z in place of x_0, so the minimisers fill a line. The
  // planted point has z = 0, and a constraint says z <= limit.
  struct Line {
    double slope, limit;
  };
  std::optional<Line> line_;
};

}  // namespace pincer::test
