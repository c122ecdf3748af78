#include <cmath>

#include "cases.hpp"
#include "support/random.hpp"
#include "support/real.hpp"
#include "support/targets.hpp"

namespace pincer::test {
namespace {

Interval draw(Random& random) {
  switch (random.below(8)) {
    case 0: return random.extreme_interval();
    case 1: return hull(random.uniform(-1, 1), random.uniform(-1, 1));
    case 2: return hull(random.uniform(-5, 5), random.uniform(-5, 5));
    case 3: return hull(random.below(3) - 1, random.moderate());
    case 4: {
      // Narrow, about a multiple of pi/2 or an integer.
      const double centre = (random.below(9) - 4) * (random.below(2) == 0 ? 1 : Interval::pi().lo() / 2);
      return centre + std::ldexp(1, -random.below(60)) * hull(random.uniform(-1, 1), random.uniform(-1, 1));
    }
    case 5: {
      const double scale = std::ldexp(1, random.below(2) == 0 ? random.below(50) - 25 : random.below(1100) - 1070);
      return hull(scale * random.uniform(-1, 3), scale * random.uniform(1, 2));
    }
    default: return random.moderate_interval();
  }
}

// The point of a bounded side at which the rest is largest or least, as far as doubles can tell.
template <class Rest>
double worst_point(Interval side, Rest rest) {
  double lo = side.lo();
  double hi = side.hi();
  double best = lo;
  for (int round = 0; round < 6; ++round) {
    const double step = hi / 12 - lo / 12;
    for (int k = 0; k <= 12; ++k) {
      const double t = std::min(lo + k * step, hi);
      if (!(rest(t) <= rest(best)) && !std::isnan(rest(t))) best = t;
    }
    lo = std::max(lo, best - step);
    hi = std::min(hi, best + step);
  }
  return best;
}

// Where a line is most likely to fail: corners, and the extremes of its rest.
std::vector<std::array<double, 2>> probes(Random& random, Operation f, Operands x, const Line& line) {
  std::vector<std::array<double, 2>> points{{random.inside(x.a), random.inside(x.b)}};
  if (!x.a.is_bounded() || !x.b.is_bounded()) return points;
  const auto rest = [&](double a, double b) { return approximate(f, a, b) - line.slope_a * a - line.slope_b * b; };
  const bool has_b = operand_count(f.op) == 2;
  for (const double b : {x.b.lo(), x.b.hi()}) {
    points.insert(points.end(), {{x.a.lo(), b}, {x.a.hi(), b}});
    for (const double sign : {-1, 1}) {
      const double a = worst_point(x.a, [&](double t) { return sign * rest(t, b); });
      if (x.a.contains_in_interior(a)) points.push_back({a, b});
      if (has_b) points.push_back({a, worst_point(x.b, [&](double t) { return sign * rest(a, t); })});
    }
    if (!has_b) break;
  }
  if (x.a.contains(0)) points.push_back({0, x.b.contains(0) ? 0 : x.b.lo()});
  return points;
}

bool is_well_formed(Operation f, Operands x, const Line& line) {
  if (line.regularity != regularity(f, x.a, x.b)) return false;
  return std::isfinite(line.slope_a) && std::isfinite(line.slope_b) && std::isfinite(line.offset) && line.error >= 0 &&
         line.lo <= line.hi;
}

bool holds_at(const Line& line, double a, double b, const Real& value) {
  if (!value.is_defined()) return true;
  // The terms may differ in size by more than the oracle's precision, so they are summed with one rounding.
  Real terms[] = {-value, Real(line.slope_a) * a, Real(line.slope_b) * b, line.offset};
  mpfr_ptr addresses[] = {terms[0].get(), terms[1].get(), terms[2].get(), terms[3].get()};
  Real rest;
  mpfr_sum(rest.get(), addresses, 4, MPFR_RNDA);
  return line.lo <= value && value <= line.hi && abs(rest) <= line.error;
}

bool are_same(const Line& x, const Line& y) {
  return x.slope_a == y.slope_a && x.slope_b == y.slope_b && x.offset == y.offset && x.error == y.error &&
         x.lo == y.lo && x.hi == y.hi && x.regularity == y.regularity;
}

std::vector<Operands> draw_cases(Random& random, Operation f, int count) {
  std::vector<Operands> cases;
  for (int i = 0; i < count; ++i) {
    cases.push_back({draw(random), operand_count(f.op) == 2 ? draw(random) : Interval()});
    if (f.op == Op::pow && random.below(2) == 0) cases.back().a = abs(cases.back().a);
    if (f.op == Op::pow && random.below(4) == 0) cases.back().b = Interval(random.below(40) - 10) / 10;
    if (f.op == Op::pow && random.below(6) == 0) cases.back().a = Interval(random.below(40)) / 10;
  }
  return cases;
}

TEST_CASE("lines enclose their functions, from both entries and on every target") {
  Random random(1);
  for (const Operation f : operations()) {
    for (const Slope slope : {Slope::chebyshev, Slope::min_range}) {
      const int count = (slope == Slope::chebyshev ? 150 : 40) * (operand_count(f.op) == 2 ? 3 : 1);
      const std::vector<Operands> cases = draw_cases(random, f, iterations(count));
      std::vector<std::vector<Line>> results(cases.size());
      for_each_target([&] {
        const std::vector<Line> rows = linearise_rows(f, slope, cases);
        for (std::size_t i = 0; i < cases.size(); ++i) {
          for (const Line& line : {rows[i], linearise(f, slope, cases[i].a, cases[i].b)}) {
            if (results[i].empty() || !are_same(line, results[i].back())) results[i].push_back(line);
          }
        }
      });
      for (std::size_t i = 0; i < cases.size(); ++i) {
        for (const Line& line : results[i])
          CHECK_MESSAGE(is_well_formed(f, cases[i], line), describe(f, cases[i], line));
        for (const auto& point : probes(random, f, cases[i], results[i].back())) {
          const Real value = apply(f, point[0], point[1]);
          for (const Line& line : results[i]) {
            CHECK_MESSAGE(holds_at(line, point[0], point[1], value), describe(f, cases[i], line), " at ", point[0],
                          ", ", point[1]);
          }
        }
      }
    }
  }
}

TEST_CASE("a lane's line does not depend on the other lanes") {
  Random random(2);
  for (const Operation f : operations()) {
    const std::vector<Operands> cases = draw_cases(random, f, iterations(43));
    for_each_target([&] {
      for (const Slope slope : {Slope::chebyshev, Slope::min_range}) {
        const std::vector<Line> together = linearise_rows(f, slope, cases);
        for (std::size_t i = 0; i < cases.size(); ++i) {
          const Line alone = linearise_rows(f, slope, std::vector(detail::max_lanes, cases[i])).front();
          CHECK_MESSAGE(are_same(alone, together[i]), describe(f, cases[i], alone));
        }
      }
    });
  }
}

}  // namespace
}  // namespace pincer::test
