#include "bvp/piece.hpp"

#include <algorithm>
#include <numeric>

#include "interval/access.hpp"
#include "rounding/directed.hpp"
#include "tolerance/scale.hpp"

namespace pincer::detail::bvp {
namespace {

constexpr std::size_t most_cells = 1 << 17;
// Refining blindly stops sooner: when there is no approximate solution, and when there is one but no proof.
constexpr std::size_t most_cells_unfitted = 1 << 9, most_cells_unproved = 1 << 13;
// With parameters, the width of a cell adds to the spread in first order.
constexpr std::size_t fewest_cells_with_spread = 128;
// The share of the spread that the mesh may add to it.
constexpr double share_of_spread = 0.002;

Interval value_on(const Shape& shape, const Majorant& set, std::size_t i, Interval lambda) {
  const Interval hat = shape.hat(lambda), left = set.nodes[i], right = set.nodes[i + 1];
  const auto line = [hat](double from, double to) { return from + hat * (Interval(to) - from); };
  return unchecked(line(left.lo(), right.lo()).lo(), line(left.hi(), right.hi()).hi()) -
         shape.bubble(lambda) * set.loads[i];
}

double widest(const Box& box) { return std::ranges::max(box, {}, &Interval::width).width(); }

/// How far a proof is from the tolerance, and which cells to bisect for it.
struct Assessment {
  double excess = 0;  ///< The greatest ratio of a width to the width aimed at.
  bool is_narrow = true;
  std::vector<bool> marks;
};

/// No width below `floor` is aimed at.
Assessment assess(const Enclosed& proof, std::span<const Element> elements, double floor,
                  const SearchOptions& options) {
  const Majorant& y = proof.solution;
  floor = std::max({floor, 0x1p-50 * std::ranges::max(y.nodes, {}, &Interval::magnitude).magnitude(), 0x1p-280});
  const double abs = abs_at_scale(options, std::ranges::max(y.nodes, {}, &Interval::mignitude).mignitude());
  Assessment result;
  bool are_nodes_wide = false;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const double at_nodes = std::max(y.nodes[i].width(), y.nodes[i + 1].width());
    // What the cell adds to that is greatest at its middle, or at the origin.
    const double between = value_on(elements[i], y, i, elements[i].is_at_origin ? 0 : 0.5).width() -
                           (y.nodes[i].width() + y.nodes[i + 1].width()) / 2;
    const double relative = options.rel * value_on(elements[i], y, i, {0, 1}).mignitude();
    const double aim = std::max(floor, 0.9 * std::max(abs, relative));
    result.excess = std::max(result.excess, (at_nodes + between) / aim);
    result.is_narrow = result.is_narrow && at_nodes + between <= std::max(options.abs, relative);
    result.marks.push_back(between > aim / 2);
    are_nodes_wide = are_nodes_wide || at_nodes > aim / 2;
  }
  // The width at a node comes from all cells, so those that feed in most are bisected.
  const double mean = std::reduce(proof.blurs.begin(), proof.blurs.end()) / static_cast<double>(elements.size());
  for (std::size_t i = 0; i < elements.size() && are_nodes_wide; ++i) {
    if (proof.blurs[i] >= mean / 4) result.marks[i] = true;
  }
  return result;
}

/// After a failed proof: bisects the cells that are long beside the scale 1/sqrt|g_y|, or else all.
bool refine_for_proof(Approximation& approximation, Enclosures g) {
  std::vector<bool> marks;
  for (std::size_t i = 0; i < approximation.cells(); ++i) {
    const Interval cell(approximation.mesh[i], approximation.mesh[i + 1]);
    const double slope = g.slope(cell, join(approximation.values[i], approximation.values[i + 1])).magnitude();
    marks.push_back(cell.width() * cell.width() * slope > 1);
  }
  if (std::ranges::find(marks, true) != marks.end()) return approximation.refine(marks);
  return approximation.cells() < most_cells_unproved && approximation.refine_all();
}

/// Refines the mesh until the tolerance is met or nothing is gained, and keeps the best piece so far in `best`.
void refine_piece(const Equation& equation, const Box& parameters, Approximation approximation, Budget& budget,
                  std::optional<Piece>& best) {
  constexpr int most_idle_rounds = 4;
  const bool has_spread = !is_thin(parameters);
  Box middle = parameters;
  if (has_spread) {
    for (Interval& side : middle) side = side.mid();
    while (approximation.cells() < fewest_cells_with_spread) approximation.refine_all();
  }
  double least_excess = infinity;
  for (int idle_rounds = 0; approximation.cells() <= most_cells && idle_rounds < most_idle_rounds && !budget.poll();) {
    const std::vector<Element> elements = elements_of(equation.geometry, approximation.mesh);
    if (!fit(approximation, equation, elements, middle, budget)) {
      if (approximation.cells() >= most_cells_unfitted || !approximation.refine_all()) break;
      continue;
    }
    const std::optional<Enclosed> centre = prove_existence(equation, elements, approximation, middle, budget);
    if (!centre) {
      if (!refine_for_proof(approximation, {equation, middle})) break;
      continue;
    }
    const std::optional<Enclosed> whole =
        has_spread ? prove_existence(equation, elements, approximation, parameters, budget) : centre;
    const auto part = [&](const Enclosed& proof) {
      return MeshTube{equation.geometry, approximation.mesh, proof.solution};
    };
    if (!whole) {
      if (!best) best = Piece{parameters, approximation, part(*centre), {}, false};
      return;
    }

    const double floor = has_spread ? share_of_spread * widest(whole->solution.nodes) : 0;
    const Assessment assessment = assess(*centre, elements, floor, budget.options());
    idle_rounds = assessment.excess < 0.9 * least_excess ? 0 : idle_rounds + 1;
    if (!best || assessment.excess < least_excess) {
      least_excess = assessment.excess;
      const bool is_narrow = (has_spread ? assess(*whole, elements, 0, budget.options()) : assessment).is_narrow;
      best = Piece{parameters, approximation, part(*centre), part(*whole), is_narrow};
    }
    if (assessment.excess <= 1 || !approximation.refine(assessment.marks)) break;
  }
}

}  // namespace

Interval MeshTube::operator()(Interval s) const {
  Interval result = Interval::empty();
  std::size_t i = std::upper_bound(mesh.begin(), mesh.end() - 1, s.lo()) - mesh.begin() - 1;
  do {
    const Shape shape(geometry, mesh[i], mesh[i + 1]);
    result = join(result, value_on(shape, set, i, (meet(s, shape.cell) - mesh[i]) * (1 / shape.h)));
  } while (mesh[++i] < s.hi());
  return result;
}

bool is_thin(const Box& parameters) {
  return std::ranges::all_of(parameters, [](Interval side) { return side.width() <= 0x1p-48 * side.mignitude(); });
}

std::optional<Piece> prove_piece(const Equation& equation, const Box& parameters, Approximation approximation,
                                 Budget& budget) {
  std::optional<Piece> best;
  within_budget([&] { refine_piece(equation, parameters, std::move(approximation), budget, best); });
  return best;
}

}  // namespace pincer::detail::bvp
