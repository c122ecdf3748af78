// On coarse meshes and around poor approximationes, where a term left out of a bound would show.
#include "bvp/majorant.hpp"

#include <doctest/doctest.h>

#include "bvp/piece.hpp"
#include "closed_forms.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::test;
using namespace pincer::detail::bvp;
using pincer::detail::Budget;

TEST_CASE("the radial moments hold their integrals") {
  constexpr int points = 400;
  for (const auto& [s0, s1] : {std::pair{0.0, 0.5}, {0.5, 1.0}, {0.75, 0.875}}) {
    const Element element(Geometry::radial, s0, s1);
    const double h = s1 - s0;
    std::array<std::array<Real, 7>, 2> sums;
    for (int k = 0; k < points; ++k) {
      const double lambda = (k + 0.5) / points;
      const Real s = s0 + h * Real(lambda);
      const Real hat = s0 == 0 ? Real(1) : log(s / s0) / log(Real(s1) / s0);
      const Real bubble = (s0 * s0 * (1 - hat) + s1 * s1 * hat - s * s) / 4;
      CHECK(holds(element.hat(lambda), hat));
      CHECK(holds(element.bubble(lambda), bubble));
      for (int side = 0; side < 2; ++side) {
        const Real own = side == 0 ? 1 - hat : hat;
        const std::array<Real, 7> factors{1,   1 - lambda, lambda, lambda * (1 - lambda) * h * h / 2,
                                          own, 1 - own,    bubble};
        for (std::size_t j = 0; j < factors.size(); ++j) sums[side][j] += s * own * factors[j] * h / points;
      }
    }
    for (int side = 0; side < 2; ++side) {
      const Moments& m = element.moments[side];
      const Box moments{m.mass, m.left, m.right, m.curve, m.own, m.other, m.sag};
      // The midpoint rule is good to this much.
      for (std::size_t j = 0; j < moments.size(); ++j)
        CHECK(holds(moments[j] * Interval(1 - 5e-5, 1 + 5e-5), sums[side][j]));
    }
  }
}

TEST_CASE("a proof around any approximation holds the solution") {
  Random random(1);
  const SearchOptions options;
  Budget budget(options);
  int proofs = 0, trials = 0;
  for (const ClosedForm& known : closed_forms()) {
    const Equation equation(read_bvp(known.statements));
    for (int trial = 0; trial < iterations(12); ++trial, ++trials) {
      Approximation approximation(4 << random.below(5));
      std::vector<bool> marks;
      while (marks.size() < approximation.cells()) marks.push_back(random.below(3) == 0);
      approximation.refine(marks);
      const std::vector<Element> elements = elements_of(equation.geometry, approximation.mesh);
      if (!fit(approximation, equation, elements, {}, budget)) continue;
      for (double& value : approximation.values) value += trial % 2 * random.uniform(-0.01, 0.01);
      if (equation.geometry == Geometry::radial) approximation.values[0] = approximation.values[1];
      const std::optional<Enclosed> proof = prove_existence(equation, elements, approximation, {}, budget);
      if (!proof) continue;
      ++proofs;
      const MeshTube part{equation.geometry, approximation.mesh, proof->solution};
      for (int k = 0; k < 10; ++k) {
        const double s = k % 2 == 0 ? random.uniform(0, 1) : approximation.mesh[random.below(approximation.cells())];
        CHECK_MESSAGE(holds_closely(part(s), known.y(known.from + (Real(known.to) - known.from) * s)),
                      known.statements[0]);
      }
    }
  }
  CHECK(2 * proofs > trials);
}

TEST_CASE("uniqueness is not claimed where there are two solutions") {
  // At the middle, the two solutions of Bratu's problem are 0.14 and 4.09.
  const Equation equation(read_bvp({"y'' = -exp(y)", "y(0) = 0", "y(1) = 0"}));
  const std::vector<Element> elements = elements_of(equation.geometry, Approximation(64).mesh);
  const SearchOptions options;
  Budget budget(options);
  CHECK(prove_uniqueness(equation, elements, Box(64, {0, 2}), {}, budget));
  CHECK(!prove_uniqueness(equation, elements, Box(64, {0, 4.1}), {}, budget));
}
