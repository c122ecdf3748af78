#include "evaluate/walk.hpp"
#include "flow/frame.hpp"
#include "flow/moving_set.hpp"
#include "taylor/bounds.hpp"

namespace pincer::detail::ode {
namespace {

// Each coefficient in time may drop terms that add this share to the error of a step.
constexpr double swept_share = 0.02;

// Moves the smallest terms into the private error, as far as they add up to `allowance`.
void sweep(TaylorForm& x, double allowance) {
  constexpr int classes = 24;
  const auto exponent = [](double c) { return static_cast<int>(std::bit_cast<std::uint64_t>(std::abs(c)) >> 52U); };
  const int least = exponent(allowance) - classes + 1;
  const auto class_of = [&](double c) { return std::clamp(exponent(c) - least, 0, classes); };
  std::array<double, classes + 1> sums{};
  for (const TaylorForm::Summand& term : x.terms) sums[class_of(term.coefficient)] += std::abs(term.coefficient);
  double swept = 0;
  int first_kept = 0;
  while (first_kept < classes && swept + sums[first_kept] <= allowance) swept += sums[first_kept++];
  const auto additions = static_cast<double>(x.terms.size() + classes);
  x.error = add_up(x.error, mul_up(swept, 1 + additions * 0x1p-52));
  std::erase_if(x.terms, [&](const TaylorForm::Summand& term) { return class_of(term.coefficient) < first_kept; });
}

class FormSet final : public MovingSet {
 public:
  FormSet(const Dynamics& dynamics, std::vector<TaylorValue> sides, TaylorArithmetic arithmetic)
      : dynamics_(dynamics),
        n_(dynamics.states),
        sides_(std::move(sides)),
        arithmetic_(std::move(arithmetic)),
        series_(*dynamics.field_program, n_, arithmetic_, form_time_order),
        symbols_(ErrorFrame::levels_for(n_) * n_),
        step_errors_(n_) {
    std::ranges::generate(symbols_, new_error_symbol);
    for (TaylorValue& side : sides_) arithmetic_.tighten(side);
    for (std::size_t i = 0; i < n_; ++i) box_.push_back(sides_[i].whole.range);
    sides_.emplace_back();
  }

  const Box& box() const override { return box_; }

  TaylorForm now(std::size_t state) const override { return sides_[state].form; }

  TaylorForm during(const FlowStep& step, std::size_t state, Interval s) override {
    Interval power = 1;
    for (int k = 0; k <= step.order; ++k, power *= s)
      arithmetic_.add(1, TaylorArithmetic::constant(power), series_.at(state, k));
    arithmetic_.add(1, TaylorArithmetic::constant(step.remainder(state, s)));
    return arithmetic_.take(1).form;
  }

  bool advance(const FlowStep& step) override {
    for (std::size_t i = dynamics_.first_disturbance; i < dynamics_.variables; ++i)
      sides_[i] = TaylorArithmetic::constant(step.start[i]);
    sides_.back() = TaylorArithmetic::constant(step.from);
    const double s = step.own_time(step.to).hi();
    series_.expand(sides_, step.scale, step.order, [&](TaylorValue& coefficient, std::size_t state, int k) {
      sweep(coefficient.form, swept_share * step_errors_[state] / std::pow(s, k));
    });
    std::vector<TaylorValue> image(n_);
    for (std::size_t i = 0; i < n_; ++i) image[i] = {{step.box[i]}, during(step, i, step.own_time(step.to))};
    if (!move_to(std::move(image))) return false;
    for (std::size_t i = 0; i < n_; ++i) step_errors_[i] = std::max(step_errors_[i] - 0.99 * step.deviation[i], 0.0);
    return true;
  }

  Regularity iterate(double time) override {
    sides_.back() = TaylorArithmetic::constant(time);
    // A disturbance has one value throughout a step.
    std::vector<TaylorValue> start = sides_;
    for (std::size_t i = dynamics_.first_disturbance; i < dynamics_.variables; ++i) name_error(start[i].form);
    std::vector<TaylorValue> image = outputs_on(dynamics_.field, start, arithmetic_);
    Regularity regularity = Regularity::smooth;
    for (TaylorValue& state : image)
      regularity = std::min(regularity, std::exchange(state.whole.regularity, Regularity::smooth));
    return regularity < Regularity::defined || move_to(std::move(image)) ? regularity : Regularity::nowhere;
  }

 private:
  // Takes the error symbols and the private errors out of the forms.
  ErrorFrame take_errors(std::vector<TaylorValue>& states) const {
    std::vector<Monomials::Key> keys = symbols_;
    ErrorFrame errors(n_);
    for (std::size_t i = 0; i < n_; ++i) {
      TaylorForm& form = states[i].form;
      errors.box[i] = form.error;
      for (; !form.terms.empty() && is_error_symbol(form.terms.back().key); form.terms.pop_back()) {
        const auto column = static_cast<std::size_t>(std::ranges::find(keys, form.terms.back().key) - keys.begin());
        if (column == keys.size()) keys.push_back(form.terms.back().key);
        errors.generators.resize(keys.size() * n_);
        errors.generators[column * n_ + i] = form.terms.back().coefficient;
      }
    }
    return errors;
  }

  // The symbols are used again with a new meaning, as no other form has them.
  bool move_to(std::vector<TaylorValue> states) {
    for (TaylorValue& state : states) {
      arithmetic_.tighten(state);
      if (!state.whole.range.is_bounded() || !(total_error(state.form) < infinity)) return false;
    }
    ErrorFrame errors = take_errors(states);
    step_errors_ = errors.box;
    errors.condense();
    for (std::size_t i = 0; i < n_; ++i) {
      if (!(errors.radius(i) < infinity)) return false;
      states[i].form.error = errors.box[i];
      for (std::size_t k = 0; k < symbols_.size(); ++k) {
        const double coefficient = errors.generators[k * n_ + i];
        if (coefficient != 0) states[i].form.terms.push_back({symbols_[k], coefficient});
      }
    }
    for (std::size_t i = 0; i < n_; ++i) {
      box_[i] = states[i].whole.range;
      sides_[i] = std::move(states[i]);
    }
    return true;
  }

  const Dynamics& dynamics_;
  std::size_t n_;
  std::vector<TaylorValue> sides_;  // And the time.
  Box box_;
  TaylorArithmetic arithmetic_;
  SolutionSeries<TaylorArithmetic> series_;
  std::vector<Monomials::Key> symbols_;
  std::vector<double> step_errors_;  // The private errors that the last step made, with little of the disturbances.
};

}  // namespace

std::vector<TaylorValue> outputs_on(const Graph& graph, std::span<const TaylorValue> sides,
                                    TaylorArithmetic& arithmetic) {
  struct Walker {
    static TaylorValue constant(Interval value) { return TaylorArithmetic::constant(value); }
    TaylorValue side(std::size_t index) const { return sides[index]; }
    TaylorValue apply(Operation f, TaylorValue a, TaylorValue b) {
      return arithmetic.apply(f, std::move(a), std::move(b));
    }
    TaylorValue select(TaylorValue condition, TaylorValue then, TaylorValue otherwise) {
      return arithmetic.select(std::move(condition), std::move(then), std::move(otherwise));
    }
    std::span<const TaylorValue> sides;
    TaylorArithmetic& arithmetic;
  } walker{sides, arithmetic};
  return walk_all(graph, walker);
}

std::unique_ptr<MovingSet> form_set(const Dynamics& dynamics, std::vector<TaylorValue> sides,
                                    const TaylorArithmetic& arithmetic) {
  require_memory(dynamics.states * dynamics.states * 16 * sizeof(double));
  return std::make_unique<FormSet>(dynamics, std::move(sides), arithmetic);
}

}  // namespace pincer::detail::ode
