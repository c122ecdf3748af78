#include "formats/fpcore_terms.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/encoding.hpp"

namespace pincer::detail {
namespace {

// Before the operands are read, which for these are not expressions.
void refuse_unsupported(const std::string& head, const Datum& list) {
  static constexpr std::string_view others[] = {"array", "dim",      "size",     "ref",    "isnan",
                                                "isinf", "isfinite", "isnormal", "signbit"};
  if (head.empty()) fail(list.at, "expected an operation after the bracket");
  if (head == "tensor" || head == "tensor*")
    fail(list.at, "a loop that makes a tensor ({}) is not supported", {in_quotes(head)});
  if (std::ranges::count(others, head) > 0) fail(list.at, "{} is not supported", {in_quotes(head)});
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

bool is_integer_precision(const Datum& datum, bool outside) {
  for (const Datum *layer = &datum, *bare = &without_annotation(datum); layer != bare; layer = &layer->items.back()) {
    for (std::size_t i = 1; i + 1 < layer->items.size(); i += 2) {
      if (lower_case(layer->items[i].text) == ":precision") outside = lower_case(layer->items[i + 1].text) == "integer";
    }
  }
  return outside;
}

void require_operands(const Datum& list, std::size_t least, bool or_more) {
  const std::size_t count = list.items.size() - 1;
  if (count == least || (or_more && count > least)) return;
  fail(list.at, "{} takes {}{} operand{}, not {}",
       {in_quotes(list.items[0].text), or_more ? "at least " : "", std::to_string(least), least == 1 ? "" : "s",
        std::to_string(count)});
}

const FpcoreTerms::Value* FpcoreTerms::find(std::string_view name) const {
  const auto known = frame_.names.find(name);
  return known == frame_.names.end() || known->second.empty() ? nullptr : &known->second.back();
}

int FpcoreTerms::infinite_sign(const Datum& datum) const {
  const Datum& bare = without_annotation(datum);
  if (bare.items.size() == 2 && bare.head() == "-") return -infinite_sign(bare.items[1]);
  return bare.is_atom() && bare.text == "INFINITY" && find(bare.text) == nullptr ? 1 : 0;
}

NodeId FpcoreTerms::number(const Datum& datum) {
  const Value result = value(datum);
  if (!std::holds_alternative<NodeId>(result)) fail(datum.at, "expected a number, but this is a condition");
  return std::get<NodeId>(result);
}

Proposition FpcoreTerms::condition(const Datum& datum) {
  const Value result = value(datum);
  if (!std::holds_alternative<Proposition>(result)) fail(datum.at, "expected a condition, but this is a number");
  return std::get<Proposition>(result);
}

void FpcoreTerms::within(const Datum& let, const std::function<void(const Datum&)>& body) {
  if (let.items.size() != 3 || !let.items[1].is_list()) fail(let.at, "expected (let ([name value] ...) body)");
  const bool is_sequential = let.head() == "let*";
  const std::vector<Datum>& bindings = let.items[1].items;
  std::vector<Value> values;
  for (const Datum& binding : bindings) {
    if (binding.items.size() != 2 || !binding.items[0].is_atom()) fail(binding.at, "expected [name value]");
    values.push_back(value(binding.items[1]));
    if (is_sequential) frame_.names[binding.items[0].text].push_back(values.back());
  }
  for (std::size_t i = 0; !is_sequential && i < bindings.size(); ++i)
    frame_.names[bindings[i].items[0].text].push_back(values[i]);
  body(let.items[2]);
  for (const Datum& binding : bindings) frame_.names[binding.items[0].text].pop_back();
}

FpcoreTerms::Value FpcoreTerms::value(const Datum& datum) {
  const Datum& bare = without_annotation(datum);
  terms_.move_to(bare.at);
  terms_.spend(1 + bare.text.size() / 64);
  const bool outside = std::exchange(frame_.rounds_to_integer, is_integer_precision(datum, frame_.rounds_to_integer));
  const FormatScope scope(terms_, format_of(datum));
  const Value result = bare.is_list() ? list(bare) : atom(bare);
  frame_.rounds_to_integer = outside;
  return result;
}

FpcoreTerms::Value FpcoreTerms::list(const Datum& datum) {
  // Calls can nest lists more deeply than they are written.
  const Nesting nesting(depth_, datum.at);
  if (const Core* core = callee(datum)) return call(*core, datum);
  const std::string head = datum.head();
  refuse_unsupported(head, datum);
  if (head == "let" || head == "let*") {
    Value result;
    within(datum, [&](const Datum& inner) { result = value(inner); });
    return result;
  }
  if (head == "if") return branch(datum);
  if (is_fpcore_loop(head)) return loop(datum);
  if (head == "and" || head == "or" || head == "not") return logic(head, datum);
  if (const std::optional<Symbol> relation = fpcore_relation(head)) return comparison(*relation, datum);
  return rounded(round_as_written(terms_, fpcore_operation(terms_, datum, operands(datum)), head, datum.at), datum);
}

// Other precisions approximate the reals, but rounding to an integer changes the question, unless the value is whole.
NodeId FpcoreTerms::rounded(NodeId id, const Datum& datum) {
  const auto is_whole = [this](NodeId operand) {
    if (terms_.node(operand).op != Op::constant) return integers_.contains(operand);
    const Interval known = terms_.constant(operand).value_or(Interval::entire());
    return known.is_point() && std::floor(known.lo()) == known.lo();
  };
  const Node node = terms_.node(id);
  const Op op = node.op;
  const bool keeps_whole = op == Op::add || op == Op::sub || op == Op::mul || op == Op::neg || op == Op::sqr ||
                           op == Op::abs || op == Op::min || op == Op::max;
  const bool has_whole_operands =
      keeps_whole && (frame_.rounds_to_integer || !integers_.empty()) && std::ranges::all_of(node.inputs(), is_whole);
  if (op == Op::floor || op == Op::ceil || op == Op::sign || has_whole_operands) integers_.insert(id);
  if (frame_.rounds_to_integer && !is_whole(id)) {
    fail(datum.at, "':precision integer' is not supported on a value that may not be whole: write floor or round");
  }
  return id;
}

std::vector<NodeId> FpcoreTerms::operands(const Datum& datum) {
  std::vector<NodeId> nodes;
  // The three numbers of `digits` make one literal.
  const FormatScope scope(terms_,
                          terms_.rounder == nullptr || datum.head() == "digits" ? nullptr : terms_.rounder->format);
  for (const Datum& item : std::span(datum.items).subspan(1)) nodes.push_back(number(item));
  terms_.move_to(datum.at);
  return nodes;
}

FpcoreTerms::Value FpcoreTerms::atom(const Datum& datum) {
  terms_.move_to(datum.at);
  if (!datum.is_atom()) fail(datum.at, "expected a value, but this is a string");
  const auto constant = [&](NodeId id) { return rounded(round_as_written(terms_, id, "constant", datum.at), datum); };
  if (const std::optional<NodeId> node = literal(datum.text)) return constant(*node);
  if (const Value* known = find(datum.text)) return *known;
  if (datum.text == "e") fail(datum.at, "'e' is not declared; Euler's number is written E");
  const std::string lower = lower_case(datum.text);
  if (lower == "true" || lower == "false") return terms_.truth(lower == "true");
  if (const std::optional<NodeId> node = named_constant(lower)) return constant(*node);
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
  require_operands(datum, 3);
  const Proposition test = condition(datum.items[1]);
  const bool outside = std::exchange(frame_.is_in_branch, true);
  Value result = value(datum.items[2]);
  if (const NodeId* then = std::get_if<NodeId>(&result)) {
    result = round_as_written(terms_, terms_.choose(test, *then, number(datum.items[3])), "if", datum.at);
  } else {
    result = terms_.choose(test, std::get<Proposition>(result), condition(datum.items[3]));
  }
  frame_.is_in_branch = outside;
  return result;
}

Proposition FpcoreTerms::logic(std::string_view head, const Datum& datum) {
  if (head == "not") {
    require_operands(datum, 1);
    return terms_.negation(condition(datum.items[1]));
  }
  Proposition result = terms_.truth(head == "and");
  for (const Datum& item : std::span(datum.items).subspan(1)) {
    const Proposition next = condition(item);
    result = head == "and" ? terms_.both(result, next) : terms_.either(result, next);
  }
  return result;
}

// != relates every pair of operands, the others only neighbours.
Proposition FpcoreTerms::comparison(Symbol relation, const Datum& datum) {
  require_operands(datum, 2, true);
  std::vector<NodeId> x;
  std::vector<int> signs;
  for (const Datum& item : std::span(datum.items).subspan(1)) {
    signs.push_back(infinite_sign(item));
    x.push_back(signs.back() == 0 ? number(item) : terms_.number(0));
  }
  terms_.move_to(datum.at);
  if (relation == Symbol::not_equal) terms_.spend(2 * x.size() * x.size());
  const auto compare = [&](std::size_t i, std::size_t j) {
    if (signs[i] == 0 && signs[j] == 0) return terms_.compare(x[i], relation, x[j]);
    // Every real compares with an infinity as zero does with its sign, but it must have a value.
    const Proposition known = terms_.compare(terms_.number(signs[i]), relation, terms_.number(signs[j]));
    const NodeId real = signs[i] == 0 ? x[i] : x[j];
    return terms_.is_true(terms_.domain(real)) ? known : terms_.choose(Proposition{real, true}, known, known);
  };
  Proposition result = terms_.truth(true);
  for (std::size_t j = 1; j < x.size(); ++j) {
    for (std::size_t i = relation == Symbol::not_equal ? 0 : j - 1; i < j; ++i) {
      result = terms_.both(result, compare(i, j));
    }
  }
  return result;
}

}  // namespace pincer::detail
