// Draws a tilted torus by casting rays. A plan bounds the function on pieces of all rays at once, and a piece is
// dropped only if it is proved to miss the surface, so no thin part can fall between two samples.
#include <algorithm>
#include <iostream>
#include <pincer/plan.hpp>
#include <string_view>
#include <vector>

using namespace pincer;

constexpr std::size_t columns = 60, rows = 24;
constexpr double far = 2;

// For each ray, the least depth at which it may meet the surface.
std::vector<double> depths(const Plan& plan) {
  std::vector<std::size_t> rays(rows * columns);
  Box pieces;
  for (std::size_t ray = 0; ray < rays.size(); ++ray) {
    rays[ray] = ray;
    const std::size_t row = ray / columns;
    pieces.insert(pieces.end(),
                  {0.05 * static_cast<double>(ray % columns) - 1.5, 1.2 - 0.1 * static_cast<double>(row), {-far, far}});
  }
  for (int level = 0; level < 10; ++level) {
    std::vector<Estimate> estimates(rays.size());
    plan.estimate(pieces, estimates);
    std::vector<std::size_t> open;
    Box halves;
    for (std::size_t k = 0; k < rays.size(); ++k) {
      if (!estimates[k].outer.contains(0)) continue;
      const Interval x = pieces[3 * k], y = pieces[3 * k + 1], z = pieces[3 * k + 2];
      halves.insert(halves.end(), {x, y, {z.lo(), z.mid()}, x, y, {z.mid(), z.hi()}});
      open.insert(open.end(), 2, rays[k]);
    }
    rays.swap(open);
    pieces.swap(halves);
  }
  std::vector<double> nearest(rows * columns, far);
  for (std::size_t k = 0; k < rays.size(); ++k) nearest[rays[k]] = std::min(nearest[rays[k]], pieces[3 * k + 2].lo());
  return nearest;
}

int main() {
  const std::vector<double> depth = depths(Plan(Function::trace(3, [](const auto& p) {
    const auto across = 0.8 * p[1] + 0.6 * p[2], up = 0.8 * p[2] - 0.6 * p[1];
    return sqr(hypot(p[0], across) - 1) + sqr(up) - 0.1;
  })));
  constexpr std::string_view shades = "@%#*+=-:......";
  for (std::size_t ray = 0; ray < depth.size(); ++ray) {
    std::cout << (depth[ray] == far ? ' ' : shades[static_cast<std::size_t>(std::max(0.0, depth[ray] + 1) * 6)]);
    if ((ray + 1) % columns == 0) std::cout << '\n';
  }
  // The middle ray goes through the hole, and the one at x = 1 meets the ring.
  const std::size_t middle = rows / 2 * columns + columns / 2;
  return depth[middle] == far && depth[middle + 20] < 0 ? 0 : 1;
}
