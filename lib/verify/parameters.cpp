#include "verify/parameters.hpp"

#include <algorithm>

#include "interval/access.hpp"
#include "verify/boxes.hpp"

namespace pincer::detail {
namespace {

// Whether holds(part) for each part of some division of the parameters' sides. It may change the other sides of a part
// that fails, which its halves inherit.
bool holds_by_parts(const System& system, const Box& box, int most_parts, const std::function<bool(Box&)>& holds) {
  constexpr std::size_t most_waiting = 40;
  std::vector<Box> waiting{box};
  while (!waiting.empty()) {
    Box part = std::move(waiting.back());
    waiting.pop_back();
    if (holds(part)) continue;
    std::size_t widest = 0;
    double share = 0;
    for (std::size_t j = system.unknowns(); j < part.size(); ++j) {
      const Interval side = part[j];
      if (side.lo() < side.mid() && side.mid() < side.hi() && side.width() / box[j].width() > share) {
        share = side.width() / box[j].width();
        widest = j;
      }
    }
    if (share == 0 || --most_parts == 0 || waiting.size() == most_waiting) return false;
    const Interval side = part[widest];
    for (const Interval half : {unchecked(side.lo(), side.mid()), unchecked(side.mid(), side.hi())}) {
      part[widest] = half;
      waiting.push_back(part);
    }
  }
  return true;
}

// Fewer for large systems, so that a proof that fails does so within a second or so.
int parts_allowed(const System& system) {
  const auto n = static_cast<double>(system.dimension());
  return static_cast<int>(std::clamp(1e6 / (n * n * n), 1.0, 2000.0));
}

}  // namespace

std::optional<Box> enclose_by_parts(const Question& question, Newton& newton, const Box& seed,
                                    const std::function<bool(const Box&)>& accepts) {
  const System& system = question.system();
  const Box anywhere(system.unknowns(), Interval::entire());
  Box hull(seed.size(), Interval::empty());
  const auto holds = [&](Box& part) {
    std::vector<double> point = midpoint(part);
    if (!newton.iteration().converge(point, newton.square(), anywhere, 30)) return false;
    std::copy_n(point.begin(), anywhere.size(), part.begin());
    std::optional<Box> root = newton.enclose(part, RadiusRule::kashiwagi, 4, Residuals::quick);
    if (!root) return false;
    newton.shrink(*root, Residuals::quick);
    question.tighten(*root);
    if (question.admits(*root) != Question::Answer::yes || !accepts(*root)) return false;
    extend(hull, *root);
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
