// The traced number type.
#include <algorithm>
#include <array>

#include "expression/builder.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"
#include "special/ranges.hpp"

namespace pincer {

using namespace detail;

Expression::Expression(double value) : value_(Interval(value).lo()) {}

Expression::Expression(std::shared_ptr<Builder> builder, std::uint32_t node)
    : builder_(std::move(builder)), node_(node) {}

Expression::Expression(Interval value) : builder_(std::make_shared<Builder>()) {
  // What is wider than rounding explains is a parameter, which searches may subdivide.
  const bool is_thin = guarded([value] { return value.hi() <= next_up(next_up(value.lo())); });
  node_ = is_thin ? builder_->enclosed(value) : builder_->parameter(std::make_shared<Parameter>(Parameter{{}, value}));
}

Expression::Expression(const Parameter& parameter)
    : builder_(std::make_shared<Builder>()), node_(builder_->parameter(std::make_shared<Parameter>(parameter))) {}

Expression Expression::parse(std::string_view number) {
  if (number.find('[') != std::string_view::npos) throw Error("'" + std::string(number) + "' is not a number");
  auto builder = std::make_shared<Builder>();
  const NodeId node = builder->literal(number);
  return {std::move(builder), node};
}

Expression Expression::pi() { return parse("pi"); }

Expression FunctionAccess::expression(std::shared_ptr<Builder> builder, NodeId node) {
  return {std::move(builder), node};
}

NodeId FunctionAccess::node_in(Builder& builder, const Expression& x) {
  if (!x.builder_) return builder.number(x.value_);
  if (x.builder_.get() == &builder) return x.node_;
  const Graph graph = x.builder_->finish(0, {&x.node_, 1});
  if (std::any_of(graph.nodes.begin(), graph.nodes.end(), [](const Node& node) { return node.op == Op::variable; })) {
    throw Error("an expression of one trace was used in another");
  }
  return builder.insert(graph).front();
}

std::shared_ptr<Builder> FunctionAccess::builder_for(std::span<const Expression> operands) {
  const auto rank = [](const Expression& x) {
    return x.builder_ ? std::pair(x.builder_->has_variables(), x.builder_->size()) : std::pair(false, std::size_t{0});
  };
  const auto best = std::max_element(operands.begin(), operands.end(),
                                     [&](const Expression& x, const Expression& y) { return rank(x) < rank(y); });
  return best != operands.end() && best->builder_ ? best->builder_ : std::make_shared<Builder>();
}

Expression FunctionAccess::apply(Operation f, std::span<const Expression> operands) {
  std::shared_ptr<Builder> builder = builder_for(operands);
  std::array<NodeId, 3> nodes{};
  for (std::size_t k = 0; k < operands.size(); ++k) nodes[k] = node_in(*builder, operands[k]);
  const NodeId node = builder->apply(f, nodes[0], nodes[1], nodes[2]);
  return {std::move(builder), node};
}

namespace {

Expression traced(Op op, std::initializer_list<Expression> operands) { return FunctionAccess::apply({op}, operands); }

}  // namespace

Expression if_negative(const Expression& condition, const Expression& then, const Expression& otherwise) {
  return traced(Op::select, {condition, then, otherwise});
}

Expression operator-(const Expression& x) { return traced(Op::neg, {x}); }
Expression atan2(const Expression& y, const Expression& x) { return traced(Op::atan2, {y, x}); }
Expression operator+(const Expression& x, const Expression& y) { return traced(Op::add, {x, y}); }
Expression operator-(const Expression& x, const Expression& y) { return traced(Op::sub, {x, y}); }
Expression operator*(const Expression& x, const Expression& y) { return traced(Op::mul, {x, y}); }
Expression operator/(const Expression& x, const Expression& y) { return traced(Op::div, {x, y}); }
Expression pow(const Expression& x, const Expression& y) { return traced(Op::pow, {x, y}); }
Expression hypot(const Expression& x, const Expression& y) { return traced(Op::hypot, {x, y}); }
Expression min(const Expression& x, const Expression& y) { return traced(Op::min, {x, y}); }
Expression max(const Expression& x, const Expression& y) { return traced(Op::max, {x, y}); }
Expression sqr(const Expression& x) { return traced(Op::sqr, {x}); }
#define PINCER_DEFINE(name, ...) \
  Expression name(const Expression& x) { return traced(Op::name, {x}); }
PINCER_UNARY_FUNCTIONS(PINCER_DEFINE)
#undef PINCER_DEFINE
#define PINCER_DEFINE(name, ...)                              \
  Expression name(int order, const Expression& x) {           \
    require_order(Op::name, order);                           \
    return FunctionAccess::apply({Op::name, order}, {&x, 1}); \
  }
PINCER_FUNCTIONS_OF_ORDER(PINCER_DEFINE)
#undef PINCER_DEFINE

}  // namespace pincer
