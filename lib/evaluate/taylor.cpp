// The public type of Taylor forms.
#include "pincer/taylor.hpp"

#include "evaluate/taylor_frame.hpp"
#include "evaluate/walk.hpp"
#include "interval/discrete.hpp"
#include "rounding/environment.hpp"
#include "special/ranges.hpp"

namespace pincer {

using namespace detail;

Taylor TaylorAccess::make(std::shared_ptr<TaylorFrame> frame, TaylorValue value) {
  return Taylor(std::make_shared<State>(State{std::move(frame), std::move(value)}));
}

Taylor::State& TaylorAccess::state(const Taylor& x) {
  thread_local State zero;
  return x.state_ ? *x.state_ : zero;
}

TaylorValue TaylorAccess::release(Taylor& x) {
  TaylorValue& value = state(x).value;
  if (x.state_.use_count() == 1) return std::move(value);
  TaylorArithmetic::share(value);
  return value;
}

void TaylorAccess::share_frame(std::shared_ptr<TaylorFrame>& frame, const Taylor& x) {
  const std::shared_ptr<TaylorFrame>& own = state(x).frame;
  if (!own || own == frame) return;
  if (frame) throw Error("the operands come from different calls of Taylor::variables()");
  frame = own;
}

TaylorFrame& TaylorAccess::or_empty(const std::shared_ptr<TaylorFrame>& frame) {
  if (frame) return *frame;
  thread_local TaylorFrame without_variables({}, 1);
  return without_variables;
}

namespace {

struct TaylorWalk {
  std::vector<Taylor> sides;

  static Taylor constant(Interval value) { return value; }
  Taylor side(std::size_t index) { return std::move(sides[index]); }

  static Taylor apply(Operation f, Taylor a, Taylor b) {
    std::shared_ptr<TaylorFrame> frame = TaylorAccess::state(a).frame;
    TaylorAccess::share_frame(frame, b);
    if (f.op == Op::mul && &TaylorAccess::state(a) == &TaylorAccess::state(b) && frame) {
      f.op = Op::sqr;
      b = Taylor();
    }
    TaylorValue value = guarded([&] {
      TaylorValue first = TaylorAccess::release(a);
      return TaylorAccess::or_empty(frame).arithmetic().apply(f, std::move(first), TaylorAccess::release(b));
    });
    return TaylorAccess::make(std::move(frame), std::move(value));
  }

  static Taylor select(Taylor a, Taylor b, Taylor c) {
    std::shared_ptr<TaylorFrame> frame;
    for (const Taylor* x : {&a, &b, &c}) TaylorAccess::share_frame(frame, *x);
    TaylorValue value = guarded([&] {
      std::array values{TaylorAccess::release(a), TaylorAccess::release(b), TaylorAccess::release(c)};
      return TaylorAccess::or_empty(frame).arithmetic().select(std::move(values[0]), std::move(values[1]),
                                                               std::move(values[2]));
    });
    return TaylorAccess::make(std::move(frame), std::move(value));
  }
};

std::vector<Taylor> taylor_sides(Region region, int order) {
  require_taylor_order(order);
  return guarded([&] {
    const auto frame = std::make_shared<TaylorFrame>(std::move(region), order);
    std::vector<Taylor> sides;
    sides.reserve(frame->region().sides.size());
    for (std::size_t i = 0; i < frame->region().sides.size(); ++i)
      sides.push_back(TaylorAccess::make(frame, frame->side(i)));
    return sides;
  });
}

Taylor taylor_of(Operation f, Taylor& x, Taylor y = {}) { return TaylorWalk::apply(f, std::move(x), std::move(y)); }

}  // namespace

std::vector<Taylor> Function::evaluate(const Taylor* arguments, std::size_t count) const {
  require_arity(arity(), count);
  TaylorWalk arithmetic{{arguments, arguments + count}};
  for (const auto& parameter : graph_->parameters)
    arithmetic.sides.push_back(Taylor::parameter(parameter->bounds.outer()));
  return walk_all(*graph_, arithmetic);
}

Taylor::Taylor(Interval value) {
  if (value == Interval()) return;
  *this = TaylorAccess::make(nullptr, guarded([&] { return TaylorArithmetic::constant(value); }));
}

std::vector<Taylor> Taylor::variables(const Box& box, int order) {
  return taylor_sides({{box.begin(), box.end()}, box.size()}, order);
}

std::vector<Taylor> Taylor::variables(std::span<const Bounds> box, int order) {
  for (const Bounds& bounds : box) require_continuous(bounds, "a Taylor form");
  return taylor_sides({{box.begin(), box.end()}, box.size()}, order);
}

Taylor Taylor::parameter(Interval range) {
  if (range.is_empty()) throw Error("a parameter cannot have an empty range");
  Taylor x = range;
  guarded([&] { name_error(TaylorAccess::state(x).value.form); });
  return x;
}

int Taylor::order() const {
  return TaylorAccess::or_empty(TaylorAccess::state(*this).frame).arithmetic().monomials().order();
}

Estimate Taylor::estimate() const {
  State& x = TaylorAccess::state(*this);
  return guarded([&] { return TaylorAccess::or_empty(x.frame).ends(x.value).estimate; });
}

Corners Taylor::witnesses() const {
  State& x = TaylorAccess::state(*this);
  return guarded([&] { return TaylorAccess::or_empty(x.frame).ends(x.value).witnesses; });
}

bool Taylor::is_continuous() const {
  return TaylorAccess::state(*this).value.whole.regularity >= Regularity::continuous;
}

std::vector<TaylorTerm> Taylor::polynomial() const {
  State& x = TaylorAccess::state(*this);
  return guarded([&] {
    settle(x.value.form);
    std::vector<TaylorTerm> terms;
    if (x.value.form.centre != 0) terms.push_back({{}, x.value.form.centre});
    for (const auto& [key, coefficient] : x.value.form.terms) {
      if (is_error_symbol(key)) break;
      const Monomials::Factors factors = x.frame->arithmetic().monomials().factors(key);
      terms.push_back({{factors.symbols.begin(), factors.symbols.begin() + factors.degree}, coefficient});
    }
    return terms;
  });
}

double Taylor::remainder() const {
  TaylorForm& form = TaylorAccess::state(*this).value.form;
  return guarded([&] {
    settle(form);
    return total_error(form);
  });
}

Interval Taylor::at(const Box& part) const {
  State& x = TaylorAccess::state(*this);
  if (!x.frame) return outer();
  require_arity(x.frame->region().variables, part.size());
  return guarded([&] { return x.frame->value_on(x.value, part); });
}

Taylor if_negative(Taylor condition, Taylor then, Taylor otherwise) {
  return TaylorWalk::select(std::move(condition), std::move(then), std::move(otherwise));
}

Taylor pow(Taylor x, double y) {
  const std::optional<Operation> power = integer_power(y);
  return power ? taylor_of(*power, x) : taylor_of({Op::pow}, x, y);
}

Taylor operator-(Taylor x) { return taylor_of({Op::neg}, x); }
Taylor operator+(Taylor x, Taylor y) { return taylor_of({Op::add}, x, std::move(y)); }
Taylor operator-(Taylor x, Taylor y) { return taylor_of({Op::sub}, x, std::move(y)); }
Taylor operator*(Taylor x, Taylor y) { return taylor_of({Op::mul}, x, std::move(y)); }
Taylor operator/(Taylor x, Taylor y) { return taylor_of({Op::div}, x, std::move(y)); }
Taylor pow(Taylor x, Taylor y) { return taylor_of({Op::pow}, x, std::move(y)); }
Taylor atan2(Taylor y, Taylor x) { return taylor_of({Op::atan2}, y, std::move(x)); }
Taylor hypot(Taylor x, Taylor y) { return taylor_of({Op::hypot}, x, std::move(y)); }
Taylor min(Taylor x, Taylor y) { return taylor_of({Op::min}, x, std::move(y)); }
Taylor max(Taylor x, Taylor y) { return taylor_of({Op::max}, x, std::move(y)); }
Taylor sqr(Taylor x) { return taylor_of({Op::sqr}, x); }
#define PINCER_DEFINE(name, ...) \
  Taylor name(Taylor x) { return taylor_of({Op::name}, x); }
PINCER_UNARY_FUNCTIONS(PINCER_DEFINE)
#undef PINCER_DEFINE
#define PINCER_DEFINE(name, ...)            \
  Taylor name(int order, Taylor x) {        \
    require_order(Op::name, order);         \
    return taylor_of({Op::name, order}, x); \
  }
PINCER_FUNCTIONS_OF_ORDER(PINCER_DEFINE)
#undef PINCER_DEFINE

}  // namespace pincer
