#include "optimise/bounder.hpp"

#include <algorithm>

#include "evaluate/precise.hpp"
#include "interval/access.hpp"
#include "optimise/asymptotics.hpp"
#include "optimise/symbols.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::optimise {

Bounder::Bounder(const Minimiser& minimiser)
    : minimiser_(minimiser),
      model_(minimiser.model()),
      task_(model_.task),
      forms_batch_(model_.with_derivatives),
      centres_batch_(model_.values),
      is_active_(task_.graph.outputs.size(), true) {}

void Bounder::survey(std::span<Cell* const> cells) {
  lanes_ = cells.size();
  boxes_.clear();
  centre_boxes_.clear();
  for (const Cell* cell : cells) boxes_.insert(boxes_.end(), cell->box.begin(), cell->box.end());
  forms_batch_.evaluate(boxes_, lanes_);
}

bool Bounder::is_constrained() const {
  return std::find(is_active_.begin() + 1, is_active_.end(), true) != is_active_.end();
}

bool Bounder::reduce(std::size_t lane, Cell& cell) {
  if (!read_forms(lane)) return false;
  const double cutoff = minimiser_.cutoff();
  cell.priority = std::max(cell.priority, forms_[0].range.lo());
  // At 0^0 the form is finite, but no cut narrows it.
  if (forms_[0].error == infinity || (model_.has_real_powers && forms_[0].regularity == Regularity::partial))
    cell.priority = std::max(cell.priority, enclose_asymptotically(task_.graph, box_).lo());
  if (cell.priority > cutoff || cell.priority == infinity) return false;
  symbols_.assign(task_.arity(), unchecked(-1, 1));
  // Under constraints the relaxation does this, and narrowing first would hide its multipliers.
  if (!is_constrained() && !narrow_symbols(forms_[0], unchecked(-infinity, cutoff), symbols_)) return false;
  if (!stationarity_.contract(last_survey(), symbols_, cell.box) || !relax(cell) || !bound_quadratically(lane, cell))
    return false;
  brancher_.weigh(last_survey(), cutoff - cell.priority);
  if (is_constrained() && !minimiser_.is_close(cell.priority) && !relaxation_.tighten(brancher_.is_nonlinear()))
    return false;
  if (!narrow_to_symbols(cell.box)) return false;
  cell.priority = std::max(cell.priority, range_over(forms_[0], symbols_).lo());
  return cell.priority <= cutoff;
}

// False if their ranges show that nothing in the box is feasible and as good as the incumbent.
bool Bounder::read_forms(std::size_t lane) {
  box_ = std::span(boxes_).subspan(lane * task_.arity(), task_.arity());
  forms_.assign(1, objective(lane));
  if (forms_[0].regularity == Regularity::nowhere || forms_[0].range.lo() > minimiser_.cutoff()) return false;
  for (std::size_t output = 1; output < model_.outputs; ++output) forms_.push_back(forms_batch_.form(lane, output));
  for (std::size_t k = 0; k < task_.conditions.size(); ++k) {
    const Form& form = forms_[k + 1];
    const Condition& condition = task_.conditions[k];
    if (form.regularity == Regularity::nowhere || condition.fails_for_all(form.range)) return false;
    is_active_[k + 1] = form.regularity < Regularity::lipschitz || !condition.target.contains_in_interior(form.range);
  }
  return true;
}

bool Bounder::relax(Cell& cell) {
  const Form& form = forms_[0];
  if (!is_constrained()) {
    lowest_.assign(task_.arity(), 0);
    for (std::size_t k = 0; k < form.variables.size(); ++k)
      lowest_[form.variables[k]] = form.coefficients[k] > 0 ? -1 : form.coefficients[k] < 0 ? 1 : 0;
    return true;
  }
  relaxation_.reset(symbols_);
  relaxation_.require(form, unchecked(-infinity, minimiser_.cutoff()));
  for (std::size_t k = 0; k < task_.conditions.size(); ++k)
    relaxation_.require(forms_[k + 1], is_active_[k + 1] ? task_.conditions[k].target : Interval::entire());
  cell.priority = std::max(cell.priority, relaxation_.minimise(form, minimiser_.cutoff()));
  lowest_.assign(relaxation_.point().begin(), relaxation_.point().end());
  return cell.priority < infinity;
}

void Bounder::read_centres(std::size_t lane) {
  if (centre_boxes_.empty()) {
    for (const Interval side : boxes_) centre_boxes_.push_back(side.is_bounded() ? part_of(side, Interval()) : side);
    centres_batch_.evaluate(centre_boxes_, lanes_);
  }
  centres_.clear();
  for (std::size_t function = 0; function < is_active_.size(); ++function)
    centres_.push_back(centres_batch_.form(lane, function).range);
}

bool Bounder::bound_quadratically(std::size_t lane, Cell& cell) {
  if (!QuadraticBound::applies(last_survey()) || minimiser_.is_close(cell.priority)) return true;
  read_centres(lane);
  const auto survives = [&](std::span<const double> multipliers) {
    const double bound = quadratic_.minimise(last_survey(), centres_, multipliers, symbols_, minimiser_.cutoff());
    if (bound == infinity) return false;
    if (bound > cell.priority && !is_constrained())
      lowest_.assign(quadratic_.point().begin(), quadratic_.point().end());
    cell.priority = std::max(cell.priority, bound);
    return true;
  };
  if (!is_constrained()) return survives({});
  // The multipliers of this box suit it if it is small; those of the incumbent suit a convex problem everywhere.
  relaxation_.multipliers(multipliers_);
  return survives(std::span(multipliers_).subspan(1)) &&
         (minimiser_.multipliers().empty() || survives(minimiser_.multipliers()));
}

// Makes the box and the symbols agree.
bool Bounder::narrow_to_symbols(Box& box) {
  for (std::size_t j = 0; j < box.size(); ++j) {
    const Interval whole = box_[j];
    if (whole.hi() - whole.lo() == infinity) continue;
    if (symbols_[j].lo() > -1 || symbols_[j].hi() < 1) box[j] = meet(box[j], part_of(whole, symbols_[j]));
    if (box[j].is_empty()) return false;
    symbols_[j] = symbol_on(whole, box[j]);
  }
  return true;
}

double Bounder::bound_on(std::size_t j, Interval part) {
  return range_over(forms_[0], symbols_, j, symbol_on(box_[j], part)).lo();
}

// The natural extension, and the mean-value form f(c) + Σ slope·(x - c), in high precision.
double Bounder::bound_precisely(std::size_t lane, const Box& part) const {
  const double natural = evaluate_precisely(task_.graph, 0, part).range.lo();
  if (!model_.has_slopes || objective(lane).regularity < Regularity::lipschitz || minimiser_.is_close(natural))
    return natural;
  Box middle;
  Interval change;
  for (std::size_t j = 0; j < part.size(); ++j) {
    middle.emplace_back(part[j].mid());
    if (model_.slopes[j].empty() || model_.slopes[j].front().function != 0) continue;
    const Form slope = forms_batch_.form(lane, model_.slopes[j].front().output);
    if (slope.regularity < Regularity::defined) return natural;
    change += slope.range * (part[j] - middle[j]);
  }
  return std::max(natural, (evaluate_precisely(task_.graph, 0, middle).range + change).lo());
}

}  // namespace pincer::detail::optimise
