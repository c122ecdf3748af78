#include "roundoff/exact_run.hpp"

#include "evaluate/long_interval.hpp"
#include "evaluate/precise.hpp"
#include "interval/access.hpp"
#include "interval/multiprecision.hpp"
#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

constexpr mpfr_prec_t first_run_bits = 192, last_run_bits = 3072;
// Steps times bits, beyond which the precision is not raised.
constexpr std::size_t most_run_bits = std::size_t{1} << 27;
constexpr Interval any_error = unchecked(0, infinity);

// With ties to even; an infinity if it overflows.
double nearest_in(const FloatFormat& format, mpfr_srcptr x) {
  if (mpfr_regular_p(x) == 0 || mpfr_get_exp(x) > 1024) return mpfr_get_d(x, MPFR_RNDN);
  const long spacing = std::max<long>(mpfr_get_exp(x) - format.bits, format.least);
  mpfr_t scaled;
  mpfr_init2(scaled, mpfr_get_prec(x));
  mpfr_mul_2si(scaled, x, -spacing, MPFR_RNDN);
  mpfr_roundeven(scaled, scaled);
  const double y = std::ldexp(mpfr_get_d(scaled, MPFR_RNDN), static_cast<int>(spacing));
  mpfr_clear(scaled);
  return std::abs(y) > format.most ? std::copysign(infinity, y) : y;
}

// As enclose(), but the gamma functions of C get more bits than a double has: f(x) ∈ f(lo) + f'(x)·(x - lo).
LongDecorated enclose_in_run(Operation f, const LongInterval& a, const LongInterval& b) {
  LongDecorated result = enclose(f, a, b);
  if ((f.op != Op::gamma && f.op != Op::lgamma) || result.regularity < Regularity::smooth) return result;
  const Interval x = a.rounded(), slope = derivatives(f, x, x, enclose(f, x))[0];
  if (x.magnitude() > 1e6 || !slope.is_bounded()) return result;
  spend(64 * a.precision());
  LongInterval value = a, offset = a;
  int sign = 0;
  for (const auto& [end, mode] : {std::pair(value.lo(), MPFR_RNDD), std::pair(value.hi(), MPFR_RNDU)})
    f.op == Op::gamma ? mpfr_gamma(end, a.lo(), mode) : mpfr_lgamma(end, &sign, a.lo(), mode);
  mpfi_sub_fr(offset.get(), a.get(), a.lo());
  return enclose({Op::add}, value, enclose({Op::mul}, offset, LongInterval(slope, a.precision())).range);
}

// Without a range, either `fault` is proved or the value could not be told.
struct RunValue {
  std::optional<LongInterval> range{};
  std::optional<StepFault> fault{};
};

class LongRun {
 public:
  LongRun(const FloatCode& code, mpfr_prec_t bits, bool rounds) : code_(code), bits_(bits), rounds_(rounds) {
    require_memory(code.steps.size() * (sizeof(RunValue) + bits / 4));
    values_.reserve(code.steps.size());
  }

  const RunValue& operator[](StepId id) const { return values_[id]; }
  void skip() { values_.emplace_back(); }

  const RunValue& advance(const RunPoint& point) {
    spend(16 + bits_ / 16);
    return values_.emplace_back(value_of(code_.steps[values_.size()], point));
  }

  const RunValue& finish(const RunPoint& point) {
    while (values_.size() < code_.steps.size()) advance(point);
    return values_.back();
  }

 private:
  RunValue faulty(Exception exception) const {
    return {{}, StepFault{static_cast<StepId>(values_.size()), rounds_ ? exception : Exception::no_exact_value}};
  }

  RunValue value_of(const FloatStep& step, const RunPoint& point) const {
    using Kind = FloatStep::Kind;
    if (step.kind == Kind::fork) return {};
    if (step.kind == Kind::constant) return {LongInterval::of(code_.constants[step.a], bits_)};
    if (step.kind == Kind::input) {
      LongInterval x(Interval(), bits_);
      mpfr_set_ld(x.lo(), point[step.a], MPFR_RNDD);
      mpfr_set_ld(x.hi(), point[step.a], MPFR_RNDU);
      if (mpfr_zero_p(x.lo()) != 0) return {LongInterval(Interval(), bits_)};
      return {std::move(x)};
    }
    const RunValue& first = values_[step.a];
    if (!first.range) return first;
    const LongInterval& a = *first.range;
    if (step.kind == Kind::select) {
      if (mpfr_sgn(a.hi()) < 0) return values_[step.b];
      return mpfr_sgn(a.lo()) >= 0 ? values_[step.c] : RunValue{};
    }
    if (step.kind == Kind::rounding) {
      if (!rounds_) return first;
      const double result = nearest_in(*step.format, a.lo());
      if (result != nearest_in(*step.format, a.hi())) return {};
      return std::isinf(result) ? faulty(Exception::overflow)
                                : RunValue{LongInterval(unchecked(result, result), bits_)};
    }
    const RunValue& second = values_[step.b];
    if (!second.range) return second;
    LongDecorated result = enclose_in_run(step.f, a, *second.range);
    if (result.regularity == Regularity::nowhere)
      return faulty(exception_of(step.f, a.rounded(), second.range->rounded()));
    return result.regularity >= Regularity::defined ? RunValue{std::move(result.range)} : RunValue{};
  }

  const FloatCode& code_;
  mpfr_prec_t bits_;
  bool rounds_;
  std::vector<RunValue> values_;
};

LongInterval long_difference(const LongInterval& x, const LongInterval& y) { return enclose({Op::sub}, x, y).range; }

std::array<Interval, 3> errors_between(const LongInterval& computed, const LongInterval& exact,
                                       const FloatFormat& format) {
  const LongInterval difference = long_difference(computed, exact);
  const Interval absolute = abs(difference.rounded()), size = abs(exact.rounded());
  if (is_zero(absolute)) return {};
  const auto over = [&](const LongInterval& unit) {
    const LongDecorated ratio = enclose({Op::div}, difference, unit);
    if (ratio.regularity == Regularity::nowhere && absolute.lo() > 0) return unchecked(largest, infinity);
    return ratio.regularity >= Regularity::defined ? abs(ratio.range.rounded()) : any_error;
  };
  const Interval ulp = unchecked(two_to_the(format.spacing(size.lo())), two_to_the(format.spacing(size.hi())));
  return {absolute, over(exact), size.is_bounded() ? over(LongInterval(ulp, exact.precision())) : any_error};
}

bool is_met(Relation relation, Interval value) {
  return relation == Relation::equal ? is_zero(value) : relation == Relation::less ? value.hi() < 0 : value.hi() <= 0;
}

}  // namespace

ExactRun run_exactly(const FloatCode& code, const RunPoint& point) {
  const MpfrScope scope;
  ExactRun run{{any_error, any_error, any_error}};
  for (mpfr_prec_t bits = first_run_bits; bits <= last_run_bits; bits *= 4) {
    const RunValue computed = LongRun(code, bits, true).finish(point);
    if (computed.fault) return {run.errors, computed.fault};
    const RunValue exact = LongRun(code, bits, false).finish(point);
    if (exact.fault) return {run.errors, exact.fault};
    if (computed.range && exact.range) {
      run.errors = errors_between(*computed.range, *exact.range, *code.result_format);
      if (run.errors[0].width() <= 1e-12 * run.errors[0].lo()) break;
    }
    if (4 * bits * code.steps.size() > most_run_bits) break;
  }
  return run;
}

Box box_around(const RunPoint& point) { return {point.begin(), point.end()}; }

std::string hexadecimal(long double x) {
  const MpfrScope scope;
  LongInterval number(Interval(), first_run_bits);
  mpfr_set_ld(number.lo(), x, MPFR_RNDN);
  std::array<char, 96> text{};
  mpfr_snprintf(text.data(), text.size(), "%Ra", number.lo());
  return text.data();
}

bool is_proved_input(const FloatCode& code, const RunPoint& point) {
  const Box box = box_around(point);
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (!code.inputs[i].inner.contains(box[i])) return false;
  }
  if (code.relations.empty()) return true;
  std::vector<Decorated> values;
  evaluate_natural(code.constraints, box, values);
  for (std::size_t k = 0; k < code.relations.size(); ++k) {
    const auto holds = [&](const Decorated& value) {
      return value.regularity >= Regularity::defined && is_met(code.relations[k], value.range);
    };
    const Decorated& rough = values[code.constraints.outputs[k]];
    if (!holds(rough) && (!holds_zero(rough.range) || !holds(evaluate_precisely(code.constraints, k, box))))
      return false;
  }
  return true;
}

void fix_constant_steps(FloatCode& code) {
  const MpfrScope scope;
  RunPoint point;
  point.reserve(code.inputs.size());
  for (const FloatInput& input : code.inputs) point.push_back(input.outer.lo());
  LongRun run(code, first_run_bits, true);
  for (FloatStep& step : code.steps) {
    bool is_fixed = !step.is_loose && (step.kind != FloatStep::Kind::input || code.inputs[step.a].outer.is_point());
    step.for_operands([&](StepId operand) { is_fixed = is_fixed && code.steps[operand].is_fixed; });
    if (!is_fixed) {
      run.skip();
      continue;
    }
    const std::optional<LongInterval>& value = run.advance(point).range;
    step.is_fixed = value.has_value();
    if (step.kind != FloatStep::Kind::rounding) continue;
    if (const std::optional<LongInterval>& operand = run[step.a].range; value && operand) {
      step.result = value->rounded().lo();
      step.error = long_difference(*value, *operand).rounded();
    }
  }
}

}  // namespace pincer::detail
