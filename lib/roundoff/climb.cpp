#include "roundoff/climb.hpp"

#include <algorithm>
#include <cfenv>
#include <random>

#include "evaluate/natural.hpp"
#include "interval/access.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

using Wide = long double;

// A real input is this share of the way from a float to the next, which leaves it exact in 64 bits.
constexpr Wide nearly_half = 0.5L - 0x1p-10L;
// A climb starts again after so many runs without gain, for each variable.
constexpr std::size_t patience_per_input = 96;

// On x86-64, long double has a rounding mode of its own, which guarded() leaves as it is.
class WideRoundingScope {
 public:
  WideRoundingScope() {
    std::fegetenv(&outer_);
    std::fesetround(FE_TONEAREST);
  }
  ~WideRoundingScope() { std::fesetenv(&outer_); }
  WideRoundingScope(const WideRoundingScope&) = delete;
  WideRoundingScope& operator=(const WideRoundingScope&) = delete;

 private:
  std::fenv_t outer_{};
};

template <class T>
T plain_value(Operation f, T a, T b) {
  switch (f.op) {
    case Op::neg: return -a;
    case Op::add: return a + b;
    case Op::sub: return a - b;
    case Op::sqr:
    case Op::mul: return a * b;
    case Op::div: return a / b;
    case Op::recip: return 1 / a;
    case Op::sqrt: return std::sqrt(a);
    case Op::abs: return std::abs(a);
    case Op::floor: return std::floor(a);
    case Op::ceil: return std::ceil(a);
    case Op::min: return std::min(a, b);
    case Op::max: return std::max(a, b);
    case Op::pown: return std::pow(a, static_cast<T>(f.exponent));
    case Op::pow: return std::pow(a, b);
    case Op::atan2: return std::atan2(a, b);
    case Op::hypot: return std::hypot(a, b);
    case Op::gamma: return std::tgamma(a);
#define PINCER_CASE(name, ...) \
  case Op::name: return std::name(a);
      PINCER_ELEMENTARY_FUNCTIONS(PINCER_CASE)
#undef PINCER_CASE
    default: return approximate(f, static_cast<double>(a), static_cast<double>(b));
  }
}

// Both runs in long double, whose further bits are enough to compare errors.
class QuickRun {
 public:
  explicit QuickRun(const FloatCode& code) : code_(code), values_(code.steps.size()) {
    for (std::size_t id = 0; id < values_.size(); ++id) {
      const FloatStep& step = code.steps[id];
      if (step.kind == FloatStep::Kind::constant) {
        const Wide value = code.constants[step.a].value.mid();
        values_[id] = {value, value};
      } else if (step.kind == FloatStep::Kind::rounding && step.is_fixed &&
                 code.steps[step.a].kind == FloatStep::Kind::constant) {
        values_[id] = {static_cast<Wide>(step.result) - step.error.mid(), step.result};
      } else if (step.kind != FloatStep::Kind::fork) {
        varying_.push_back(id);
      }
    }
  }

  // Negative if it is not finite.
  double error(const RunPoint& point, ErrorMeasure measure) {
    spend(varying_.size());
    for (const StepId id : varying_) values_[id] = value_of(code_.steps[id], point);
    const auto [real, computed] = values_.back();
    Wide error = std::abs(computed - real);
    if (measure == ErrorMeasure::relative && error > 0) error /= std::abs(real);
    if (measure == ErrorMeasure::ulps) error /= two_to_the(code_.result_format->spacing(static_cast<double>(real)));
    return error <= largest ? static_cast<double>(error) : -1;
  }

 private:
  struct Pair {
    Wide real, computed;
  };

  Pair value_of(const FloatStep& step, const RunPoint& point) const {
    using Kind = FloatStep::Kind;
    if (step.kind == Kind::input) return {point[step.a], point[step.a]};
    const Pair &a = values_[step.a], &b = values_[step.b];
    if (step.kind == Kind::operation)
      return {plain_value(step.f, a.real, b.real), plain_value(step.f, a.computed, b.computed)};
    if (step.kind == Kind::select)
      return {(a.real < 0 ? b : values_[step.c]).real, (a.computed < 0 ? b : values_[step.c]).computed};
    // Rounding twice would go wrong near a tie, which is just where the largest errors are.
    const FloatStep& last = code_.steps[step.a];
    const FloatStep& inner = last.f.op == Op::neg ? code_.steps[last.a] : last;
    const bool is_basic =
        (inner.f.op >= Op::add && inner.f.op <= Op::div) || inner.f.op == Op::sqr || inner.f.op == Op::sqrt;
    if (is_basic && step.format->bits == 53) {
      const auto x = static_cast<double>(values_[inner.a].computed), y = static_cast<double>(values_[inner.b].computed);
      if (x == values_[inner.a].computed && y == values_[inner.b].computed)
        return {a.real, (&inner == &last ? 1 : -1) * plain_value(inner.f, x, y)};
    }
    return {a.real, step.format->nearest(static_cast<double>(a.computed))};
  }

  const FloatCode& code_;
  std::vector<Pair> values_;
  std::vector<StepId> varying_;
};

// A (1 + 1) evolution strategy whose steps are of all sizes, as the error is rough at every scale.
class Climber {
 public:
  Climber(const FloatCode& code, ErrorMeasure measure, Box sides)
      : code_(code), measure_(measure), sides_(std::move(sides)), run_(code), constraints_(code.constraints) {
    for (std::size_t i = 0; i < sides_.size(); ++i) {
      if (code.inputs[i].is_used && !sides_[i].is_point()) free_.push_back(i);
    }
  }

  // The points that were the best in their time, in order.
  void run(const Box& start, std::size_t runs, std::vector<RunPoint>& records) {
    RunPoint origin;
    origin.reserve(sides_.size());
    for (std::size_t i = 0; i < sides_.size(); ++i) origin.push_back(input_near(i, start[i].mid(), 0));
    records.push_back(origin);
    double best = error_at(origin), error = best;
    RunPoint point = origin, next;
    const std::size_t patience = patience_per_input * free_.size();
    for (std::size_t run = 0, idle = patience; run < runs && !free_.empty(); ++run, ++idle) {
      const bool restarts = idle >= patience || error < 0;
      next = restarts ? (random_() % 2 == 0 ? origin : records.back()) : point;
      if (restarts) {
        const double scale = error < 0 ? std::exp2(-8 * uniform()) : step_size();
        for (const std::size_t i : free_) move(next, i, scale);
      } else {
        do move(next, free_[random_() % free_.size()], step_size());
        while (random_() % 4 == 0);
      }
      const double found = error_at(next);
      if (!restarts && found < error) continue;
      if (restarts || found > 1.001 * error) idle = 0;
      point.swap(next);
      error = found;
      if (found <= best) continue;
      best = found;
      if (records.size() > kept_records) records.erase(records.begin() + 1);
      records.push_back(point);
    }
  }

 private:
  static constexpr std::size_t kept_records = 3;

  double uniform() { return static_cast<double>(random_() >> 11) * 0x1p-53; }
  // As a share of a side.
  double step_size() { return std::exp2(-uniform() * (code_.result_format->bits + 2)); }

  // A float; or for a real input, nearly half way from one to the next in that direction.
  Wide input_near(std::size_t i, double x, int direction) const {
    const FloatInput& input = code_.inputs[i];
    const double lo = sides_[i].lo(), hi = sides_[i].hi();
    x = std::clamp(x, lo, hi);
    if (input.format == nullptr) return x;
    x = input.format->nearest(x);
    const double next = direction > 0 ? input.format->up(next_up(x)) : input.format->down(next_down(x));
    const bool stays = input.is_float || direction == 0 || std::isinf(next) || std::isinf(x);
    return std::clamp<Wide>(stays ? x : x + (static_cast<Wide>(next) - x) * nearly_half, lo, hi);
  }

  void move(RunPoint& point, std::size_t i, double scale) {
    const FloatInput& input = code_.inputs[i];
    const auto x = static_cast<double>(point[i]);
    const FloatFormat& format = input.format != nullptr ? *input.format : float_formats.back();
    const Wide offset = point[i] - format.nearest(x);
    int direction = offset > 0 ? 1 : offset < 0 ? -1 : random_() % 2 == 0 ? 1 : -1;
    if (!input.is_float && random_() % 8 == 0) {
      point[i] = input_near(i, x, -direction);
      return;
    }
    const double width = std::min(sides_[i].width(), largest);
    const double span = random_() % 4 == 0 || x == 0 ? width : std::min(width, std::abs(x));
    const double step = std::max(scale * span, 2 * two_to_the(format.spacing(x))) * (2 * uniform() - 1);
    point[i] = input_near(i, sides_[i].contains(x + step) ? x + step : x - step, direction);
  }

  double error_at(const RunPoint& point) {
    if (!code_.relations.empty()) {
      doubles_.assign(point.begin(), point.end());
      constraints_.evaluate(doubles_);
      for (std::size_t k = 0; k < code_.relations.size(); ++k) {
        const double value = constraints_.value(k);
        if (!(code_.relations[k] == Relation::equal ? value == 0 : value < 0)) return -1;
      }
    }
    return run_.error(point, measure_);
  }

  const FloatCode& code_;
  ErrorMeasure measure_;
  Box sides_;
  QuickRun run_;
  Approximator constraints_;
  std::vector<std::size_t> free_;
  std::vector<double> doubles_;
  std::mt19937_64 random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): the answer is the same in every run.
};

}  // namespace

void try_point(const FloatCode& code, const RunPoint& point, Occurrences& largest_errors) {
  if (!is_proved_input(code, point)) return;
  const ExactRun run = run_exactly(code, point);
  for (std::size_t k = 0; k < largest_errors.size() && !run.fault; ++k) {
    Occurrence& known = largest_errors[k];
    if (!known.point || run.errors[k].lo() > known.error) known = {run.errors[k].lo(), point};
  }
}

void climb(const FloatCode& code, ErrorMeasure measure, const Box& box, const Box& start, std::size_t runs,
           Occurrences& largest_errors) {
  Box sides;
  for (std::size_t i = 0; i < box.size(); ++i) {
    sides.push_back(meet(meet(box[i], code.inputs[i].inner), unchecked(-largest, largest)));
    if (sides.back().is_empty()) return;
  }
  const WideRoundingScope scope;
  std::vector<RunPoint> records;
  within_budget([&] { Climber(code, measure, std::move(sides)).run(start, runs, records); });
  const auto prove = [&] {
    for (; !records.empty(); records.pop_back()) try_point(code, records.back(), largest_errors);
  };
  within_budget(prove, final_grace / 2);
}

}  // namespace pincer::detail
