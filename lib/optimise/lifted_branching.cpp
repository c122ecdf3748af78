#include "optimise/lifted_branching.hpp"

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "interval/discrete.hpp"
#include "model/integrality.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail {
namespace {

constexpr double integrality_tolerance = 1e-7;
// A pseudocost is trusted after so many observations. Until then some candidates are tried, for some iterations each.
constexpr std::uint32_t reliable_count = 2;
constexpr int strong_candidates = 8, strong_iterations = 60;
// A spatial cut lies this far from the solution toward the middle, and leaves each half at least this share.
constexpr double pull_to_middle = 0.5, least_share = 0.15;

double share_of_range(const Bounds& bounds, Interval side) {
  if (!side.is_bounded()) return 2;
  return (side.hi() - side.lo()) / std::min(bounds.outer().width(), std::max(1.0, side.magnitude()));
}

}  // namespace

std::optional<LiftedSplit> split_around(const Model& model, std::uint32_t variable, Interval side, double x) {
  const Bounds& bounds = model.bounds[variable];
  if (!can_split(bounds, side) || x <= side.lo() || x >= side.hi()) return std::nullopt;
  const std::array<Interval, 2> halves = split_members(bounds, side, x);
  const double below = x - halves[0].hi(), above = halves[1].lo() - x;
  if (std::min(below, above) <= integrality_tolerance * (below + above)) return std::nullopt;
  return LiftedSplit{variable, halves, {below, above}};
}

std::optional<LiftedSplit> choose_discrete_split(const Model& model, LiftedRelaxation& relaxation, const Box& box,
                                                 const Pseudocosts& pseudocosts, std::vector<BranchingGain>& gains) {
  const double value = relaxation.value(), least = 1e-7 * std::abs(value) + 1e-12;
  const auto score_of = [least](double down, double up) { return std::max(down, least) * std::max(up, least); };
  std::vector<std::pair<double, LiftedSplit>> candidates;
  for (const std::uint32_t j : model.analysis<DiscreteVariables>().list) {
    const std::optional<LiftedSplit> split = split_around(model, j, box[j], relaxation.point()[j]);
    if (!split) continue;
    const auto [below, above] = split->distances;
    const double balance = 1 + 1e-3 * std::min(below, above) / (below + above);
    candidates.emplace_back(balance * score_of(below * pseudocosts.mean(j, false), above * pseudocosts.mean(j, true)),
                            *split);
  }
  if (candidates.empty()) return std::nullopt;
  const auto by_score = &std::pair<double, LiftedSplit>::first;
  std::ranges::stable_sort(candidates, std::greater(), by_score);
  int tried = 0;
  for (auto& [score, split] : candidates) {
    const std::uint32_t j = split.variable;
    if (candidates.size() == 1 || std::min(pseudocosts.count(j, false), pseudocosts.count(j, true)) >= reliable_count)
      continue;
    if (++tried > strong_candidates) {
      score = 0;
      continue;
    }
    std::array<double, 2> rises{};
    for (const std::size_t k : {0, 1}) {
      rises[k] = std::max(relaxation.value_with(j, split.halves[k], strong_iterations) - value, 0.0);
      if (rises[k] == infinity) return split;
      gains.push_back({j, k == 1, rises[k] / split.distances[k]});
    }
    score = score_of(rises[0], rises[1]);
  }
  return std::ranges::max_element(candidates, {}, by_score)->second;
}

std::optional<LiftedSplit> choose_spatial_split(const Model& model, const LiftedRelaxation& relaxation, const Box& box,
                                                const Pseudocosts& pseudocosts) {
  const Lifting& lifting = relaxation.lifting();
  std::vector<double> scores(box.size());
  const std::vector<LiftedRelaxation::Violation> violations =
      relaxation.is_solved() ? relaxation.violations() : std::vector<LiftedRelaxation::Violation>();
  double sizes = 1e-300, costs = 1e-300;
  for (const auto [size, price] : violations) sizes += std::min(size, 1e100), costs += std::min(size * price, 1e100);
  for (std::size_t k = 0; k < violations.size(); ++k) {
    const auto [size, price] = violations[k];
    if (size == 0) continue;
    const double weight = 0.3 * std::min(size, 1e100) / sizes + std::min(size * price, 1e100) / costs;
    double total = 1e-300;
    for (const std::uint32_t j : lifting.terms[k].variables) total += share_of_range(model.bounds[j], box[j]);
    for (const std::uint32_t j : lifting.terms[k].variables)
      scores[j] += weight * share_of_range(model.bounds[j], box[j]) / total;
  }
  for (const std::uint32_t j : lifting.nonlinear_variables) {
    const double learned = pseudocosts.mean(j, false) / (pseudocosts.mean(box.size(), false) + 1e-300);
    scores[j] = scores[j] * (0.2 + std::min(learned, 10.0)) + 1e-6 * share_of_range(model.bounds[j], box[j]);
  }
  std::optional<std::uint32_t> best;
  for (std::uint32_t j = 0; j < box.size(); ++j) {
    scores[j] += (model.bounds[j].is_discrete() ? 1e-6 : 1e-13) * share_of_range(model.bounds[j], box[j]);
    if (can_split(model.bounds[j], box[j]) && (!best || scores[j] > scores[*best])) best = j;
  }
  if (!best) return std::nullopt;
  const Bounds& bounds = model.bounds[*best];
  const Interval side = box[*best];
  double at = split_point(side, bounds.outer());
  if (relaxation.is_solved() && !is_vast(side)) {
    const double width = side.hi() - side.lo(), x = relaxation.point()[*best];
    const double near =
        std::clamp(x + pull_to_middle * (at - x), side.lo() + least_share * width, side.hi() - least_share * width);
    if (side.lo() < near && near < side.hi()) at = near;
  }
  if (bounds.is_discrete()) return LiftedSplit{*best, split_members(bounds, side, at)};
  return LiftedSplit{*best, {unchecked(side.lo(), at), unchecked(at, side.hi())}, {1, 1}};
}

}  // namespace pincer::detail
