// A function as text that Function::parse reads back. A value that is used twice gets a name, so the text is as long as
// the graph.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ostream>
#include <unordered_set>

#include "formats/terms.hpp"

namespace pincer {

using namespace detail;

namespace {

enum class Precedence { sum, product, power, atom };

struct Printed {
  std::string text;
  Precedence precedence = Precedence::atom;
  int depth = 0;  // Of brackets.
};

// The shortest decimal whose enclosure is `enclosure`, if one of its ends gives that, and else `exact` in hexadecimal.
std::string number_text(Interval enclosure, double exact) {
  if (std::isinf(exact)) return exact < 0 ? "-inf" : "inf";
  std::string shortest;
  for (const double end : {enclosure.lo(), enclosure.hi()}) {
    const std::string decimal = fmt::format("{}", end + 0.0);
    const bool fits = std::isfinite(end) && Interval::parse(decimal) == enclosure;
    if (fits && (shortest.empty() || decimal.size() < shortest.size())) shortest = decimal;
  }
  return shortest.empty() ? fmt::format("{:a}", exact) : shortest;
}

Printed signed_number(std::string text) {
  const bool has_sign = text.starts_with('-') || text.starts_with('+');
  return {std::move(text), has_sign ? Precedence::sum : Precedence::atom};
}

// Each interval that is written is an unknown of its own, so the printer writes it once.
Printed unknown_within(const Bounds& bounds) {
  return {"[" + number_text(bounds.lower(), bounds.outer().lo()) + ", " +
              number_text(bounds.upper(), bounds.outer().hi()) + "]",
          Precedence::atom, 1};
}

Printed bracketed_below(Precedence least, Printed x) {
  return x.precedence >= least ? std::move(x) : Printed{"(" + x.text + ")", Precedence::atom, x.depth + 1};
}

Printed infix(Printed x, std::string_view symbol, Printed y, Precedence precedence) {
  x = bracketed_below(precedence, std::move(x));
  y = bracketed_below(precedence == Precedence::sum ? Precedence::product : Precedence::power, std::move(y));
  x.text.append(symbol).append(y.text);
  return {std::move(x.text), precedence, std::max(x.depth, y.depth)};
}

Printed call_text(std::string_view name, const std::vector<Printed>& arguments) {
  Printed call{std::string(name) + "("};
  for (const Printed& argument : arguments) {
    call.text.append(argument.text).append(&argument == &arguments.back() ? ")" : ", ");
    call.depth = std::max(call.depth, argument.depth + 1);
  }
  return call;
}

Printed raised(Printed base, Printed exponent) {
  // The reader refuses sin^2, even if sin is a variable.
  if (function_named(base.text)) return call_text("pow", {base, exponent});
  return infix(bracketed_below(Precedence::atom, std::move(base)), "^",
               bracketed_below(Precedence::atom, std::move(exponent)), Precedence::power);
}

bool is_readable_name(const std::string& name) {
  try {
    const Token token = Lexer(name, Dialect::formula).next();
    return token.symbol == detail::Symbol::name && token.text == name;
  } catch (const Error&) {
    return false;
  }
}

class Printer {
 public:
  Printer(const Graph& graph, const std::vector<std::string>& variables)
      : graph_(graph), variables_(variables), uses_(graph.nodes.size()), printed_(graph.nodes.size()) {
    for (const std::string& name : variables) reserve(name);
    for (const auto& parameter : graph.parameters) {
      if (!parameter->name.empty()) reserve(parameter->name);
    }
    for (const Node& node : graph.nodes) {
      for (int k = 0; k < operand_count(node.origin()); ++k)
        uses_[node.operands[k]] += is_nearly_whole_power(node) ? 2 : 1;
    }
    for (const NodeId output : graph.outputs) ++uses_[output];
  }

  std::string run() {
    constexpr int max_depth = 20;  // Far below the reader's limit on nesting, and about what a person can follow.
    std::string text;
    for (NodeId id = 0; id < printed_.size(); ++id) {
      Printed x = print(graph_.nodes[id]);
      if (x.depth > max_depth || (uses_[id] > 1 && !may_be_repeated(graph_.nodes[id]))) {
        const std::string name = new_name();
        text.append("let ").append(name).append(" = ").append(x.text).append("; ");
        x = {name};
      }
      printed_[id] = std::move(x);
    }
    for (const NodeId output : graph_.outputs) text.append(take(output).text).append("; ");
    text.resize(text.size() - 2);
    return text;
  }

 private:
  void reserve(const std::string& name) {
    if (!is_readable_name(name)) throw Error(in_quotes(name) + " cannot be printed, as it is not a name in a formula");
    if (!names_.insert(name).second) throw Error(in_quotes(name) + " is declared twice");
  }

  std::string new_name() {
    std::string name;
    while (name.empty() || names_.contains(name)) name = fmt::format("t{}", ++definitions_);
    return name;
  }

  bool may_be_repeated(const Node& node) const {
    if (node.op == Op::parameter) return !graph_.parameters[node.index]->name.empty();
    if (node.origin() != Op::constant) return node.op == Op::variable;
    const Constant& constant = graph_.constants[node.index];
    return constant.value.is_point() || !constant.literal.empty();
  }

  // A real power whose constant exponent the reader might take for an integer.
  bool is_nearly_whole_power(const Node& node) const {
    if (node.origin() != Op::pow || node.exponent != Builder::real_power.exponent) return false;
    const Node& exponent = graph_.nodes[node.operands[1]];
    if (exponent.op != Op::constant) return false;
    const Interval value = graph_.constants[exponent.index].value;
    return std::ceil(value.lo()) <= value.hi();
  }

  Printed take(NodeId id) { return --uses_[id] == 0 ? std::move(printed_[id]) : printed_[id]; }

  Printed print_leaf(const Node& node) const {
    if (node.op == Op::variable) return {variables_[node.index]};
    if (node.op == Op::parameter) {
      const Parameter& parameter = *graph_.parameters[node.index];
      return parameter.name.empty() ? unknown_within(parameter.bounds) : Printed{parameter.name};
    }
    const auto& [value, literal] = graph_.constants[node.index];
    if (literal == "pi" && names_.contains("pi")) return {"acos(-1)", Precedence::atom, 1};
    if (!literal.empty()) return signed_number(literal);
    return value.is_point() ? signed_number(number_text(value, value.lo())) : unknown_within(value);
  }

  Printed print(const Node& node) {
    const Op op = node.origin();
    if (operand_count(op) == 0) return print_leaf(node);
    std::vector<Printed> operands;
    operands.reserve(operand_count(op));
    for (int k = 0; k < operand_count(op); ++k) operands.push_back(take(node.operands[k]));
    Printed &x = operands.front(), &y = operands.back();
    if (is_nearly_whole_power(node)) {
      return {fmt::format("if({0} = 0, 0*log({1}), exp(({1})*log({0})))", x.text, y.text), Precedence::atom, 4};
    }
    // A long sum or product needs no brackets on the left.
    const Precedence chain = op == Op::add || op == Op::sub ? Precedence::sum : Precedence::product;
    if ((op == Op::add || op == Op::mul) && y.precedence == chain && x.precedence != chain) std::swap(x, y);
    switch (op) {
      case Op::add: return infix(std::move(x), " + ", std::move(y), chain);
      case Op::sub: return infix(std::move(x), " - ", std::move(y), chain);
      case Op::mul: return infix(std::move(x), "*", std::move(y), chain);
      case Op::div: return infix(std::move(x), "/", std::move(y), chain);
      case Op::neg: return infix({}, "-", bracketed_below(Precedence::power, std::move(x)), Precedence::sum);
      case Op::sqr: return raised(std::move(x), {"2"});
      case Op::recip: return raised(std::move(x), signed_number("-1"));
      case Op::pown: return raised(std::move(x), signed_number(std::to_string(node.exponent)));
      case Op::pow: return raised(std::move(x), std::move(y));
      case Op::select: x.text += " < 0"; return call_text("if", operands);
      default: break;
    }
    if (has_order(op)) x.text.insert(0, std::to_string(node.exponent) + ", ");
    const auto named = std::ranges::find(named_functions(), op, &NamedFunction::op);
    if (named == named_functions().end()) throw Error("a generalised derivative cannot be printed");
    return call_text(named->name, operands);
  }

  const Graph& graph_;
  const std::vector<std::string>& variables_;
  std::vector<std::uint32_t> uses_;  // Those still to come.
  std::vector<Printed> printed_;
  std::unordered_set<std::string> names_;
  std::size_t definitions_ = 0;
};

}  // namespace

std::string to_string(const Function& f, const std::vector<std::string>& variables) {
  std::vector<std::string> names = variables;
  for (std::size_t j = 0; variables.empty() && j < f.arity(); ++j) names.push_back(fmt::format("x{}", j));
  require_arity(f.arity(), names.size());
  return guarded([&] { return Printer(FunctionAccess::graph(f), names).run(); });
}

std::ostream& operator<<(std::ostream& stream, const Function& f) { return stream << to_string(f); }

}  // namespace pincer
