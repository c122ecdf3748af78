#include "expression/normal_form.hpp"

#include <doctest/doctest.h>

#include "rounding/environment.hpp"
#include "support/bracket.hpp"
#include "support/random.hpp"

using namespace pincer;
using namespace pincer::test;

namespace {

bool is_identically_zero(const char* formula) {
  detail::Builder builder;
  const detail::NodeId id = builder.insert(detail::graph_of(Function::parse(formula, {"x", "y"}))).front();
  return detail::guarded([&] { return detail::NormalForms(builder).is_zero(id); });
}

}  // namespace

TEST_CASE("normal forms show identities, and no near miss") {
  for (const char* zero : {"(x + 0.1)^2 - x^2 - x/5 - 1e-2", "1/(x + y) + 1/(x - y) - 2*x/(x^2 - y^2)",
                           "log((x + y)/(y + x))", "exp(2*x) - exp(x + x)", "sin(3*pi) + cos(pi) + 1"}) {
    INFO(zero);
    CHECK(is_identically_zero(zero));
  }
  for (const char* other : {"(x + 0.1)^2 - x^2 - x/5 - 1e-2 + 1e-400", "sqrt(x^2) - x", "abs(x) - x", "sin(pi/2)"}) {
    INFO(other);
    CHECK(!is_identically_zero(other));
  }
}

TEST_CASE("a normal form equals its formula wherever that has a value") {
  for (int trial = 0; trial < iterations(400); ++trial) {
    CAPTURE(trial);
    Random random(18'300'000 + trial);
    const Function f = random.function(2, 2 + random.below(8), static_cast<Random::Kind>(trial % 3));
    if (!f.parameters().empty()) continue;
    INFO(to_string(f));
    detail::Builder builder;
    const detail::NodeId id = builder.insert(detail::graph_of(f)).front();
    const detail::NodeId normal = detail::guarded([&] {
      detail::NormalForms forms(builder);
      return forms.node_of(forms.of(id));
    });
    const std::array<Real, 2> point{random.moderate(), random.moderate()};
    const std::vector<Bracket> values = bracket(builder.finish(2, std::array{id, normal}), point);
    INFO(point[0], ", ", point[1], ": ", values[0], " and ", values[1]);
    if (values[0].is_defined) CHECK((values[1].lo <= values[0].hi && values[0].lo <= values[1].hi));
  }
}

TEST_CASE("the simplest fraction in an interval") {
  const auto simplest = [](double lo, double hi) { return detail::Fraction::simplest_in({lo, hi}, 1000); };
  CHECK((simplest(0.3, 0.34) == detail::Fraction(1) / 3));
  CHECK((simplest(-3.1416, -3.1415) == detail::Fraction(-333) / 106));
  CHECK((simplest(2.5, HUGE_VAL) == detail::Fraction(3)));
  CHECK(!simplest(0.1, 0.1));
}
