// The contractors for singular points, on boxes near such points.
#include "contract/singular.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "pincer/read.hpp"
#include "support/bracket.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::test;

TEST_CASE("near a singular point, a bound is below every value and good points are kept") {
  // All are singular at x = y = 0.
  constexpr std::array formulas{"(x - y)/log((1 + x)/(1 + y))",
                                "(x - sin(x))/x^3 - y",
                                "1/x - 1/(exp(x) - 1) + y*x",
                                "x/(1 - cos(x)) + y",
                                "(2*x + 7*y)/(abs(x) + abs(y))",
                                "x*y/(x^2 + x*y + y^2) + x",
                                "sin(x*y)/(x*y) - x",
                                "(1 - cos(hypot(x, y)))/(x^2 + y^2)",
                                "x/(x^2 + y^2)^1.5 + min(x, y)/y",
                                "(x + y)*log(x + y) + (1 + x)^(1/x)",
                                "if(x < 0, y/x, sin(y)/y) + max(x, 2*x)/x",
                                "exp(1/x)/(2 + exp(1/x)) + y"};
  const std::array contractors{detail::quotient_contractor(), detail::pole_contractor(),
                               Contractor::sequence({Contractor::affine(), Contractor::growth()})};
  std::array<int, contractors.size()> bounded{};
  for (const char* formula : formulas) {
    for (const std::string sign : {"", "-"}) {
      INFO(sign, formula);
      const Problem problem = read_statements({sign + "(" + formula + ")", "x in [-0.5, 0.5]", "y in [-0.5, 0.5]"});
      for (std::size_t c = 0; c < contractors.size(); ++c) {
        const Contractor contractor = contractors[c].on(problem);
        for (int trial = 0; trial < iterations(12); ++trial) {
          INFO("contractor ", c, ", trial ", trial);
          Random random(18'400'000 + trial);
          const double size = std::ldexp(0.5, -random.below(30));
          Box box;
          for (int j = 0; j < 2; ++j)
            box.emplace_back(random.below(2) * random.uniform(-size, 0), random.uniform(0, size));
          const std::array point{random.uniform(box[0].lo(), box[0].hi()), random.uniform(box[1].lo(), box[1].hi())};
          const Bracket value = bracket(problem.formulas[0], point);
          if (!value.is_defined || !std::isfinite(value.hi.up())) continue;
          Subproblem result{box};
          contractor.contract({&result, 1}, trial % 2 == 0 ? value.hi.up() : HUGE_VAL);
          CHECK(result.lower <= value.hi);
          CHECK((result.box[0].contains(point[0]) && result.box[1].contains(point[1])));
          bounded[c] += result.lower > -HUGE_VAL ? 1 : 0;
        }
      }
    }
  }
  for (const int count : bounded) CHECK(count >= iterations(12));
}
