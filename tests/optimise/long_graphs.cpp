// Searches on long recurrences, which start on a lean program.
#include <doctest/doctest.h>

#include <utility>

#include "pincer/minimize.hpp"
#include "pincer/range.hpp"

using namespace pincer;

namespace {

template <class Number>
Number after_henon_steps(const std::vector<Number>& start) {
  Number x = start[0], y = start[1];
  for (int i = 0; i < 500; ++i) y = 0.3 * std::exchange(x, 1 - 1.05 * (x * x) + y);
  return x;
}

}  // namespace

TEST_CASE("a recurrence that needs many error symbols gets them later, whatever the number of threads") {
  const Function f = Function::trace(2, after_henon_steps<Expression>);
  const Box start(2, Interval(-1e-5, 1e-5));
  const Optimum one = minimize(f, start, {.rel = 1e-5, .threads = 1});
  const Optimum two = minimize(f, start, {.rel = 1e-5, .threads = 2});
  CHECK(one.status == Status::converged);
  CHECK(one.value.mid() == doctest::Approx(after_henon_steps<double>({0, 0})).epsilon(1e-4));
  CHECK((one.value == two.value && one.boxes == two.boxes));
}

TEST_CASE("a long contracting recurrence has witnesses, though its intervals double at each step") {
  const Function f = Function::trace(1, [](const auto& v) {
    Expression x = v[0];
    for (int i = 0; i < 1000; ++i) x = x + sin(x);
    return x;
  });
  const Range result = range(f, Box{{1, 2}});
  CHECK(result.status == Status::converged);
  CHECK((result.min.intersects(Interval::pi()) && result.max.intersects(Interval::pi())));
}
