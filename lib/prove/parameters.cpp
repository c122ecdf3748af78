#include "prove/parameters.hpp"

#include <algorithm>

#include "interval/boxes.hpp"

namespace pincer::detail {
namespace {

// Whether holds(part) for each part of some division of the parameters' sides. It may change the other sides of a part
// that fails, which its halves inherit.
bool holds_by_parts(const System& system, const Box& box, int most_parts, const std::function<bool(Box&)>& holds) {
  return holds_by_bisection(box, holds, [&](const Box& part) -> std::optional<std::size_t> {
    const std::size_t n = system.unknowns();
    const std::optional<std::size_t> k = widest_side(std::span(part).subspan(n), std::span(box).subspan(n));
    if (!k || --most_parts == 0 || relative_width(part[n + *k], box[n + *k]) < 0x1p-40) return std::nullopt;
    return n + *k;
  });
}

// Fewer for large systems, so that a proof that fails does so within a second or so.
int parts_allowed(const System& system) {
  const auto n = static_cast<double>(system.dimension());
  return static_cast<int>(std::clamp(1e6 / (n * n * n), 1.0, 2000.0));
}

}  // namespace

std::optional<Box> enclose_by_parts(const RootProblem& problem, Newton& newton, const Box& seed,
                                    const std::function<bool(const Box&)>& accepts) {
  const System& system = problem.system();
  const Box anywhere(system.unknowns(), Interval::entire());
  Box hull(seed.size(), Interval::empty());
  const auto holds = [&](Box& part) {
    std::vector<double> point = midpoint(part);
    if (!newton.iteration().converge(point, newton.square(), anywhere, 30)) return false;
    std::copy_n(point.begin(), anywhere.size(), part.begin());
    std::optional<Box> root = newton.enclose(part, RadiusRule::kashiwagi, 4, Residuals::quick);
    if (!root) return false;
    newton.shrink(*root, Residuals::quick);
    problem.tighten(*root);
    if (problem.admits(*root) != RootProblem::Answer::yes || !accepts(*root)) return false;
    hull_with(hull, *root);
    return true;
  };
  const Box whole = system.with_parameters(seed);
  return is_bounded(whole) && holds_by_parts(system, whole, parts_allowed(system), holds) ? std::optional(hull)
                                                                                          : std::nullopt;
}

bool is_injective_by_parts(Newton& newton, const Box& box) {
  const System& system = newton.system();
  return holds_by_parts(system, system.with_parameters(box), parts_allowed(system),
                        [&](Box& part) { return newton.is_injective(part); });
}

}  // namespace pincer::detail
