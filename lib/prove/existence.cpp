#include "prove/existence.hpp"

#include <algorithm>
#include <cmath>

#include "interval/boxes.hpp"
#include "prove/miranda.hpp"
#include "prove/newton.hpp"

namespace pincer::detail {
namespace {

Box seed_at(const System& system, std::span<const double> point) { return system.with_parameters(point_box(point)); }

}  // namespace

ExistenceProver::ExistenceProver(const Graph& equations) : ExistenceProver(std::make_shared<const System>(equations)) {}

ExistenceProver::ExistenceProver(std::shared_ptr<const System> system)
    : system_(std::move(system)), program_(compile(system_->values())) {}

std::optional<Box> ExistenceProver::prove_by(const Square& square, std::span<const double> point,
                                             std::span<const Interval> bounds) const {
  if (square.size() == 0) return std::nullopt;
  Newton newton(*system_, square);
  std::vector<double> root(point.begin(), point.end());
  if (!newton.iteration().converge(root, square, Box(bounds.size(), Interval::entire()), 12)) return std::nullopt;
  double size = 1;
  for (const std::size_t j : square.columns) size = std::max(size, std::abs(root[j]));
  const double reach = 1e-8 * size;
  for (std::size_t j = 0; j < bounds.size(); ++j) {
    if (!widened(bounds[j], reach).contains(root[j])) return std::nullopt;
    root[j] = std::clamp(root[j], bounds[j].lo(), bounds[j].hi());
  }
  const Box seed = seed_at(*system_, root);
  if (vanishes_outside(*system_, {}, seed)) return seed;
  if (!vanishes_outside(*system_, square, seed)) return std::nullopt;
  std::optional<Box> box = newton.enclose(seed, RadiusRule::kashiwagi, 4, Residuals::quick);
  const std::span<const double> residuals = newton.iteration().residuals();
  if (!box && std::all_of(residuals.begin(), residuals.end(), [reach](double r) { return std::abs(r) < reach; })) {
    box = Miranda(*system_, program_).enclose(seed, square, reach, bounds);
  }
  return box && is_subset(*box, bounds) && vanishes_outside(*system_, square, *box) ? box : std::nullopt;
}

std::optional<Box> ExistenceProver::prove(std::span<const double> point, std::span<const Interval> bounds) const {
  const std::size_t n = system_->unknowns();
  std::vector<double> start = midpoint(system_->parameters());
  start.insert(start.begin(), point.begin(), point.end());
  // A variable that is all but at a bound is put on it, and moves only if the others cannot do the work.
  std::vector<double> weights(start.size());
  for (std::size_t j = 0; j < n; ++j) {
    if (bounds[j].is_empty() || !std::isfinite(point[j])) return std::nullopt;
    const double scale = std::max(1.0, std::abs(point[j]));
    const double below = point[j] - bounds[j].lo();
    const double above = bounds[j].hi() - point[j];
    const double room = std::min({below, above, scale});
    if (room > 0x1p-50 * std::min(scale, bounds[j].width())) {
      weights[j] = room;
    } else {
      start[j] = below < above ? bounds[j].lo() : bounds[j].hi();
    }
  }

  std::optional<Box> box = seed_at(*system_, start);
  if (!vanishes_outside(*system_, {}, *box)) {
    const std::size_t m = system_->equations();
    if (const auto matched =
            m > many_equations ? match_variables(*system_, leading_square(m).rows, start, weights) : std::nullopt) {
      if (std::optional<Box> found = prove_by(*matched, start, bounds)) return found->resize(n), found;
    }
    Iteration iteration(*system_);
    if (!iteration.evaluate(start)) return std::nullopt;
    const Square sparing = choose_square(iteration.jacobian(), weights, system_->equations());
    box = prove_by(sparing, start, bounds);
    if (!box && sparing.size() < system_->equations()) {
      for (std::size_t j = 0; j < n; ++j) weights[j] += bounds[j].is_point() ? 0 : 1e-6;
      const Square any = choose_square(iteration.jacobian(), weights, system_->equations());
      if (any.size() > sparing.size()) box = prove_by(any, start, bounds);
    }
  }
  if (box) box->resize(n);
  return box;
}

}  // namespace pincer::detail
