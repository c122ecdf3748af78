#include "obstacles.hpp"

#include <algorithm>

#include "text.hpp"

namespace pincer::cli {

std::string_view cause_text(Cause cause) {
  switch (cause) {
    case Cause::rounding: return "rounding errors are too large to tell more";
    case Cause::singularity: return "a pole or 0/0";
    case Cause::domain_edge: return "the edge of a function's domain";
    case Cause::jump: return "a step, or the condition of a branch";
    case Cause::infinity: return "the growth toward infinity is not known";
    case Cause::unbounded: return "unbounded: the value passes every bound that a double can state";
    case Cause::parameters: return "the answer spreads with the parameters";
    case Cause::feasibility: return "no point is proved to meet the constraints, nor all to fail them";
    case Cause::multiple_root: return "a multiple root, a cluster or a continuum of roots";
    case Cause::boundary: return "too near a bound or an inequality to tell the side";
  }
  return {};
}

std::string obstacles_text(std::span<const Variable> variables, std::span<const Obstacle> obstacles) {
  std::string text;
  for (const auto& [cause, where] : obstacles) {
    const bool is_tiny = std::ranges::all_of(
        where, [](Interval side) { return side.is_bounded() && side.width() <= 1e-6 * side.magnitude(); });
    text.append("  ").append(cause_text(cause));
    if (!where.empty())
      text.append(", at ").append(is_tiny ? point_text(variables, where) : box_text(variables, where));
    text += '\n';
  }
  return text;
}

void add_obstacles(Json& answer, std::span<const Variable> variables, std::span<const Obstacle> obstacles) {
  Json list = Json::array();
  for (const auto& [cause, where] : obstacles)
    list.push(Json::object({{"cause", to_string(cause)}, {"where", Json::box(variables, where, Rounding::outward)}}));
  if (!obstacles.empty()) answer.add("obstacles", list);
}

}  // namespace pincer::cli
