// What derivatives say about where in a box a minimiser can be: the monotonicity and concavity tests, and a Newton step
// on the gradient (docs/proofs/search.md). All but the first move a variable a little, and so skip discrete ones.
#include <algorithm>
#include <cmath>

#include "algebra/dense.hpp"
#include "algebra/symbols.hpp"
#include "contract/contractor.hpp"
#include "interval/access.hpp"
#include "interval/boxes.hpp"
#include "interval/discrete.hpp"
#include "rounding/directed.hpp"
#include "tuning/tuning.hpp"

namespace pincer {

using namespace detail;

namespace {

// The part of a side that stands for its lower or upper face: an end, or the enclosure of a bound that it reaches.
Interval lower_face(Interval side, const Bounds& bounds) {
  return unchecked(side.lo(), std::clamp(bounds.lower().hi(), side.lo(), side.hi()));
}
Interval upper_face(Interval side, const Bounds& bounds) {
  return unchecked(std::clamp(bounds.upper().lo(), side.lo(), side.hi()), side.hi());
}

class Optimality final : public FormContractor {
 public:
  using FormContractor::FormContractor;

 private:
  // The ways in which one variable can move without harm, all over the box.
  struct Freedom {
    bool may_fall = true, may_rise = true;
    const Form* free_slope = nullptr;  // That of the objective, if no active constraint depends on the variable.
  };

  bool narrow(Lane& lane) override {
    const auto is_lipschitz = [](const Form& form) { return form.regularity >= Regularity::lipschitz; };
    if (workspace_.jacobian() == nullptr ||
        !std::ranges::all_of(std::span(lane.forms).first(model_.outputs()), is_lipschitz))
      return true;
    equations_.clear();
    unknowns_.clear();
    lane.faces.assign(model_.arity(), std::nullopt);
    symbols_on(lane.frame, lane.box, symbols_);
    const bool is_finite = is_bounded(lane.frame);
    for (std::size_t j = 0; j < model_.arity(); ++j) {
      const Interval side = lane.box[j];
      const Freedom freedom = freedom_of(lane, j);
      if (model_.bounds[j].is_discrete()) {
        if (!move_to_member(lane.box[j], model_.bounds[j], freedom)) return false;
        continue;
      }
      // Lemma Monotone.
      if (freedom.may_fall && side.lo() > -infinity) {
        lane.box[j] = lower_face(side, model_.bounds[j]);
      } else if (freedom.may_rise && side.hi() < infinity) {
        lane.box[j] = upper_face(side, model_.bounds[j]);
      }
      if (is_finite && freedom.free_slope != nullptr && !test_variable(lane, j, side, *freedom.free_slope))
        return false;
    }
    return newton_step() && narrow_to_symbols(lane.frame, symbols_, lane.box);
  }

  // Lemma Monotone holds for a step from one member to another. False if the side has none.
  static bool move_to_member(Interval& side, const Bounds& bounds, const Freedom& freedom) {
    side = hull_of_members(bounds, side);
    if (side.is_empty()) return false;
    if (freedom.may_fall && side.lo() > -infinity) {
      side = nearest_member(bounds, side.lo());
    } else if (freedom.may_rise && side.hi() < infinity) {
      side = nearest_member(bounds, side.hi());
    }
    return true;
  }

  Freedom freedom_of(const Lane& lane, std::size_t j) const {
    Freedom freedom;
    for (const Jacobian::Entry& entry : workspace_.jacobian()->column(j)) {
      if (!lane.is_active[entry.row]) continue;
      const Form& slope = lane.forms[entry.output];
      if (slope.regularity < Regularity::defined) return {false, false};
      freedom.free_slope = entry.row == 0 ? &slope : nullptr;
      const bool is_one_sided = !model_.condition_of(entry.row).is_equality();
      freedom.may_fall = freedom.may_fall && is_one_sided && slope.range.lo() >= 0;
      freedom.may_rise = freedom.may_rise && is_one_sided && slope.range.hi() <= 0;
    }
    return freedom;
  }

  // Lemma Stationary: at a minimiser the slope is zero, or at least zero at the lower bound, or at most at the upper.
  // `side` is that of the box before this contractor.
  bool test_variable(Lane& lane, std::size_t j, Interval side, const Form& slope) {
    const Bounds& bounds = model_.bounds[j];
    const Interval lower = lower_face(side, bounds), upper = upper_face(side, bounds);
    const auto slope_on = [&](Interval face) {
      return meet(range_over(slope, symbols_, j, symbol_on(lane.frame[j], face)), slope.range);
    };
    const bool may_be_at_lower = side.lo() <= bounds.lower().hi() && slope_on(lower).hi() >= 0;
    const bool may_be_at_upper = side.hi() >= bounds.upper().lo() && slope_on(upper).lo() <= 0;
    bool may_be_inside = holds_zero(slope.range);
    const auto keep_only_faces = [&] {
      if (lower.hi() < upper.lo()) lane.faces[j] = {lower, upper};
    };

    // Lemma Concave.
    const std::optional<std::uint32_t> curvature = workspace_.jacobian()->curvature(j);
    if (curvature && lane.forms[0].regularity == Regularity::smooth) {
      const Form& form = lane.forms[*curvature];
      const bool is_concave = form.regularity >= Regularity::defined && form.range.hi() <= 0;
      if (is_concave) keep_only_faces();
      may_be_inside = may_be_inside && !(is_concave && form.range.hi() < 0);
    }

    if (!may_be_at_lower && !may_be_at_upper) {
      if (side.lo() < side.hi() && slope.error < norm_of(slope)) {
        equations_.push_back(&slope);
        unknowns_.push_back(j);
      }
      return may_be_inside && narrow_symbols(slope, Interval(), symbols_);
    }
    Interval kept = Interval::empty();
    if (const Interval range = range_over(slope, symbols_); may_be_inside && holds_zero(range)) {
      // Only this symbol may be narrowed, since the slope need not vanish.
      const double a = coefficient_of(slope, j);
      const Interval symbol = meet(within_room(symbols_[j], a, -range.lo()), within_room(symbols_[j], -a, range.hi()));
      if (!symbol.is_empty()) kept = part_of(lane.frame[j], symbol);
    }
    if (kept.is_empty()) keep_only_faces();
    if (may_be_at_lower) kept = join(kept, lower);
    if (may_be_at_upper) kept = join(kept, upper);
    lane.box[j] = meet(lane.box[j], kept);
    return !lane.box[j].is_empty();
  }

  // Any combination of the equations holds too. Those that an approximate inverse of their own block gives nearly
  // isolate one unknown each.
  bool newton_step() {
    const std::size_t m = equations_.size();
    if (m < 2 || m > tuning::dense_step_variables) return true;
    block_.clear();
    for (const Form* equation : equations_) {
      for (const std::size_t j : unknowns_) block_.push_back(coefficient_of(*equation, j));
    }
    inverse_.resize(m * m);
    if (!lu_.factor(block_, m) || !lu_.invert(inverse_)) return true;
    for (std::size_t i = 0; i < m; ++i) {
      sum_.reset(model_.arity());
      for (std::size_t k = 0; k < m; ++k) sum_.add(unchecked(inverse_[i * m + k], inverse_[i * m + k]), *equations_[k]);
      if (!narrow_symbols(sum_.result(), Interval(), symbols_)) return false;
    }
    return true;
  }

  Box symbols_;
  // The derivatives that vanish at every minimiser in the box, and their variables.
  std::vector<const Form*> equations_;
  std::vector<std::size_t> unknowns_;
  std::vector<double> block_, inverse_;
  DenseLu lu_;
  FormSum sum_;
};

}  // namespace

Contractor Contractor::optimality() { return contractor_of<Optimality>("optimality", Keeps::one_minimiser); }

}  // namespace pincer
