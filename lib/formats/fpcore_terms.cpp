#include "formats/fpcore_terms.hpp"

#include <algorithm>

#include "formats/encoding.hpp"

namespace pincer::detail {
namespace {

void require_count(const Datum& list, std::size_t least, bool or_more = false) {
  const std::size_t count = list.items.size() - 1;
  if (count == least || (or_more && count > least)) return;
  fail(list.at, "{} takes {}{} operand{}, not {}",
       {in_quotes(list.items[0].text), or_more ? "at least " : "", std::to_string(least), least == 1 ? "" : "s",
        std::to_string(count)});
}

// Before the operands are read, which for these are not expressions.
void refuse_unsupported(const std::string& head, const Datum& list) {
  static constexpr std::string_view loops[] = {"while", "while*", "for", "for*", "tensor", "tensor*"};
  static constexpr std::string_view others[] = {"array",    "dim",       "size",     "ref",   "lgamma",
                                                "tgamma",   "remainder", "isnan",    "isinf", "isfinite",
                                                "isnormal", "signbit",   "nearbyint"};
  if (head.empty()) fail(list.at, "expected an operation after the bracket");
  if (std::ranges::count(loops, head) > 0) fail(list.at, "a loop ({}) is not supported", {in_quotes(head)});
  if (std::ranges::count(others, head) > 0) fail(list.at, "{} is not supported", {in_quotes(head)});
}

[[noreturn]] void refuse_operation(const Datum& list) {
  std::vector<std::string_view> names;
  for (const NamedFunction& function : named_functions()) names.push_back(function.name);
  fail(list.at, "unknown operation {}{}", {in_quotes(list.items[0].text), suggestion(list.items[0].text, names)});
}

}  // namespace

std::optional<Symbol> fpcore_relation(std::string_view head) {
  if (head == "<") return Symbol::less;
  if (head == "<=") return Symbol::less_equal;
  if (head == ">") return Symbol::greater;
  if (head == ">=") return Symbol::greater_equal;
  if (head == "==") return Symbol::equal;
  if (head == "!=") return Symbol::not_equal;
  return std::nullopt;
}

const Datum& without_annotation(const Datum& datum) {
  const Datum* bare = &datum;
  while (bare->is_list() && bare->head() == "!") {
    for (std::size_t i = 1; i == 1 || i < bare->items.size(); i += 2) {
      if (bare->items.size() % 2 != 0 || (i + 1 < bare->items.size() && !bare->items[i].text.starts_with(':'))) {
        fail(bare->at, "expected (! :property value ... expression); an argument with dimensions is not supported");
      }
    }
    bare = &bare->items.back();
  }
  return *bare;
}

void FpcoreTerms::declare(const Datum& argument) {
  const Datum& name = without_annotation(argument);
  if (!name.is_atom()) fail(name.at, "an argument with dimensions (a tensor) is not supported");
  terms_.move_to(name.at);
  if (literal(name.text)) fail(name.at, "expected the name of an argument");
  if (names_.contains(name.text)) fail(name.at, "{} is declared twice", {in_quotes(name.text)});
  names_[name.text].emplace_back(terms_.variable(std::string(name.text)));
}

NodeId FpcoreTerms::number(const Datum& datum) {
  const Value result = value(datum);
  if (!std::holds_alternative<NodeId>(result)) fail(datum.at, "expected a number, but this is a condition");
  return std::get<NodeId>(result);
}

Condition FpcoreTerms::condition(const Datum& datum) {
  const Value result = value(datum);
  if (!std::holds_alternative<Condition>(result)) fail(datum.at, "expected a condition, but this is a number");
  return std::get<Condition>(result);
}

void FpcoreTerms::within(const Datum& let, const std::function<void(const Datum&)>& body) {
  if (let.items.size() != 3 || !let.items[1].is_list()) fail(let.at, "expected (let ([name value] ...) body)");
  const bool is_sequential = let.head() == "let*";
  const std::vector<Datum>& bindings = let.items[1].items;
  std::vector<Value> values;
  for (const Datum& binding : bindings) {
    if (binding.items.size() != 2 || !binding.items[0].is_atom()) fail(binding.at, "expected [name value]");
    values.push_back(value(binding.items[1]));
    if (is_sequential) names_[binding.items[0].text].push_back(values.back());
  }
  for (std::size_t i = 0; !is_sequential && i < bindings.size(); ++i)
    names_[bindings[i].items[0].text].push_back(values[i]);
  body(let.items[2]);
  for (const Datum& binding : bindings) names_[binding.items[0].text].pop_back();
}

FpcoreTerms::Value FpcoreTerms::value(const Datum& datum) {
  const Datum& bare = without_annotation(datum);
  if (!bare.is_list()) return atom(bare);
  const std::string head = bare.head();
  refuse_unsupported(head, bare);
  if (head == "let" || head == "let*") {
    Value result;
    within(bare, [&](const Datum& body) { result = value(body); });
    return result;
  }
  if (head == "if") return branch(bare);
  if (head == "and" || head == "or" || head == "not") return logic(head, bare);
  if (const std::optional<Symbol> relation = fpcore_relation(head)) return comparison(*relation, bare);
  return operation(head, bare, operands(bare));
}

std::vector<NodeId> FpcoreTerms::operands(const Datum& datum) {
  std::vector<NodeId> nodes;
  for (const Datum& item : std::span(datum.items).subspan(1)) nodes.push_back(number(item));
  terms_.move_to(datum.at);
  return nodes;
}

FpcoreTerms::Value FpcoreTerms::atom(const Datum& datum) {
  terms_.move_to(datum.at);
  if (!datum.is_atom()) fail(datum.at, "expected a value, but this is a string");
  if (const std::optional<NodeId> node = literal(datum.text)) return *node;
  if (const auto known = names_.find(datum.text); known != names_.end() && !known->second.empty())
    return known->second.back();
  const std::string lower = lower_case(datum.text);
  if (lower == "true" || lower == "false") return Condition{terms_.number(lower == "true" ? -1 : 1), true};
  if (const std::optional<NodeId> node = named_constant(lower)) return *node;
  if (lower == "nan" || lower == "infinity") fail(datum.at, "{} is not a real number", {in_quotes(datum.text)});
  fail(datum.at, "{} is neither a number nor a declared name", {in_quotes(datum.text)});
}

// A signed decimal, hexadecimal or rational number.
std::optional<NodeId> FpcoreTerms::literal(std::string_view text) {
  const bool is_negative = text.starts_with('-') || text.starts_with("−");
  text.remove_prefix(text.starts_with("−") ? 3 : is_negative || text.starts_with('+') ? 1 : 0);
  const std::size_t slash = text.find('/');
  const auto is_number = [](std::string_view part) { return !part.empty() && number_length(part) == part.size(); };
  const bool is_ratio = slash != std::string_view::npos;
  if (!is_number(text.substr(0, slash)) || (is_ratio && !is_number(text.substr(slash + 1)))) return std::nullopt;
  NodeId node = terms_.literal(text.substr(0, slash));
  if (is_ratio) node = terms_.apply(Op::div, node, terms_.literal(text.substr(slash + 1)));
  return is_negative ? terms_.apply(Op::neg, node) : node;
}

std::optional<NodeId> FpcoreTerms::named_constant(std::string_view name) {
  const auto of = [this](Op op, double x) { return terms_.apply(op, terms_.number(x)); };
  const auto over = [this](double x, NodeId y) { return terms_.apply(Op::div, terms_.number(x), y); };
  if (name == "e") return of(Op::exp, 1);
  if (name == "ln2") return of(Op::log, 2);
  if (name == "ln10") return of(Op::log, 10);
  if (name == "log2e") return over(1, of(Op::log, 2));
  if (name == "log10e") return over(1, of(Op::log, 10));
  if (name == "sqrt2") return of(Op::sqrt, 2);
  if (name == "sqrt1_2") return of(Op::sqrt, 0.5);
  if (name == "pi") return terms_.pi();
  if (name == "pi_2" || name == "pi_4")
    return terms_.apply(Op::div, terms_.pi(), terms_.number(name == "pi_2" ? 2 : 4));
  if (name == "m_1_pi" || name == "m_2_pi") return over(name == "m_1_pi" ? 1 : 2, terms_.pi());
  if (name == "m_2_sqrtpi") return over(2, terms_.apply(Op::sqrt, terms_.pi()));
  return std::nullopt;
}

FpcoreTerms::Value FpcoreTerms::branch(const Datum& datum) {
  require_count(datum, 3);
  const Condition test = condition(datum.items[1]);
  const Value then = value(datum.items[2]);
  if (const NodeId* node = std::get_if<NodeId>(&then)) return terms_.choose(test, *node, number(datum.items[3]));
  const auto strict = [this](Condition c) { return terms_.choose(c, terms_.number(-1), terms_.number(1)); };
  const NodeId if_true = strict(std::get<Condition>(then));
  return Condition{terms_.choose(test, if_true, strict(condition(datum.items[3]))), true};
}

Condition FpcoreTerms::logic(std::string_view head, const Datum& datum) {
  if (head == "not") {
    require_count(datum, 1);
    return terms_.negation(condition(datum.items[1]));
  }
  Condition result{terms_.number(head == "and" ? -1 : 1), true};
  for (const Datum& item : std::span(datum.items).subspan(1)) {
    const Condition next = condition(item);
    result = head == "and" ? terms_.both(result, next) : terms_.either(result, next);
  }
  return result;
}

// != relates every pair of operands, the others only neighbours.
Condition FpcoreTerms::comparison(Symbol relation, const Datum& datum) {
  require_count(datum, 2, true);
  const std::vector<NodeId> x = operands(datum);
  if (relation == Symbol::not_equal) terms_.spend(2 * x.size() * x.size());
  Condition result{terms_.number(-1), true};
  for (std::size_t j = 1; j < x.size(); ++j) {
    for (std::size_t i = relation == Symbol::not_equal ? 0 : j - 1; i < j; ++i) {
      result = terms_.both(result, terms_.compare(x[i], relation, x[j]));
    }
  }
  return result;
}

NodeId FpcoreTerms::operation(const std::string& head, const Datum& datum, std::span<const NodeId> x) {
  const auto is = [&](std::string_view name, std::size_t count) {
    if (head == name) require_count(datum, count);
    return head == name;
  };
  Terms& t = terms_;
  // sign(a)·floor(|a| + shift)
  const auto to_integer = [&t](NodeId a, double shift) {
    return t.apply(Op::mul, t.apply(Op::sign, a),
                   t.apply(Op::floor, t.apply(Op::add, t.apply(Op::abs, a), t.number(shift))));
  };
  const bool is_minus = head == "-" || head == "−";
  if (is_minus && x.size() == 1) return t.apply(Op::neg, x[0]);
  if (is_minus || head == "+" || head == "*" || head == "/") {
    require_count(datum, head == "+" ? 1 : 2, true);
    const Op op = is_minus ? Op::sub : head == "+" ? Op::add : head == "*" ? Op::mul : Op::div;
    NodeId result = x[0];
    for (const NodeId next : x.subspan(1)) result = t.apply(op, result, next);
    return result;
  }
  if (is("cast", 1)) return x[0];
  if (is("fma", 3)) return t.apply(Op::add, t.apply(Op::mul, x[0], x[1]), x[2]);
  if (is("digits", 3)) return t.apply(Op::mul, x[0], t.apply(Op::pow, x[2], x[1]));
  if (is("fdim", 2)) return t.apply(Op::max, t.apply(Op::sub, x[0], x[1]), t.number(0));
  if (is("trunc", 1)) return to_integer(x[0], 0);
  if (is("round", 1)) return to_integer(x[0], 0.5);
  if (is("fmod", 2)) return t.apply(Op::sub, x[0], t.apply(Op::mul, x[1], to_integer(t.apply(Op::div, x[0], x[1]), 0)));
  if (is("copysign", 2))
    return t.apply(Op::select, x[1], t.apply(Op::neg, t.apply(Op::abs, x[0])), t.apply(Op::abs, x[0]));
  const std::optional<Op> op = function_named(head);
  if (!op) refuse_operation(datum);
  require_count(datum, operand_count(*op));
  return t.apply(*op, x.front(), x.back());
}

}  // namespace pincer::detail
