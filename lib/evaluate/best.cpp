// All that one pass can prove: every method, on the face of the box where an extremum is proved to lie, and the values
// at the points that the affine form suggests (Lemma Face).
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

// An end is open if its enclosure is wider than this share of the range.
constexpr double open_gap = 1e-3;
// The order of a Taylor form on an open end, by the number of sides that are not fixed.
constexpr std::array high_orders{2, 8, 8, 6, 5, 4, 4, 3, 3, 3};

enum class Goal { infimum, supremum };

// The range that is only the number which `value` encloses.
Bounds only(Interval value) { return Bounds::between(value, value); }
bool is_fixed(const Bounds& side) { return side.lower() == side.upper(); }

bool may_change_sign(Interval x) { return x.lo() < 0 && x.hi() > 0; }

class Prover {
 public:
  Prover(const Graph& graph, const EstimateOptions& options) : graph_(graph), options_(options) {}

  Estimate by_every_method(const Region& region) const {
    Estimate result;
    for (const Method method : all_methods) {
      if (method != Method::best) result = combined(result, estimate_by(method, graph_, region, options_));
    }
    EstimateOptions other = options_;
    const bool is_chebyshev = options_.affine.linearisation == Linearisation::chebyshev;
    other.affine.linearisation = is_chebyshev ? Linearisation::min_range : Linearisation::chebyshev;
    return combined(result, estimate_by(Method::affine, graph_, region, other));
  }

  /// Encloses the extremum, for each value of the parameters. `whole` is what is known already.
  Interval extremum(const Region& region, const Estimate& whole, Goal goal) {
    Region face = region;
    const bool has_face = fix_monotone_sides(face, goal);
    const bool is_open = (goal == Goal::infimum ? whole.min : whole.max).width() > open_gap * whole.outer.width();
    const Interval values = has_face || is_open ? enclosure(face, is_open) : Interval::entire();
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

 private:
  // With a high order, the Taylor form has the highest at which its products stay cheap.
  Interval enclosure(const Region& region, bool wants_high_order) const {
    const auto free = static_cast<std::size_t>(std::ranges::count_if(region.sides, std::not_fn(is_fixed)));
    if (free == 0) {
      const Interval natural = natural_extension(graph_, region).range;
      if (natural.width() <= 1e-12 * natural.magnitude()) return natural;
    }
    EstimateOptions options = options_;
    if (wants_high_order && free < high_orders.size())
      options.taylor_order = std::max(options.taylor_order, high_orders[free]);
    Interval range = Interval::entire();
    for (const Method method : {Method::slope, Method::affine, Method::taylor})
      range = meet(range, estimate_by(method, graph_, region, options).outer);
    return range;
  }

  // By the chain method and, if that leaves a sign open, by affine arithmetic on the derivatives.
  Box gradient_on(const Region& region) {
    Box gradient = chain_gradient(graph_, region);
    bool is_open = false;
    for (std::size_t i = 0; i < region.variables; ++i)
      is_open = is_open || (!is_fixed(region.sides[i]) && may_change_sign(gradient[i]));
    if (!is_open || region.sides.size() > max_sides_to_differentiate ||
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

  // Returns whether it fixed any.
  bool fix_monotone_sides(Region& region, Goal goal) {
    int round = 0;
    for (; round < max_rounds && !std::all_of(region.sides.begin(), region.sides.end(), is_fixed); ++round) {
      const Box gradient = gradient_on(region);
      bool has_fixed = false;
      for (std::size_t i = 0; i < gradient.size(); ++i) {
        Bounds& side = region.sides[i];
        if (is_fixed(side) || may_change_sign(gradient[i])) continue;
        const Interval end = (gradient[i].lo() >= 0) == (goal == Goal::infimum) ? side.lower() : side.upper();
        if (!end.is_bounded()) continue;
        side = only(end);
        has_fixed = true;
      }
      if (!has_fixed) break;
    }
    return round > 0;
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
  const EstimateOptions& options_;
  std::optional<Graph> jacobian_;
};

}  // namespace

Estimate estimate_by_all(const Graph& graph, const Region& region, const EstimateOptions& options) {
  Prover prover(graph, options);
  const Estimate whole = prover.by_every_method(region);
  if (whole.outer.is_empty()) return whole;
  const Interval min = prover.extremum(region, whole, Goal::infimum);
  const Interval max = prover.extremum(region, whole, Goal::supremum);
  return combined(
      whole, {.outer = meet(unchecked(min.lo(), infinity), unchecked(-infinity, max.hi())), .min = min, .max = max});
}

}  // namespace pincer::detail
