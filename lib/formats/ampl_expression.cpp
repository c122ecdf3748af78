#include "formats/ampl_expression.hpp"

#include <algorithm>
#include <cmath>

#include "formats/composed.hpp"

namespace pincer::detail {
namespace {

constexpr int listed = -1;  // The number of operands follows.

struct Opcode {
  int code;
  std::string_view name;  // That of a function, unless a case below has it.
  int operands;           // Zero if it is not supported.
};

// clang-format off
constexpr Opcode opcodes[] = {
    {0, "+", 2}, {1, "-", 2}, {2, "*", 2}, {3, "/", 2}, {4, "fmod", 2}, {5, "^", 2}, {6, "fdim", 2},
    {11, "min", listed}, {12, "max", listed}, {13, "floor", 1}, {14, "ceil", 1}, {15, "abs", 1}, {16, "-", 1},
    {20, "or", 2}, {21, "and", 2}, {22, "<", 2}, {23, "<=", 2}, {24, "=", 2}, {28, ">=", 2}, {29, ">", 2}, {30, "!=", 2},
    {34, "not", 1}, {35, "if", 3}, {37, "tanh", 1}, {38, "tan", 1}, {39, "sqrt", 1}, {40, "sinh", 1}, {41, "sin", 1},
    {42, "log10", 1}, {43, "log", 1}, {44, "exp", 1}, {45, "cosh", 1}, {46, "cos", 1}, {47, "atanh", 1},
    {48, "atan2", 2}, {49, "atan", 1}, {50, "asinh", 1}, {51, "asin", 1}, {52, "acosh", 1}, {53, "acos", 1},
    {54, "+", listed}, {55, "div", 2}, {56, "precision", 0}, {57, "round", 0}, {58, "trunc", 0}, {59, "count", 0},
    {60, "numberof", 0}, {61, "numberof", 0}, {62, "atleast", 0}, {63, "atmost", 0}, {64, "piecewise-linear term", 0},
    {65, "symbolic if", 0}, {66, "exactly", 0}, {67, "!atleast", 0}, {68, "!atmost", 0}, {69, "!exactly", 0},
    {70, "and", listed}, {71, "or", listed}, {72, "==>", 0}, {73, "<==>", 0}, {74, "alldiff", 0}, {75, "!alldiff", 0},
    {76, "^", 2}, {77, "sqr", 1}, {78, "^", 2},
};
constexpr std::pair<std::string_view, Op> ampl_arithmetic[] = {{"+", Op::add}, {"-", Op::sub}, {"*", Op::mul}, {"/", Op::div}};
constexpr std::pair<std::string_view, Symbol> ampl_relations[] = {
    {"<", Symbol::less}, {"<=", Symbol::less_equal}, {"=", Symbol::equal}, {">=", Symbol::greater_equal},
    {">", Symbol::greater}, {"!=", Symbol::not_equal}};
// clang-format on

class AmplExpressionReader {
 public:
  AmplExpressionReader(AmplScanner& scanner, Terms& terms) : scanner_(scanner), terms_(terms) {}

  NodeId read(const std::function<NodeId()>& variable) {
    do {
      const char letter = scanner_.letter();
      if (letter == 'o') {
        open();
      } else {
        values_.push_back({letter == 'v' ? variable() : terms_.number(constant(letter))});
      }
      while (!pending_.empty() && values_.size() == pending_.back().end) close();
    } while (!pending_.empty());
    return number(values_.back());
  }

 private:
  struct Value {
    NodeId node;
    std::optional<bool> is_strict{};  // If it is a condition.
  };
  struct Pending {
    std::string_view name;
    std::size_t first, end;  // Its operands among the values.
  };

  double constant(char letter) {
    if (letter == 'f' || letter == 'h')
      scanner_.refuse(letter == 'f' ? "imported functions are not supported" : "strings are not supported");
    if (letter != 'n' && letter != 's' && letter != 'l') scanner_.refuse("expected an expression");
    const double value = letter == 'n' ? scanner_.real() : static_cast<double>(scanner_.integer(letter == 's' ? 2 : 4));
    if (std::isinf(value)) scanner_.refuse("infinity may stand only as a bound");
    return value;
  }

  void open() {
    const long code = scanner_.integer();
    const Opcode* opcode = std::ranges::find(opcodes, code, &Opcode::code);
    if (opcode == std::end(opcodes)) scanner_.refuse("the operator " + std::to_string(code) + " is not known");
    if (opcode->operands == 0) scanner_.refuse("the operator " + in_quotes(opcode->name) + " is not supported");
    const long count = opcode->operands == listed ? scanner_.integer() : opcode->operands;
    if (count < 1) scanner_.refuse("an operator needs an operand");
    pending_.push_back({opcode->name, values_.size(), values_.size() + count});
  }

  void close() {
    const Pending pending = pending_.back();
    pending_.pop_back();
    const Value result = apply(pending.name, std::span(values_).subspan(pending.first));
    values_.resize(pending.first);
    values_.push_back(result);
  }

  NodeId number(Value x) {
    return x.is_strict ? terms_.choose(condition(x), terms_.number(1), terms_.number(0)) : x.node;
  }
  Proposition condition(Value x) {
    return x.is_strict ? Proposition{x.node, *x.is_strict}
                       : terms_.compare(x.node, Symbol::not_equal, terms_.number(0));
  }
  static Value logical(Proposition x) { return {x.node, x.is_strict}; }

  Value apply(std::string_view name, std::span<const Value> operands) {
    if (name == "not") return logical(terms_.negation(condition(operands[0])));
    if (name == "if") return {terms_.choose(condition(operands[0]), number(operands[1]), number(operands[2]))};
    if (name == "and" || name == "or") {
      Proposition all = condition(operands[0]);
      for (const Value next : operands.subspan(1))
        all = name == "and" ? terms_.both(all, condition(next)) : terms_.either(all, condition(next));
      return logical(all);
    }
    std::vector<NodeId> x;
    for (const Value operand : operands) x.push_back(number(operand));
    for (const auto& [spelling, relation] : ampl_relations) {
      if (name == spelling) return logical(terms_.compare(x[0], relation, x[1]));
    }
    return {calculate(name, x)};
  }

  NodeId calculate(std::string_view name, std::span<const NodeId> x) {
    if (name == "-" && x.size() == 1) return terms_.apply(Op::neg, x[0]);
    if (name == "^") return power_as_in_c(terms_, x[0], x[1]);
    if (name == "div") return terms_.node_of(trunc(terms_.expression(terms_.apply(Op::div, x[0], x[1]))));
    const auto* arithmetic = std::ranges::find(ampl_arithmetic, name, &std::pair<std::string_view, Op>::first);
    const std::optional<Op> op = arithmetic != std::end(ampl_arithmetic) ? arithmetic->second : function_named(name);
    if (!op) return composed_function(name)->apply(terms_, x);
    if (operand_count(*op) == 1) return terms_.apply(*op, x[0]);
    NodeId result = x[0];
    for (const NodeId next : x.subspan(1)) result = terms_.apply(*op, result, next);
    return result;
  }

  AmplScanner& scanner_;
  Terms& terms_;
  std::vector<Value> values_;
  std::vector<Pending> pending_;
};

}  // namespace

NodeId read_ampl_expression(AmplScanner& scanner, Terms& terms, const std::function<NodeId()>& variable) {
  return AmplExpressionReader(scanner, terms).read(variable);
}

}  // namespace pincer::detail
