#include "contract/workspace.hpp"

#include <algorithm>

#include "interval/access.hpp"
#include "plan/program.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {
namespace {

struct CompiledJacobian {
  explicit CompiledJacobian(const Model& model) : program(compile(model.analysis<Jacobian>().graph())) {}
  std::shared_ptr<const Program> program;
};

struct LeanModel {
  explicit LeanModel(const Model& model) : program(compile(model.graph, SharedErrors::few)) {}
  std::shared_ptr<const Program> program;
};

bool is_long_in_few_variables(const Model& model) {
  constexpr std::size_t least_nodes = 1500, most_variables = 4;
  return model.graph.nodes.size() >= least_nodes && model.arity() <= most_variables && model.conditions.empty();
}

// In a long recurrence the gradient holds on to the error symbols of every step, and takes several times the room.
bool affords_gradient(const Model& model) {
  constexpr std::size_t most_listed_rows = 2'000'000;
  if (!model.has_objective() || model.graph.nodes.size() * model.arity() > tuning::gradient_forms_size_limit)
    return false;
  return !is_long_in_few_variables(model) || model.analysis<CompiledModel>().program->rows.size() <= most_listed_rows;
}

}  // namespace

void Lane::reset(std::span<const Interval> sides, double bound) {
  box.assign(sides.begin(), sides.end());
  lower = bound;
  is_closed = hides_in_rounding = is_constrained = has_polytope = false;
  guess.clear();
  forms.clear();
  multipliers.clear();
  faces.clear();
  term_ranges.clear();
}

bool Goal::is_close(double bound) const {
  return incumbent < HUGE_VAL && (bound >= incumbent || tolerance.allows(unchecked(bound, incumbent)));
}

Lanes Workspace::lanes(std::size_t count) {
  while (lanes_.size() < count) lanes_.push_back(storage_.emplace_back(std::make_unique<Lane>()).get());
  return std::span(lanes_).first(count);
}

bool Workspace::is_lean() const { return goal.is_young && is_long_in_few_variables(model); }

const std::shared_ptr<const Program>& Workspace::program() const {
  return is_lean() ? model.analysis<LeanModel>().program : model.analysis<CompiledModel>().program;
}

void Workspace::evaluate_forms(Lanes lanes) {
  if (!batch_ || has_lean_batch_ != is_lean()) {
    batch_.reset();
    has_lean_batch_ = is_lean();
    const bool has_gradient = !has_lean_batch_ && affords_gradient(model);
    jacobian_ = has_gradient ? &model.analysis<Jacobian>() : nullptr;
    batch_.emplace(has_gradient ? model.analysis<CompiledJacobian>().program : program());
  }
  for (Lane* lane : lanes_) lane->forms.clear();
  boxes_.clear();
  for (const Lane* lane : lanes) boxes_.insert(boxes_.end(), lane->box.begin(), lane->box.end());
  batch_->evaluate(boxes_, lanes.size());
  const std::size_t count = jacobian_ ? jacobian_->graph().outputs.size() : model.outputs();
  for (std::size_t k = 0; k < lanes.size(); ++k) {
    Lane& lane = *lanes[k];
    lane.frame = lane.box;
    lane.has_polytope = lane.is_constrained = false;
    for (std::size_t output = 0; output < count; ++output) lane.forms.push_back(batch_->form(k, output));
    lane.is_active.assign(model.outputs(), true);
    for (std::size_t i = model.formulas(); i < model.outputs(); ++i) {
      const Form& form = lane.forms[i];
      lane.is_active[i] =
          form.regularity < Regularity::lipschitz || !model.condition_of(i).target.contains_in_interior(form.range);
      lane.is_constrained = lane.is_constrained || lane.is_active[i];
    }
  }
}

void Workspace::require_forms(Lanes lanes) {
  if (!std::ranges::all_of(lanes, &Lane::has_forms)) evaluate_forms(lanes);
}

}  // namespace pincer::detail
