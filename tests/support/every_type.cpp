#include "support/every_type.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "pincer/estimate.hpp"
#include "pincer/plan.hpp"

namespace pincer::test {
namespace {

Real margin(const Real& value, double slack) { return slack * max(abs(value), 1); }

bool nearly_holds(Interval enclosure, const Real& value, double slack) {
  const Real room = margin(value, slack);
  return !enclosure.is_empty() && enclosure.lo() <= value + room && value - room <= enclosure.hi();
}

void check_witnesses(const Estimate& estimate, const Corners& corners, const Oracle& exact, double slack) {
  const auto value_at = [&](const Box& corner) {
    std::vector<double> point(corner.size());
    std::ranges::transform(corner, point.begin(), &Interval::mid);
    return exact(point);
  };
  const auto is_point = [](const Box& box) { return std::ranges::all_of(box, &Interval::is_point); };
  if (!estimate.continuous || !is_point(corners.min) || !is_point(corners.max)) return;
  const Real low = value_at(corners.min), high = value_at(corners.max);
  CHECK(low - margin(low, slack) <= estimate.min.hi());
  CHECK(high + margin(high, slack) >= estimate.max.lo());
}

}  // namespace

bool holds_at(const Affine& form, const Box& box, const std::vector<double>& point, const Real& value, double slack) {
  Real rest = value - form.centre(), error = form.private_error() + margin(value, slack);
  for (const Term& term : form.terms()) {
    if (term.symbol == Symbol::error) {
      error += abs(Real(term.coefficient));
    } else {
      const Real lo = box[term.index].lo(), hi = box[term.index].hi();
      rest -= term.coefficient * (2 * Real(point[term.index]) - lo - hi) / (hi - lo);
    }
  }
  return nearly_holds(form.outer(), value, slack) && abs(rest) <= error;
}

void check_in_every_type(const GenericFormula& f, const Oracle& exact, const Box& box, Random& random, double slack) {
  Context context;
  const std::vector<Affine> variables = context.variables(box);
  const Affine affine = f.affine(variables);
  const Taylor taylor = f.taylor(Taylor::variables(box, 1 + random.below(4)));
  const Function traced = Function::trace(box.size(), f.traced);
  std::vector<Estimate> estimates{{.outer = f.intervals(box)},
                                  {affine.outer(), affine.inner(), affine.min(), affine.max(), affine.is_continuous()},
                                  taylor.estimate(),
                                  Estimate{}};
  Plan(traced).estimate(box, std::span(estimates).last(1));
  for (const Method method : all_methods) estimates.push_back(estimate(traced, box, method));
  check_witnesses(estimates[1], affine.witnesses(variables), exact, slack);
  check_witnesses(estimates[2], taylor.witnesses(), exact, slack);

  for (int sample = 0; sample < 4; ++sample) {
    const std::vector<double> point = random.inside(box);
    const Real value = exact(point);
    INFO(box.front(), " ", box.back(), " at ", point.front(), " ", point.back(), ": ", value);
    for (std::size_t k = 0; k < estimates.size(); ++k) {
      INFO("arithmetic ", k, " gives ", estimates[k].outer);
      CHECK((value.is_defined() ? nearly_holds(estimates[k].outer, value, slack) : !estimates[k].continuous));
    }
    if (!value.is_defined()) continue;
    CHECK(holds_at(affine, box, point, value, slack));
    CHECK(nearly_holds(taylor.at(Box(point.begin(), point.end())), value, slack));
  }
}

}  // namespace pincer::test
