// Forms, which holds a Batch for users and derives witnesses and branching from it.
#include <fmt/format.h>

#include <algorithm>

#include "evaluate/methods.hpp"
#include "interval/access.hpp"
#include "plan/batch.hpp"
#include "plan/program.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

struct Forms::State {
  State(const Function& f, const std::shared_ptr<const Program>& compiled)
      : function(f), program(compiled.get()), batch(compiled) {}

  std::span<const Interval> box(std::size_t index) const {
    return std::span(sides).subspan(index * program->arity, program->arity);
  }

  Function function;
  const Program* program;
  Batch batch;
  std::vector<Interval> sides;  // An empty box is replaced by the origin.
  std::vector<bool> is_empty;   // For each box.
  std::vector<Estimate> estimates;
};

Forms::Forms() noexcept = default;
Forms::Forms(Forms&& other) noexcept = default;
Forms& Forms::operator=(Forms&& other) noexcept = default;
Forms::~Forms() = default;

std::size_t Forms::size() const noexcept { return state_ ? state_->is_empty.size() : 0; }

const Forms::State& Forms::checked(std::size_t box, std::size_t output) const {
  require_index("box", box, size());
  require_index("output", output, state_->program->outputs.size());
  return *state_;
}

void Plan::evaluate(std::span<const Interval> boxes, Forms& forms) const {
  const std::size_t count = arity() == 0 ? 1 : boxes.size() / arity();
  if (boxes.size() != count * arity()) {
    throw Error(fmt::format("{} intervals do not make whole boxes of {} sides", boxes.size(), arity()));
  }
  // If an allocation fails below, `forms` is left with no boxes.
  std::unique_ptr<Forms::State> state = std::move(forms.state_);
  if (!state || state->program != program_.get()) state = std::make_unique<Forms::State>(function_, program_);
  state->sides.assign(boxes.begin(), boxes.end());
  state->is_empty.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    state->is_empty[i] = std::ranges::any_of(state->box(i), &Interval::is_empty);
    if (state->is_empty[i]) std::fill_n(&state->sides[i * arity()], arity(), Interval());
  }
  state->estimates.resize(count * outputs());
  guarded([&] { state->batch.evaluate(state->sides, count, state->estimates.data()); });
  forms.state_ = std::move(state);
}

Form Forms::form(std::size_t box, std::size_t output) const {
  const State& state = checked(box, output);
  Form form = state.batch.form(box, output);
  if (state.is_empty[box]) {
    form.range = Interval::empty();
    form.regularity = Regularity::nowhere;
  }
  return form;
}

Estimate Forms::estimate(std::size_t box, std::size_t output) const {
  const State& state = checked(box, output);
  return state.is_empty[box] ? tape::no_estimate : state.estimates[box * state.program->outputs.size() + output];
}

// The corners are those of the inner estimate in docs/proofs/plan.md. Where the coefficient is zero any point will do.
Corners Forms::witnesses(std::size_t box, std::size_t output) const {
  const Form linear = form(box, output);
  const std::span<const Interval> sides = state_->box(box);
  Corners corners{Box(sides.size(), Interval::empty()), Box(sides.size(), Interval::empty())};
  if (state_->is_empty[box]) return corners;
  guarded([&] {
    for (std::size_t j = 0; j < sides.size(); ++j) {
      corners.min[j] = sides[j].is_bounded() ? sides[j].lo() : sides[j].mid();
      corners.max[j] = sides[j].is_bounded() ? sides[j].hi() : sides[j].mid();
    }
    for (std::size_t k = 0; k < linear.variables.size(); ++k) {
      if (linear.coefficients[k] < 0) std::swap(corners.min[linear.variables[k]], corners.max[linear.variables[k]]);
    }
  });
  return corners;
}

// A form is exact along a side where the slope is constant, so a side is scored by its width times the width of its
// slope. The size of the slope, as in the smear rule, counts a little too. Of equal scores the wider side wins.
std::optional<std::size_t> Forms::side_to_cut(std::size_t box, std::size_t output) const {
  constexpr double smear_weight = 1.0 / 64;
  if (form(box, output).regularity == Regularity::nowhere) return std::nullopt;
  const std::span<const Interval> sides = state_->box(box);
  return guarded([&] {
    const Graph& graph = FunctionAccess::graph(state_->function);
    const Box slopes = chain_gradient(graph, region_of(graph, {sides.begin(), sides.end()}), output);
    std::optional<std::size_t> best;
    std::pair best_score{0.0, 0.0};
    for (std::size_t j = 0; j < sides.size(); ++j) {
      if (next_up(sides[j].lo()) >= sides[j].hi() || slopes[j] == Interval()) continue;
      const double rate = slopes[j].is_bounded() ? slopes[j].width() + smear_weight * slopes[j].magnitude() : infinity;
      const std::pair score{sides[j].is_bounded() ? sides[j].width() * rate : infinity, sides[j].width()};
      if (score <= best_score) continue;
      best = j;
      best_score = score;
    }
    return best;
  });
}

}  // namespace pincer
