#include "optimise/examiner.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "evaluate/precise.hpp"
#include "interval/access.hpp"
#include "optimise/symbols.hpp"
#include "rounding/directed.hpp"

namespace pincer::detail::optimise {
namespace {

// What an evaluation in high precision counts for, in boxes.
constexpr double cost_of_precision = 10;

Cell finding(Finding kind, double priority, Box box = {}) { return {std::move(box), priority, static_cast<int>(kind)}; }

bool is_tiny(Interval side, const Bounds& bounds) {
  const double unit = std::min(1.0, bounds.outer().hi() - bounds.outer().lo());
  return side.hi() - side.lo() <= 0x1p-24 * std::max(side.mignitude(), 0x1p-8 * unit);
}

// True for about one number in `period`, which stands in for chance.
bool is_drawn(double number, std::uint64_t period) {
  return (std::bit_cast<std::uint64_t>(number) * 0x9e3779b97f4a7c15U >> 32) % period == 0;
}

}  // namespace

Examiner::Examiner(const Minimiser& minimiser)
    : minimiser_(minimiser),
      model_(minimiser.model()),
      task_(model_.task),
      boxes_batch_(model_.with_derivatives),
      probes_batch_(model_.values),
      propagator_(task_.graph),
      scout_(task_, minimiser.budget()),
      targets_(1),
      is_active_(task_.graph.outputs.size(), true) {
  for (const Condition& condition : task_.conditions) targets_.push_back(condition.target);
}

void Examiner::examine(std::span<Cell> cells, Harvest& harvest) {
  scout_.reset(minimiser_.cutoff(), minimiser_.tolerance());
  targets_[0] = unchecked(-infinity, scout_.upper());
  doubt_ = 0;
  closed_ = infinity;
  lanes_.clear();
  boxes_.clear();
  for (Cell& cell : cells) {
    if (minimiser_.wants_boxes()) harvest.findings.push_back(finding(Finding::examined, 0, cell.box));
    if (closes(cell) || !propagate(cell) || closes(cell)) continue;
    lanes_.push_back(&cell);
    boxes_.insert(boxes_.end(), cell.box.begin(), cell.box.end());
  }
  if (!lanes_.empty()) examine_lanes(harvest);
  if (closed_ < infinity) harvest.findings.push_back(finding(Finding::closed, closed_));
  if (doubt_ > 0) harvest.findings.push_back(finding(Finding::doubt, doubt_));
  if (const std::optional<Witness>& best = scout_.best()) {
    harvest.findings.push_back(finding(Finding::witness, best->value.hi(), best->box));
    harvest.findings.back().notes = {best->value.lo(), best->value.hi()};
  }
}

bool Examiner::closes(const Cell& cell) {
  if (!minimiser_.is_close(cell.priority)) return false;
  closed_ = std::min(closed_, cell.priority);
  return true;
}

void Examiner::examine_lanes(Harvest& harvest) {
  const std::size_t n = task_.arity();
  boxes_batch_.evaluate(boxes_, lanes_.size());

  survivors_.clear();
  probe_points_.clear();
  probe_boxes_.clear();
  for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
    Cell& cell = *lanes_[lane];
    if (!read_forms(lane)) continue;
    const Survey survey{model_, std::span(boxes_).subspan(lane * n, n), forms_, is_active_};
    if (!reduce(survey, cell)) continue;
    survivors_.push_back(plan_cut(survey, cell, lane));
    place_probes(survey, cell);
  }
  if (survivors_.empty()) return;
  probes_batch_.evaluate(probe_boxes_, probes * survivors_.size());
  seek_witness();

  for (std::size_t index = 0; index < survivors_.size(); ++index) dispose(survivors_[index], index, harvest);
}

bool Examiner::propagate(Cell& cell) {
  if (!propagator_.contract(cell.box, targets_, task_.conditions.empty() ? 2 : 4)) return false;
  cell.priority = std::max(cell.priority, propagator_.range(0).lo());
  return true;
}

// False if the forms show that nothing in the box is feasible and better than the incumbent.
bool Examiner::read_forms(std::size_t lane) {
  forms_.assign(1, boxes_batch_.form(lane, 0));
  if (forms_[0].range.is_empty() || forms_[0].range.lo() > scout_.upper()) return false;
  for (std::size_t output = 1; output < model_.outputs; ++output) forms_.push_back(boxes_batch_.form(lane, output));
  for (std::size_t k = 0; k < task_.conditions.size(); ++k) {
    const Form& form = forms_[k + 1];
    const Interval target = task_.conditions[k].target;
    if (task_.conditions[k].fails_for_all(form.range) || form.range.is_empty()) return false;
    const bool is_inside = form.range.hi() < target.hi() && (form.range.lo() > target.lo() || target.lo() == -infinity);
    is_active_[k + 1] = !is_inside || form.regularity < Regularity::lipschitz;
  }
  return true;
}

// Raises the cell's bound and narrows its box. False if it can be dropped.
bool Examiner::reduce(const Survey& survey, Cell& cell) {
  symbols_.assign(task_.arity(), unchecked(-1, 1));
  for (std::size_t function = 0; function < targets_.size(); ++function) {
    if (is_active_[function] && !narrow_symbols(forms_[function], targets_[function], symbols_)) return false;
  }
  if (!stationarity_.contract(survey, symbols_, cell.box)) return false;
  cell.priority = std::max(cell.priority, forms_[0].range.lo());
  brancher_.weigh(survey, scout_.upper() - cell.priority);
  if (!relax(cell)) return false;
  for (std::size_t j = 0; j < symbols_.size(); ++j) {
    const Interval side = survey.box[j];
    if (side.hi() - side.lo() == infinity) continue;
    if (symbols_[j].lo() > -1 || symbols_[j].hi() < 1) cell.box[j] = meet(cell.box[j], part_of(side, symbols_[j]));
    if (cell.box[j].lo() > cell.box[j].hi()) return false;
    symbols_[j] = symbol_on(side, cell.box[j]);
  }
  cell.priority = std::max(cell.priority, range_over(forms_[0], symbols_).lo());
  return cell.priority <= scout_.upper();
}

// Leaves the symbols of the lowest point of the linear relaxation in lowest_.
bool Examiner::relax(Cell& cell) {
  if (!is_constrained()) {
    lowest_.assign(task_.arity(), 0);
    for (std::size_t k = 0; k < forms_[0].variables.size(); ++k)
      lowest_[forms_[0].variables[k]] = forms_[0].coefficients[k] > 0 ? -1 : forms_[0].coefficients[k] < 0 ? 1 : 0;
    return true;
  }
  relaxation_.reset(symbols_);
  for (std::size_t function = 0; function < targets_.size(); ++function) {
    if (is_active_[function]) relaxation_.require(forms_[function], targets_[function]);
  }
  const double bound = relaxation_.minimise(forms_[0], scout_.upper());
  if (bound == infinity) return false;
  cell.priority = std::max(cell.priority, bound);
  lowest_.assign(relaxation_.point().begin(), relaxation_.point().end());
  return relaxation_.tighten(brancher_.is_nonlinear());
}

bool Examiner::is_constrained() const {
  return std::find(is_active_.begin() + 1, is_active_.end(), true) != is_active_.end();
}

Examiner::Survivor Examiner::plan_cut(const Survey& survey, Cell& cell, std::size_t lane) {
  Survivor survivor{.cell = &cell, .lane = lane, .variable = brancher_.choose(survey, cell.box)};
  const bool is_undecided = brancher_.is_singular() || is_constrained();
  survivor.is_doubtful = is_undecided && std::equal(cell.box.begin(), cell.box.end(), task_.bounds.begin(), is_tiny);
  if (!survivor.variable) {
    survivor.has_shrunk = !std::equal(cell.box.begin(), cell.box.end(), survey.box.begin());
    return survivor;
  }
  survivor.has_shrunk = brancher_.share_left(survey, cell.box) < 0.8;
  const std::size_t j = *survivor.variable;
  const Interval whole = survey.box[j];
  const Interval side = cell.box[j];
  const double cut = cut_of(side, task_.bounds[j], brancher_.is_singular());
  survivor.halves = {unchecked(side.lo(), cut), unchecked(cut, side.hi())};
  if (stationarity_.faces_suffice()[j]) {
    const Interval lower = lower_face(whole, task_.bounds[j]);
    const Interval upper = upper_face(whole, task_.bounds[j]);
    if (lower.hi() < upper.lo()) survivor.halves = {meet(lower, side), meet(upper, side)};
  }
  const Interval symbol = symbols_[j];
  for (const std::size_t k : {0, 1}) {
    if (survivor.halves[k].is_empty()) continue;
    symbols_[j] = symbol_on(whole, survivor.halves[k]);
    survivor.bounds[k] = range_over(forms_[0], symbols_).lo();
  }
  symbols_[j] = symbol;
  return survivor;
}

void Examiner::place_probes(const Survey& survey, const Cell& cell) {
  for (const Probe kind : {centre, corner, simplest}) {
    for (std::size_t j = 0; j < cell.box.size(); ++j) {
      const Interval side = cell.box[j];
      const Interval whole = survey.box[j];
      double x = side.lo() / 2 + side.hi() / 2;
      if (kind == corner && std::abs(lowest_[j]) >= 1) {
        x = lowest_[j] < 0 ? side.lo() : side.hi();
      } else if (kind == corner) {
        x = (1 - lowest_[j]) / 2 * whole.lo() + (1 + lowest_[j]) / 2 * whole.hi();
      }
      if (kind == simplest || !std::isfinite(x)) x = simplest_in(side);
      probe_points_.push_back(std::clamp(x, side.lo(), side.hi()));
      probe_boxes_.push_back(witness_side(probe_points_.back(), task_.bounds[j]));
    }
  }
}

std::span<const double> Examiner::probe(std::size_t index) const {
  return std::span(probe_points_).subspan(index * task_.arity(), task_.arity());
}

void Examiner::seek_witness() {
  std::optional<std::size_t> best;
  double best_value = infinity;
  for (std::size_t index = 0; index < probes * survivors_.size(); ++index) {
    const Interval range = probes_batch_.form(index, 0).range;
    bool is_promising = !range.is_empty() && (!best || range.hi() < best_value);
    for (std::size_t k = 0; is_promising && k < task_.conditions.size(); ++k)
      is_promising = !task_.conditions[k].fails_for_all(probes_batch_.form(index, k + 1).range);
    if (is_promising) best = index, best_value = range.hi();
  }
  const double before = scout_.upper();
  if (best && probes_batch_.form(*best, 0).range.lo() <= before) {
    scout_.try_point(probe(*best));
  }
  const bool has_gained = scout_.upper() < before - minimiser_.tolerance().near(before) / 16;
  if (best && (has_gained || is_drawn(best_value, 8))) {
    double reach = 0;
    for (const Interval side : survivors_[*best / probes].cell->box) reach = std::max(reach, side.hi() - side.lo());
    scout_.search_from(probe(*best), reach < infinity ? reach / 4 : 1);
  }
  if (!task_.conditions.empty()) scout_.search_from(probe(corner), 0);
}

// Whether rounding, which cutting does not lessen, makes up much of the gap below the value at the centre.
bool Examiner::is_rounding_left(const Survivor& survivor, std::size_t index) const {
  const Interval value = probes_batch_.form(probes * index + centre, 0).range;
  const double noise = value.hi() - value.lo();
  if (!(noise > minimiser_.tolerance().near(scout_.upper()) / 8 && noise < infinity)) return false;
  return boxes_batch_.form(survivor.lane, 0).error <= 4 * noise && value.lo() - survivor.cell->priority <= 4 * noise;
}

// In high precision: the natural extension, and the mean-value form f(c) + Σ slope·(x - c).
void Examiner::bound_precisely(const Survivor& survivor) {
  Cell& cell = *survivor.cell;
  doubt_ += cost_of_precision;
  cell.priority = std::max(cell.priority, evaluate_precisely(task_.graph, 0, cell.box).range.lo());
  if (!survivor.variable || !model_.has_slopes || cell.priority > scout_.upper() ||
      boxes_batch_.form(survivor.lane, 0).regularity < Regularity::lipschitz) {
    return;
  }
  Box middle;
  Interval change;
  for (std::size_t j = 0; j < cell.box.size(); ++j) {
    middle.emplace_back(cell.box[j].mid());
    if (model_.slopes[j].empty() || model_.slopes[j].front().function != 0) continue;
    const Form slope = boxes_batch_.form(survivor.lane, model_.slopes[j].front().output);
    if (slope.regularity < Regularity::defined) return;
    change += slope.range * (cell.box[j] - middle[j]);
  }
  cell.priority = std::max(cell.priority, (evaluate_precisely(task_.graph, 0, middle).range + change).lo());
}

void Examiner::dispose(const Survivor& survivor, std::size_t index, Harvest& harvest) {
  Cell& cell = *survivor.cell;
  if (cell.priority >= scout_.upper() || closes(cell)) return;
  const bool is_atom = !survivor.variable && !survivor.has_shrunk;
  const bool is_noisy = is_rounding_left(survivor, index);
  if (is_atom || is_noisy) {
    scout_.try_point(probe(probes * index + corner));
    const double tolerance = minimiser_.tolerance().near(scout_.upper());
    if (!(scout_.upper() - cell.priority <= tolerance / 8)) bound_precisely(survivor);
    if (cell.priority >= scout_.upper()) return;
  }
  if (survivor.is_doubtful) ++doubt_;
  if (is_atom || ((is_noisy || survivor.is_doubtful) && !minimiser_.has_patience())) {
    harvest.findings.push_back(finding(Finding::floor, cell.priority));
  } else if (survivor.has_shrunk) {
    harvest.open.push_back(std::move(cell));
  } else if (survivor.variable) {
    for (const std::size_t k : {0, 1}) {
      if (survivor.halves[k].is_empty()) continue;
      harvest.open.push_back({cell.box, std::max(cell.priority, survivor.bounds[k])});
      harvest.open.back().box[*survivor.variable] = survivor.halves[k];
    }
  }
}

}  // namespace pincer::detail::optimise
