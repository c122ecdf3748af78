// All that one pass can prove: every method, and the values at the points that the forms suggest. An end that these
// leave open is bounded again, on the face of the box where it is proved to lie (Lemma Face).
#include <algorithm>
#include <array>
#include <functional>
#include <optional>

#include "evaluate/methods.hpp"
#include "expression/transform.hpp"
#include "interval/access.hpp"

namespace pincer::detail {
namespace {

// Fixing some sides can show others to be monotone. This many rounds keep the cost linear in the size of the graph.
constexpr int max_rounds = 8;
// The affine forms of n partial derivatives may have n terms each.
constexpr std::size_t max_sides_to_differentiate = 64;

// An end is open if its enclosure is wider than this share of the range. Only an open end gets more than one pass.
constexpr double open_gap = 1.0 / 256;
// The methods are run again on a face if it has fixed at least this share of the sides.
constexpr double least_fixed_share = 1.0 / 8;
// The order of a Taylor form on an open end, by the number of sides that are not fixed.
constexpr std::array high_orders{2, 8, 8, 6, 5, 4, 4, 3, 3, 3};

enum class Goal { infimum, supremum };

// The range that is only the number which `value` encloses.
Bounds only(Interval value) { return Bounds::between(value, value); }
bool is_fixed(const Bounds& side) { return side.lower() == side.upper(); }

bool may_change_sign(Interval x) { return x.lo() < 0 && x.hi() > 0; }

std::size_t free_sides(const Region& region) { return std::ranges::count_if(region.sides, std::not_fn(is_fixed)); }

bool is_open(const Estimate& estimate, Goal goal) {
  const double width = estimate.outer.width();
  return width == infinity || (goal == Goal::infimum ? estimate.min : estimate.max).width() > open_gap * width;
}

// By far more than rounding, at both ends.
bool is_clearly_inside(Interval x, Interval of) {
  const double margin = 0x1p-10 * of.width() + 0x1p-30 * of.magnitude();
  return x.lo() - of.lo() > margin && of.hi() - x.hi() > margin;
}

// Fixes the sides along which the gradient has one sign, and returns whether there were any.
bool fix_by_gradient(Region& region, const Box& gradient, Goal goal) {
  bool has_fixed = false;
  for (std::size_t i = 0; i < gradient.size(); ++i) {
    Bounds& side = region.sides[i];
    if (is_fixed(side) || may_change_sign(gradient[i])) continue;
    const Interval end = (gradient[i].lo() >= 0) == (goal == Goal::infimum) ? side.lower() : side.upper();
    if (!end.is_bounded()) continue;
    side = only(end);
    has_fixed = true;
  }
  return has_fixed;
}

class Prover {
 public:
  Prover(const Graph& graph, const Region& region, const EstimateOptions& options)
      : graph_(graph), region_(region), options_(options) {}

  Estimate run() {
    const Estimate chain = estimate_by(Method::mean_value_chain, graph_, region_, options_, found_);
    learn(chain);
    for (const Method method : {Method::interval, Method::slope, Method::taylor, Method::affine})
      learn(estimate_by(method, graph_, region_, options_, found_));
    // The chain method is as good as the plain one, but for rounding.
    if (!is_clearly_inside(known_.min, chain.min) || !is_clearly_inside(known_.max, chain.max))
      learn(estimate_by(Method::mean_value, graph_, region_, options_, found_));
    if (known_.outer.is_empty()) return known_;
    const bool has_parameters = region_.variables < region_.sides.size();
    if (!has_parameters) try_point(Goal::infimum), try_point(Goal::supremum);
    if (is_open(known_, Goal::infimum) || is_open(known_, Goal::supremum)) {
      EstimateOptions other = options_;
      const bool is_chebyshev = options_.affine.linearisation == Linearisation::chebyshev;
      other.affine.linearisation = is_chebyshev ? Linearisation::min_range : Linearisation::chebyshev;
      learn(estimate_by(Method::affine, graph_, region_, other, found_));
    }
    for (const Goal goal : {Goal::infimum, Goal::supremum}) {
      if (known_.outer.is_empty()) break;
      if (has_parameters || is_open(known_, goal)) learn(goal, extremum(goal));
    }
    return known_;
  }

 private:
  void learn(const Estimate& estimate) { known_ = combined(known_, estimate); }
  void learn(Goal goal, Interval end) {
    Estimate estimate;
    (goal == Goal::infimum ? estimate.min : estimate.max) = end;
    estimate.outer = goal == Goal::infimum ? unchecked(end.lo(), infinity) : unchecked(-infinity, end.hi());
    learn(estimate);
  }

  // The value where the Taylor form is extreme, moved to the face of the monotone sides. If that face is a corner, this
  // is the extremum.
  void try_point(Goal goal) {
    Region face = region_;
    fix_by_gradient(face, found_.gradient, goal);
    const bool is_corner = free_sides(face) == 0;
    const Box& point = goal == Goal::infimum ? found_.points.min : found_.points.max;
    for (std::size_t i = 0; i < point.size(); ++i) {
      if (is_fixed(face.sides[i])) continue;
      if (!point[i].is_bounded()) return;
      face.sides[i] = only(point[i]);
    }
    const auto [value, regularity] = natural_extension(graph_, face);
    if (regularity < Regularity::defined) return;
    learn(goal, is_corner               ? value
                : goal == Goal::infimum ? unchecked(-infinity, value.hi())
                                        : unchecked(value.lo(), infinity));
  }

  // Encloses the extremum, for each value of the parameters.
  Interval extremum(Goal goal) {
    const Region& region = region_;
    Region face = region;
    fix_monotone_sides(face, goal, &found_.gradient);
    const std::size_t free = free_sides(face), fixed = free_sides(region) - free;
    const bool wants_high_order = is_open(known_, goal) && free < high_orders.size();
    const bool is_new =
        wants_high_order || (fixed > 0 && static_cast<double>(fixed) >= least_fixed_share * static_cast<double>(free));
    const Interval values = is_new ? enclosure(face, wants_high_order) : Interval::entire();
    if (values.is_empty()) return values;
    const bool is_low = goal == Goal::infimum;
    Interval result = is_low ? unchecked(values.lo(), infinity) : unchecked(-infinity, values.hi());

    std::copy(region.sides.begin() + region.variables, region.sides.end(), face.sides.begin() + region.variables);
    for (const Region& witness : witnesses(face)) {
      const Decorated value = natural_extension(graph_, witness);
      if (value.regularity < Regularity::defined) continue;
      // The worst case over the parameters is an extremum of the opposite kind.
      Region worst = witness;
      Interval range = value.range;
      if (worst.variables < worst.sides.size()) {
        fix_monotone_sides(worst, is_low ? Goal::supremum : Goal::infimum);
        range = meet(range, enclosure(worst, false));
      }
      result = meet(result, is_low ? unchecked(-infinity, range.hi()) : unchecked(range.lo(), infinity));
    }
    return result;
  }

  // With a high order, the Taylor form has the highest at which its products stay cheap.
  Interval enclosure(const Region& region, bool wants_high_order) const {
    const std::size_t free = free_sides(region);
    if (free == 0) {
      const Interval natural = natural_extension(graph_, region).range;
      if (natural.width() <= 1e-12 * natural.magnitude()) return natural;
    }
    EstimateOptions options = options_;
    if (wants_high_order) options.taylor_order = std::max(options.taylor_order, high_orders[free]);
    Interval range = Interval::entire();
    Byproducts found;
    for (const Method method : {Method::slope, Method::affine, Method::taylor})
      range = meet(range, estimate_by(method, graph_, region, options, found).outer);
    return range;
  }

  // By the chain method and, if that leaves a sign open, by affine arithmetic on the derivatives.
  Box gradient_on(const Region& region, const Box* by_chain) {
    Box gradient = by_chain != nullptr ? *by_chain : chain_gradient(graph_, region);
    bool has_open_sign = false;
    for (std::size_t i = 0; i < region.variables; ++i)
      has_open_sign = has_open_sign || (!is_fixed(region.sides[i]) && may_change_sign(gradient[i]));
    if (!has_open_sign || region.sides.size() > max_sides_to_differentiate ||
        natural_extension(graph_, region).regularity < Regularity::lipschitz) {
      return gradient;
    }
    if (!jacobian_) jacobian_ = with_jacobian(parameters_as_variables(graph_));
    const std::vector<Affine> forms = affine_forms(*jacobian_, {region.sides, region.sides.size()}, options_.affine);
    for (std::size_t i = 0; i < gradient.size(); ++i) {
      const Interval both = meet(gradient[i], forms[1 + i].outer());
      if (!both.is_empty()) gradient[i] = both;
    }
    return gradient;
  }

  // `by_chain` is the chain method's gradient on the region, if that is known.
  void fix_monotone_sides(Region& region, Goal goal, const Box* by_chain = nullptr) {
    for (int round = 0; round < max_rounds && free_sides(region) > 0; ++round) {
      if (!fix_by_gradient(region, gradient_on(region, round == 0 ? by_chain : nullptr), goal)) break;
    }
  }

  // The centre of a face, and the two corners that the signs of the affine form point to.
  std::vector<Region> witnesses(const Region& face) const {
    if (std::all_of(face.sides.begin(), face.sides.begin() + face.variables, is_fixed)) return {face};
    const std::vector<double> middle = CentredRegion(face).centre;
    Region centre = face;
    for (std::size_t i = 0; i < face.variables; ++i) {
      centre.sides[i] = only(face.sides[i].inner().contains(middle[i]) ? middle[i] : face.sides[i].lower());
    }
    std::vector<double> slopes(face.variables);
    for (const Term& term : affine_forms(graph_, face, options_.affine).front().terms()) {
      if (term.symbol == Symbol::range) slopes[term.index] = term.coefficient;
    }
    Region downhill = centre;
    Region uphill = centre;
    for (std::size_t i = 0; i < face.variables; ++i) {
      const Bounds& side = face.sides[i];
      if (side.lower().is_bounded()) (slopes[i] >= 0 ? downhill : uphill).sides[i] = only(side.lower());
      if (side.upper().is_bounded()) (slopes[i] >= 0 ? uphill : downhill).sides[i] = only(side.upper());
    }
    return {centre, downhill, uphill};
  }

  const Graph& graph_;
  const Region& region_;
  const EstimateOptions& options_;
  Estimate known_;
  Byproducts found_;
  std::optional<Graph> jacobian_;
};

}  // namespace

Estimate estimate_by_all(const Graph& graph, const Region& region, const EstimateOptions& options) {
  return Prover(graph, region, options).run();
}

}  // namespace pincer::detail
