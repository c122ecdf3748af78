// The classical steps, one at a time.
#include <algorithm>
#include <cmath>

#include "evaluate/propagate.hpp"
#include "expression/transform.hpp"
#include "interval/boxes.hpp"
#include "pincer/solve.hpp"
#include "prove/newton.hpp"
#include "prove/parameters.hpp"
#include "prove/root_problem.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

using Verdict = Newton::Verdict;

// Calls step(newton, box) with the system linearised on the box, if it can be.
template <class Step>
Contraction contract(const System& system, const Box& given, Step step) {
  require_arity(system.unknowns(), given.size());
  return guarded([&]() -> Contraction {
    if (std::any_of(given.begin(), given.end(), [](Interval side) { return side.is_empty(); })) return {};
    Box box = system.with_parameters(given);
    Newton newton(system, leading_square(given.size()));
    newton.precondition(midpoint(box));
    const Verdict verdict = newton.linearise(box) ? step(newton, box) : Verdict::unknown;
    if (verdict == Verdict::none) return {};
    box.resize(given.size());
    return {box, verdict == Verdict::unique ? Proof::unique : Proof::undecided};
  });
}

}  // namespace

Equations::Equations(std::span<const Function> functions) {
  require_square(functions.size(), functions.empty() ? 0 : functions.front().arity());
  system_ = guarded([&] { return std::make_shared<const System>(merge(functions, functions.size())); });
}

bool Equations::excludes(const Box& box) const {
  require_arity(system_->unknowns(), box.size());
  Box rest = system_->with_parameters(box);
  if (!guarded([&] { return Propagator(system_->values()).contract(rest, Box(box.size())); })) return true;
  rest.resize(box.size());
  return !gauss_seidel(rest).box;
}

bool Equations::is_injective(const Box& box) const {
  require_arity(system_->unknowns(), box.size());
  return guarded([&] {
    if (std::ranges::any_of(box, &Interval::is_empty)) return true;
    Newton newton(*system_, leading_square(box.size()));
    return is_injective_by_parts(newton, box);
  });
}

Contraction Equations::krawczyk(const Box& box) const {
  return contract(*system_, box, [](Newton& newton, Box& x) { return newton.krawczyk(x); });
}

Contraction Equations::krawczyk_moore(const Box& box) const {
  return contract(*system_, box, [](Newton& newton, Box& x) { return newton.shrink(x, Residuals::quick); });
}

Contraction Equations::gauss_seidel(const Box& box) const {
  return contract(*system_, box, [](Newton& newton, Box& x) { return newton.gauss_seidel(x); });
}

Contraction Equations::simplified_newton(const Box& box) const {
  return contract(*system_, box,
                  [](Newton& newton, Box& x) { return iterate(x, [&] { return newton.eliminate(x); }); });
}

std::optional<Box> Equations::test(std::span<const double> near, RadiusRule rule) const {
  require_point(system_->unknowns(), near);
  return guarded([&] {
    std::optional<Box> box = Newton(*system_, leading_square(near.size()))
                                 .enclose(system_->with_parameters(point_box(near)), rule, 1, Residuals::quick);
    if (box) box->resize(near.size());
    return box;
  });
}

}  // namespace pincer
