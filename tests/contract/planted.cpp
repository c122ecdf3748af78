#include "contract/planted.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "evaluate/natural.hpp"

namespace pincer::test {

Planted::Planted(Random& random, Objective objective, Random::Kind kind) : kind_(kind) {
  const bool is_least = objective == Objective::least_at_point;
  if (is_least && random.below(4) == 0) line_ = {random.below(3) - 1.0, random.below(3) / 4.0};
  const std::size_t n = 1 + random.below(4);
  for (std::size_t j = 0; j < n; ++j) draw_variable(random, line_ && j == 0);
  if (line_) problem.variables.push_back({"z", Interval(-random.below(3), random.below(3))});
  point_.push_back({Expression::parse("0.75"), 0.75, 0.75});
  const double spread = std::ldexp(1, -random.below(30));
  if (random.below(4) == 0) parameter_ = {"q", Interval(0.75 - spread * random.below(2), 0.75 + spread)};
  for (int k = 0; k < 3; ++k) terms_.push_back(draw_function(random));
  const auto traced = [&](const auto& body) { return Function::trace(problem.variables.size(), body); };

  // These are zero at the point, and at most zero wherever the constraints hold.
  std::vector<Function> binding;
  for (int count = objective == Objective::none ? 1 + random.below(4) : random.below(4); count > 0; --count) {
    const auto relation = static_cast<Relation>(random.below(3));
    const bool binds = relation == Relation::equal || (relation == Relation::less_equal && random.below(4) > 0);
    const double slack = binds ? 0 : std::ldexp(1, -random.below(70));
    const Function row = draw_row(random);
    const Function g = traced([&](const auto& v) { return change(row, v) - slack; });
    REQUIRE(abs(at_point(g) + slack) < 0x1p-200);
    problem.constraints.push_back({g, relation});
    if (binds) binding.push_back(g);
  }
  if (line_) problem.constraints.push_back({traced([&](const auto& v) { return v.back() - line_->limit; })});

  if (objective == Objective::random) {
    const Function row = draw_row(random);
    problem.formulas = {traced([&](const auto& v) { return row(arguments(v)); })};
    value = (at_point(problem.formulas[0]) + 0x1p-200).up();
  } else if (is_least) {
    // No summand is negative at a feasible point, and the penalties vanish only at the planted one.
    value = random.moderate();
    problem.formulas = {traced([&](const auto& v) {
      Expression sum = value;
      for (std::size_t j = 0; j < n; ++j) sum += penalty(random, j, arguments(v)[j]);
      for (int count = random.below(3); count > 0; --count) sum += sqr(change(draw_row(random), v));
      for (const Function& g : binding) sum -= random.below(4) * g(v);
      return sum;
    })};
    REQUIRE(abs(at_point(problem.formulas[0]) - value) < 0x1p-200);
  }
}

// A plain variable is a double inside its range. Others are often tenths, which few doubles are, and at a bound.
void Planted::draw_variable(Random& random, bool is_plain) {
  const double size = random.below(6) == 0 ? 0 : random.below(25) / (is_plain || random.below(2) == 0 ? 8.0 : 10.0);
  const std::string text = fmt::format("{}", size);
  Coordinate x{Expression::parse(text), Real(text), Interval::parse(text)};
  if (random.below(2) == 0) x = {-x.constant, -x.exact, -x.enclosure};
  if (!is_plain && random.below(2) == 0) x.place = random.below(2) == 0 ? Place::at_lower : Place::at_upper;
  const auto reach = [&] { return random.below(5) == 0 ? HUGE_VAL : random.uniform(0.01, 4); };
  const double below = reach(), above = reach();
  const Bounds wide = Interval(x.enclosure.lo() - below, x.enclosure.hi() + above);
  const Bounds bounds = Bounds::between(x.place == Place::at_lower ? x.enclosure : wide.lower(),
                                        x.place == Place::at_upper ? x.enclosure : wide.upper());
  problem.variables.push_back({fmt::format("x{}", point_.size()), bounds});
  point_.push_back(x);
}

// One that surely has a value at the point, of a size at which the oracle's rounding does not count.
Function Planted::draw_function(Random& random) const {
  Box at;
  for (const Coordinate& x : point_) at.push_back(x.enclosure);
  for (;;) {
    // The last argument starts most chains of operations, so any variable takes that place.
    const Function inner = random.function(at.size(), 1 + random.below(5), kind_);
    const int first = random.below(static_cast<int>(at.size()) - 1);
    Function f = Function::trace(at.size(), [&](Arguments v) {
      std::swap(v[first], v.back());
      return inner(v);
    });
    std::vector<detail::Decorated> values;
    detail::evaluate_natural(detail::graph_of(f), at, values);
    const detail::Decorated result = values[detail::graph_of(f).outputs[0]];
    if (result.regularity >= Regularity::defined && result.range.magnitude() < 1e6 && result.range.width() < 1e-7 &&
        takes_constants(f))
      return f;
  }
}

// A power is refused if its exponent becomes a constant that may or may not be an integer.
bool Planted::takes_constants(const Function& f) const {
  try {
    Function::trace(problem.variables.size(), [&](const auto& v) { return change(f, v); });
    return true;
  } catch (const Error&) {
    return false;
  }
}

// A sum of variables and of the terms that all rows share.
Function Planted::draw_row(Random& random) const {
  return Function::trace(point_.size(), [&](const Arguments& v) {
    Expression sum = random.below(3) == 0 ? draw_function(random)(v) : Expression();
    for (const Function& term : terms_) {
      if (random.below(2) == 0) sum += (random.below(4) == 0 ? Expression::parse("0.3") : random.moderate()) * term(v);
    }
    for (const Expression& x : v) sum += (random.below(5) - 2) * x;
    return sum;
  });
}

Planted::Arguments Planted::arguments(const std::vector<Expression>& variables) const {
  Arguments result(variables.begin(), variables.end() - (line_ ? 1 : 0));
  if (line_) result[0] += line_->slope * variables.back();
  result.push_back(parameter_ ? Expression(*parameter_) : point_.back().constant);
  return result;
}

// g less its exact value at the point.
Expression Planted::change(const Function& g, const std::vector<Expression>& variables) const {
  Arguments constants;
  for (const Coordinate& x : point_) constants.push_back(x.constant);
  return g(arguments(variables)) - g(constants);
}

// Zero at the planted coordinate, and positive elsewhere within the bounds.
Expression Planted::penalty(Random& random, std::size_t j, const Expression& x) const {
  const Coordinate& p = point_[j];
  const Expression d = p.place == Place::at_upper ? p.constant - x : x - p.constant;
  const bool is_short = problem.variables[j].bounds.outer().width() < 5;
  switch (random.below(p.place == Place::inside ? 6 : 12)) {
    case 0: return kind_ == Random::Kind::any ? abs(d) : pow(d, 4);
    case 1: return exp(d) - 1 - d;
    case 2: return sqr(d) / (1 + sqr(d));
    case 3: return x * x - 2 * p.constant * x + sqr(p.constant);
    case 4:
    case 5: return random.uniform(0.1, 9) * sqr(d);
    case 6:
    case 7: return is_short ? d * (5 - d) : log(1 + d);
    case 8: return pow(d, 3);
    case 9: return kind_ == Random::Kind::any ? sqrt(d) : atan(d);
    default: return random.uniform(0.1, 9) * d;
  }
}

Real Planted::at_point(const Function& f) const {
  std::vector<Real> x;
  for (const Coordinate& coordinate : point_) x.push_back(coordinate.exact);
  x.back() = 0;  // That is z, if there is one.
  return evaluate(detail::graph_of(f), x, std::span(&point_.back().exact, 1))[0];
}

Box Planted::box_around(Random& random) const {
  const int scale = random.below(3) == 0 ? random.below(56) : random.below(7) - 2;
  const bool is_odd = random.below(3) == 0;
  const auto reach = [&] {
    constexpr std::array odd{0.0, 0.0, 0x1p-1070, 1e-16, 1e200, HUGE_VAL, HUGE_VAL};
    return is_odd && random.below(2) == 0 ? odd[random.below(odd.size())] : std::ldexp(random.uniform(0, 1), -scale);
  };
  Box box;
  for (std::size_t j = 0; j < problem.variables.size(); ++j) {
    const Interval x = j + 1 < point_.size() ? point_[j].enclosure : 0;
    const double below = reach(), above = reach();
    box.push_back(intersect(Interval(x.lo() - below, x.hi() + above), problem.variables[j].bounds.outer()));
  }
  return box;
}

bool Planted::holds_point(const Box& box) const {
  for (std::size_t j = 0; j < box.size(); ++j) {
    if (!holds(box[j], j + 1 < point_.size() ? point_[j].exact : 0)) return false;
  }
  return true;
}

bool Planted::holds_minimiser(const Box& box) const {
  if (!line_) return holds_point(box);
  // The values of z for which the point of the line is feasible and has x_0 in the box.
  const Real z_lo = box.back().lo(), z_hi = std::min(box.back().hi(), line_->limit);
  const Real lo = point_[0].exact - box[0].hi(), hi = point_[0].exact - box[0].lo();
  const bool meets_line = line_->slope == 0  ? lo <= 0 && hi >= 0
                          : line_->slope > 0 ? lo <= z_hi && z_lo <= hi
                                             : -hi <= z_hi && z_lo <= -lo;
  Box others = box;
  others.front() = others.back() = Interval::entire();
  return z_lo <= z_hi && meets_line && holds_point(others);
}

}  // namespace pincer::test
