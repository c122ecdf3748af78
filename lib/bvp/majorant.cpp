// The error e = y - ỹ solves  D e - q·e = g(s, ỹ) - D ỹ,  where q(s) is a difference quotient of g in y.
#include "bvp/majorant.hpp"

#include <algorithm>
#include <utility>

#include "bvp/tridiagonal.hpp"
#include "interval/access.hpp"

namespace pincer::detail::bvp {
namespace {

constexpr Interval either_way = unchecked(-1, 1);

/// What the approximation leaves unsolved. All of it is zero for the difference of two solutions.
struct Defect {
  explicit Defect(std::size_t cells) : nodes(cells + 1), loads(cells), blurs(cells) {}

  Box nodes;  ///< At an inner node, the jump in the flux of ỹ less ∫ w·ψ·g(s, ỹ); at an end, the value of e.
  Box loads;  ///< The range of g(s, ỹ) on each cell.
  std::vector<double> blurs;
};

bool is_bounded(const Box& box) { return std::ranges::all_of(box, &Interval::is_bounded); }

double total_width(const Box& box) {
  double sum = 0;
  for (const Interval side : box) sum += side.width();
  return sum;
}

Interval approximation_range(const Approximation& approximation, std::size_t i) {
  return join(approximation.values[i], approximation.values[i + 1]);
}

Interval range_on(const Majorant& e, std::span<const Element> elements, std::size_t i) {
  return join(e.nodes[i], e.nodes[i + 1]) - elements[i].depth * e.loads[i];
}

// Lemma Load: F(s) = g(s, ỹ(s)) is  F(s0)·μ + F(s1)·λ - F''(ξ)·λ·μ·h²/2.
std::optional<Defect> defect_of(const Approximation& approximation, std::span<const Element> elements, Enclosures& g) {
  const std::vector<double>& y = approximation.values;
  Defect defect(elements.size());
  Interval at_right = g.value(approximation.mesh[0], y[0]);
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const Element& element = elements[i];
    const Interval at_left = std::exchange(at_right, g.value(approximation.mesh[i + 1], y[i + 1]));
    const Interval rise = Interval(y[i + 1]) - y[i], range = approximation_range(approximation, i);
    const Interval curvature = g.curvature(element.cell, range, rise * element.slope, rise * element.bend);
    defect.loads[i] = meet(g.value(element.cell, range),
                           join(at_left, at_right) - curvature * unchecked(0, element.h * element.h / 8));
    for (std::size_t side = 0; side < 2; ++side) {
      const Moments& m = element.moments[side];
      const Interval load = meet(m.mass * defect.loads[i], m.left * at_left + m.right * at_right - m.curve * curvature);
      defect.nodes[i + side] += (side == 0 ? rise : -rise) * element.conductance - load;
      defect.blurs[i] += load.width();
    }
  }
  const auto ends = g.ends();
  if (!ends) return std::nullopt;
  defect.nodes.front() = elements.front().is_at_origin ? Interval(0) : (*ends)[0] - y.front();
  defect.nodes.back() = (*ends)[1] - y.back();
  if (!is_bounded(defect.nodes) || !is_bounded(defect.loads)) return std::nullopt;
  return defect;
}

/// Lemma Majorant: the image of e, where q lies in slopes[i] on cell i. The middle of q stays on the left side, in a
/// tridiagonal matrix, so the map contracts however large q is.
std::optional<Majorant> image(const Majorant& e, std::span<const Element> elements, const Box& slopes,
                              const Defect& defect) {
  if (!is_bounded(slopes)) return std::nullopt;
  Majorant result;
  std::vector<Row<Interval>> rows(e.nodes.size());
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const Interval q = slopes[i], conductance = elements[i].conductance;
    result.loads.push_back(defect.loads[i] + q * range_on(e, elements, i));
    for (std::size_t side = 0; side < 2; ++side) {
      const Moments& m = elements[i].moments[side];
      const Interval own = q * m.own, other = q * m.other;
      const double own_kept = own.mid(), other_kept = other.mid();
      Row<Interval>& row = rows[i + side];
      row.diagonal += conductance + own_kept;
      (side == 0 ? row.above : row.below) = other_kept - conductance;
      row.right +=
          q * m.sag * e.loads[i] - (own - own_kept) * e.nodes[i + side] - (other - other_kept) * e.nodes[i + 1 - side];
    }
  }
  // The cell at the origin has no use for its left node, which is made equal to its right one.
  rows.front() = {.diagonal = 1, .above = elements.front().is_at_origin ? -1.0 : 0.0};
  rows.back() = {.diagonal = 1};
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i].right += defect.nodes[i];
  result.nodes = solve_tridiagonal(rows, [](Interval pivot) { return !holds_zero(pivot); });
  if (result.nodes.empty() || !is_bounded(result.nodes) || !is_bounded(result.loads)) return std::nullopt;
  return result;
}

/// Whether `inner` lies in the interior of a bounded `outer`.
bool is_inside(const Majorant& inner, const Majorant& outer) {
  const auto holds = [](Interval x, Interval y) { return y.is_bounded() && y.contains_in_interior(x); };
  return std::ranges::equal(inner.nodes, outer.nodes, holds) && std::ranges::equal(inner.loads, outer.loads, holds);
}

/// Widens every side by a tenth, and the nodes by `seed` besides.
Majorant inflated(Majorant e, double seed) {
  for (Box* box : {&e.nodes, &e.loads}) {
    for (Interval& side : *box) side += either_way * 0x1p-300 + either_way * 0.1 * side.radius();
  }
  for (Interval& side : e.nodes) side += either_way * seed;
  return e;
}

class Existence {
 public:
  Existence(std::span<const Element> elements, const Approximation& approximation, Enclosures& g, Defect defect)
      : elements_(elements),
        approximation_(approximation),
        g_(g),
        defect_(std::move(defect)),
        slopes_(elements.size()) {}

  std::optional<Enclosed> prove(Budget& budget) {
    constexpr int most_inflations = 20, plain_inflations = 6;
    std::optional<Majorant> e = step({Box(elements_.size() + 1), defect_.loads});
    for (int count = 0; e && count < most_inflations && !budget.poll(); ++count) {
      // Beyond a boundary layer the widths are tiny, and each step spreads them further; a common floor ends that.
      const double seed =
          count < plain_inflations ? 0 : std::ranges::max(e->nodes, {}, &Interval::radius).radius() / 64;
      const Majorant trial = inflated(std::move(*e), seed);
      e = step(trial);
      if (e && is_inside(*e, trial)) return finish(tightened(std::move(*e), budget));
    }
    return std::nullopt;
  }

 private:
  std::optional<Majorant> step(const Majorant& e) {
    for (std::size_t i = 0; i < elements_.size(); ++i) {
      slopes_[i] =
          g_.slope(elements_[i].cell, approximation_range(approximation_, i) + join(0, range_on(e, elements_, i)));
    }
    return image(e, elements_, slopes_, defect_);
  }

  /// The error of a solution is a fixed point, and so lies in every further image.
  Majorant tightened(Majorant e, Budget& budget) {
    constexpr int most_steps = 20;
    for (int count = 0; count < most_steps && !budget.poll(); ++count) {
      std::optional<Majorant> next = step(e);
      if (!next) break;
      const bool has_settled = total_width(next->nodes) >= 0.999 * total_width(e.nodes);
      e = std::move(*next);
      if (has_settled) break;
    }
    return e;
  }

  std::optional<Enclosed> finish(Majorant e) const {
    std::vector<double> blurs = defect_.blurs;
    for (std::size_t i = 0; i < blurs.size(); ++i) {
      const Interval mass = elements_[i].moments[0].mass + elements_[i].moments[1].mass;
      blurs[i] += mass.hi() * (slopes_[i].width() * range_on(e, elements_, i).magnitude() +
                               slopes_[i].magnitude() * elements_[i].depth.hi() * e.loads[i].width());
    }
    for (std::size_t i = 0; i < e.nodes.size(); ++i) e.nodes[i] += approximation_.values[i];
    if (!is_bounded(e.nodes)) return std::nullopt;
    return Enclosed{std::move(e), std::move(blurs)};
  }

  std::span<const Element> elements_;
  const Approximation& approximation_;
  Enclosures& g_;
  Defect defect_;
  Box slopes_;
};

}  // namespace

std::optional<Enclosed> prove_existence(const Equation& equation, std::span<const Element> elements,
                                        const Approximation& approximation, const Box& parameters, Budget& budget) {
  Enclosures g(equation, parameters);
  std::optional<Defect> defect = defect_of(approximation, elements, g);
  return defect ? Existence(elements, approximation, g, std::move(*defect)).prove(budget) : std::nullopt;
}

// Lemma Uniqueness.
bool prove_uniqueness(const Equation& equation, std::span<const Element> elements, const Box& ranges,
                      const Box& parameters, Budget& budget) {
  constexpr int most_inflations = 30;
  Enclosures g(equation, parameters);
  Box slopes;
  for (std::size_t i = 0; i < elements.size(); ++i) slopes.push_back(g.slope(elements[i].cell, ranges[i]));
  if (std::ranges::all_of(slopes, [](Interval q) { return q.lo() >= 0; })) return true;

  const Defect none(elements.size());
  std::optional<Majorant> e = Majorant{none.nodes, none.loads};
  for (int count = 0; e && count < most_inflations && !budget.poll(); ++count) {
    const Majorant trial = inflated(std::move(*e), 1);
    e = image(trial, elements, slopes, none);
    if (e && is_inside(*e, trial)) return true;
  }
  return false;
}

}  // namespace pincer::detail::bvp
