#include "pincer/mean_value.hpp"

#include <cmath>

#include "evaluate/expansion.hpp"
#include "evaluate/walk.hpp"
#include "rounding/environment.hpp"
#include "special/ranges.hpp"

namespace pincer {

using namespace detail;

struct MeanValue::State {
  std::shared_ptr<const Expander> expander;  // Null for a constant.
  Expansion expansion;
};

struct detail::MeanValueAccess {
  using Shared = std::shared_ptr<const Expander>;

  static MeanValue::State& state(MeanValue& x) {
    if (!x.state_) x = Interval();
    return *x.state_;
  }

  static Shared common(const Shared& a, const Shared& b) {
    if (a && b && a != b) throw Error("the operands come from different calls of MeanValue::variables()");
    return a ? a : b;
  }

  static const Expander& or_constant(const Shared& expander) {
    static const Expander without_variables({}, Method::mean_value_chain);
    return expander ? *expander : without_variables;
  }

  static MeanValue apply(Operation f, MeanValue x, MeanValue::State y = MeanValue::State()) {
    MeanValue::State& a = state(x);
    if (y.expander) a.expander = common(a.expander, y.expander);
    guarded([&] { a.expansion = or_constant(a.expander).apply(f, std::move(a.expansion), std::move(y.expansion)); });
    return x;
  }

  static MeanValue select(MeanValue x, MeanValue y, MeanValue z) {
    MeanValue::State& condition = state(x);
    condition.expander = common(condition.expander, common(state(y).expander, state(z).expander));
    guarded([&] {
      condition.expansion =
          or_constant(condition.expander)
              .select(std::move(condition.expansion), std::move(state(y).expansion), std::move(state(z).expansion));
    });
    return x;
  }
};

MeanValue::MeanValue(double value) : MeanValue(Interval(value)) {}
MeanValue::MeanValue(Interval value) : state_(std::make_unique<State>(State{nullptr, Expander::constant(value)})) {}
MeanValue::MeanValue(const MeanValue& other)
    : state_(other.state_ ? std::make_unique<State>(*other.state_) : nullptr) {}
MeanValue::MeanValue(MeanValue&& other) noexcept = default;
MeanValue::~MeanValue() = default;

MeanValue& MeanValue::operator=(MeanValue other) noexcept {
  state_.swap(other.state_);
  return *this;
}

std::vector<MeanValue> MeanValue::variables(const Box& box, Method method) {
  if (method != Method::mean_value && method != Method::mean_value_chain && method != Method::slope) {
    throw Error("MeanValue serves mean-value, mean-value-chain and slope, not " + std::string(to_string(method)));
  }
  return guarded([&] {
    const auto expander = std::make_shared<const Expander>(Region{{box.begin(), box.end()}, box.size()}, method);
    std::vector<MeanValue> variables(box.size());
    for (std::size_t i = 0; i < box.size(); ++i) *variables[i].state_ = {expander, expander->side(i)};
    return variables;
  });
}

Estimate MeanValue::estimate() const {
  if (!state_) return MeanValue().estimate();
  return guarded([this] { return MeanValueAccess::or_constant(state_->expander).estimate(state_->expansion); });
}

Box MeanValue::gradient() const {
  return state_ && state_->expander ? state_->expander->gradient(state_->expansion) : Box();
}

namespace {

MeanValue unary(Op op, MeanValue& x) { return MeanValueAccess::apply({op}, std::move(x)); }
MeanValue binary(Op op, MeanValue& x, MeanValue& y) {
  return MeanValueAccess::apply({op}, std::move(x), std::move(MeanValueAccess::state(y)));
}

struct MeanValueArithmetic {
  std::vector<MeanValue> sides;

  static MeanValue constant(Interval value) { return value; }
  MeanValue side(std::size_t index) { return std::move(sides[index]); }
  static MeanValue apply(Operation f, MeanValue a, MeanValue b) {
    return MeanValueAccess::apply(f, std::move(a), std::move(MeanValueAccess::state(b)));
  }
  static MeanValue select(MeanValue a, MeanValue b, MeanValue c) {
    return MeanValueAccess::select(std::move(a), std::move(b), std::move(c));
  }
};

}  // namespace

std::vector<MeanValue> Function::evaluate(const MeanValue* arguments, std::size_t count) const {
  require_arity(arity(), count);
  MeanValueArithmetic arithmetic{{arguments, arguments + count}};
  for (const auto& parameter : graph_->parameters) arithmetic.sides.emplace_back(parameter->bounds.outer());
  return walk_all(*graph_, arithmetic);
}

MeanValue if_negative(MeanValue condition, MeanValue then, MeanValue otherwise) {
  return MeanValueAccess::select(std::move(condition), std::move(then), std::move(otherwise));
}

MeanValue pow(MeanValue x, double y) {
  const std::optional<Operation> power = integer_power(y);
  return power ? MeanValueAccess::apply(*power, std::move(x)) : pow(std::move(x), MeanValue(y));
}

MeanValue operator-(MeanValue x) { return unary(Op::neg, x); }
MeanValue operator+(MeanValue x, MeanValue y) { return binary(Op::add, x, y); }
MeanValue operator-(MeanValue x, MeanValue y) { return binary(Op::sub, x, y); }
MeanValue operator*(MeanValue x, MeanValue y) { return binary(Op::mul, x, y); }
MeanValue operator/(MeanValue x, MeanValue y) { return binary(Op::div, x, y); }
MeanValue pow(MeanValue x, MeanValue y) { return binary(Op::pow, x, y); }
MeanValue atan2(MeanValue y, MeanValue x) { return binary(Op::atan2, y, x); }
MeanValue hypot(MeanValue x, MeanValue y) { return binary(Op::hypot, x, y); }
MeanValue min(MeanValue x, MeanValue y) { return binary(Op::min, x, y); }
MeanValue max(MeanValue x, MeanValue y) { return binary(Op::max, x, y); }
MeanValue sqr(MeanValue x) { return unary(Op::sqr, x); }
#define PINCER_DEFINE(name, ...) \
  MeanValue name(MeanValue x) { return unary(Op::name, x); }
PINCER_UNARY_FUNCTIONS(PINCER_DEFINE)
#undef PINCER_DEFINE
#define PINCER_DEFINE(name, ...)                                    \
  MeanValue name(int order, MeanValue x) {                          \
    require_order(Op::name, order);                                 \
    return MeanValueAccess::apply({Op::name, order}, std::move(x)); \
  }
PINCER_FUNCTIONS_OF_ORDER(PINCER_DEFINE)
#undef PINCER_DEFINE

}  // namespace pincer
