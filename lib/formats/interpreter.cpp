#include "formats/interpreter.hpp"

#include <cmath>
#include <tuple>
#include <utility>

#include "formats/complex.hpp"
#include "formats/encoding.hpp"
#include "formats/rounder.hpp"
#include "formats/tolerances.hpp"

namespace pincer::detail {
namespace {

using Kind = Syntax::Kind;

// Between one bracket and the next there may be a sum, a product, a sign, a power and a call.
constexpr int levels_per_bracket = 5;

bool is_in_ppm(const Syntax& syntax) {
  return syntax.kind == Kind::negation ? is_in_ppm(syntax.parts[0])
                                       : syntax.kind == Kind::suffixed && syntax.text == "ppm";
}

}  // namespace

bool names_pi(std::string_view name) { return lower_case(name) == "pi" || name == "π" || name == "𝜋"; }

bool names_infinity(std::string_view name) {
  const std::string lower = lower_case(name);
  return lower == "inf" || lower == "infinity" || lower == "oo" || lower == "∞";
}

bool is_condition(const Syntax& syntax) {
  if (syntax.kind == Kind::call) return syntax.parts.size() == 1 && lower_case(syntax.text) == "not";
  return syntax.kind == Kind::comparison || syntax.kind == Kind::all || syntax.kind == Kind::any;
}

const Array* Interpreter::find(const std::string& name) const {
  for (const Scope* scope : {&locals_, &globals_}) {
    if (const auto found = scope->find(name); found != scope->end()) return &found->second;
  }
  return nullptr;
}

void Interpreter::require_new(const std::string& name, Offset at) const {
  if (is_defined(name) || functions_.contains(name)) fail(at, "{} is declared twice", {in_quotes(name)});
}

void Interpreter::define(const std::string& name, Array value, Offset at) {
  require_new(name, at);
  globals_.emplace(name, std::move(value));
}

void Interpreter::define(const std::string& name, UserFunction function, Offset at) {
  require_new(name, at);
  std::vector<const Syntax*> formulas{&function.result};
  std::unordered_set<std::string_view> own_names;
  for (const auto& argument : function.arguments) own_names.insert(argument.name);
  for (const auto& assignment : function.assignments) {
    own_names.insert(assignment.name);
    formulas.push_back(&assignment.value);
  }
  function.least_steps = least_steps(formulas, std::move(own_names));
  functions_.emplace(name, std::move(function));
}

bool Interpreter::is_euler_number(const Syntax& syntax) const {
  if (syntax.kind != Kind::name || dialect_ != Dialect::formula) return false;
  return syntax.text == "ℯ" || (syntax.text == "e" && !naming.declares_e && !is_defined("e"));
}

Array Interpreter::undefined(const Syntax& name) {
  const std::string lower = lower_case(name.text), shown = in_quotes(name.text);
  if (names_pi(lower)) return terms_.pi();
  if (is_euler_number(name)) {
    surprises_.has_euler_number = surprises_.has_euler_number || name.text == "e";
    return terms_.apply(Op::exp, terms_.number(1));
  }
  if (dialect_ == Dialect::formula && !naming.declares_i && names_imaginary_unit(name.text))
    return imaginary(terms_.number(1));
  if (lower == "nan") fail(name.at, "{} is not a real number", {shown});
  if (names_infinity(lower)) fail(name.at, "{} may stand only as an end of a range", {shown});
  // Names such as gamma and maximum are common for unknowns too.
  const std::optional<Op> op = function_named(lower.substr(0, lower.find('[')));
  if ((op && !is_special(*op)) || functions_.contains(name.text)) {
    fail(name.at, "{} is a function: its argument follows in {}brackets",
         {in_quotes(name.text.substr(0, name.text.find('['))), lower.ends_with(']') ? "round " : ""});
  }
  if (dialect_ == Dialect::minibex) fail(name.at, "{} is not declared", {shown});
  if (!naming.declares) {
    std::string advice = "it needs a range, as in " + in_quotes(name.text + " in [0, 1]");
    for (const auto& [other, value] : globals_) {
      if (lower_case(other) == lower) advice = "letter case matters, and there is " + in_quotes(other);
    }
    fail(name.at, "{} is not a variable: {}", {shown, advice});
  }
  if (name.text == "e") surprises_.has_unknown_e = true;
  return globals_.emplace(name.text, terms_.variable(name.text)).first->second;
}

Array Interpreter::suffixed(const Syntax& syntax) {
  const std::string &number = syntax.parts[0].text, &suffix = syntax.text;
  const bool is_imaginary = names_imaginary_unit(suffix);
  if (is_defined(suffix) || (!is_imaginary && naming.mentioned.contains(suffix))) {
    const std::optional<int> exponent = suffix_exponent(suffix);
    const bool is_plain = exponent && number.find_first_of("eExX") == std::string::npos;
    fail(syntax.at, "{} is a name here, so it is no suffix: for a product, write {}{}",
         {in_quotes(suffix), in_quotes(number + "*" + suffix),
          is_plain ? ", and for the number " + in_quotes(number + "e" + std::to_string(*exponent)) : ""});
  }
  if (const std::optional<int> exponent = suffix_exponent(suffix)) {
    const std::string scale = "e" + std::to_string(*exponent);
    if (number.find_first_of("eExX") == std::string::npos) return terms_.literal(number + scale);
    return terms_.apply(Op::mul, terms_.literal(number), terms_.literal("1" + scale));
  }
  if (is_imaginary) return imaginary(terms_.literal(number));
  return terms_.apply(Op::mul, terms_.apply(Op::div, terms_.literal(number), terms_.number(180)), terms_.pi());
}

Array Interpreter::value(const Syntax& syntax) {
  const Nesting nesting(depth_, syntax.at, levels_per_bracket);
  terms_.move_to(syntax.at);
  terms_.spend(1 + syntax.text.size() / 64);
  return terms_.rounder == nullptr ? exact_value(syntax) : rounded_value(syntax);
}

Array Interpreter::exact_value(const Syntax& syntax) {
  switch (syntax.kind) {
    case Kind::number: return terms_.literal(syntax.text);
    case Kind::suffixed: return suffixed(syntax);
    case Kind::name: {
      const Array* known = find(syntax.text);
      return known != nullptr ? *known : undefined(syntax);
    }
    case Kind::negation: return negate(terms_, value(syntax.parts[0]));
    case Kind::chain: return chain(syntax);
    case Kind::power: return power(syntax);
    default: return bracketed(syntax);
  }
}

// These take the most stack, and user functions can nest them more deeply than the parser sees.
Array Interpreter::bracketed(const Syntax& syntax) {
  const Nesting nesting(bracket_depth_, syntax.at);
  switch (syntax.kind) {
    case Kind::call: return call(syntax);
    case Kind::interval:
    case Kind::tolerance: return unknown_in(syntax);
    case Kind::sum: return sum(syntax);
    case Kind::whole:
    case Kind::list: fail(syntax.at, "a set of values belongs to a variable, as in \"n in {1..30}\"");
    case Kind::slice: fail(syntax.at, "expected a value, but this is a range of indices");
    case Kind::comparison:
    case Kind::all:
    case Kind::any: fail(syntax.at, "expected a value, but this is a condition");
    default: return matrix_operation(syntax);
  }
}

Array Interpreter::real(const Syntax& syntax) {
  Array result = value(syntax);
  if (result.complex() == nullptr) return result;
  const std::optional<NodeId> real = real_value(*result.complex());
  if (!real) {
    fail(syntax.at,
         "expected a real value, but this is complex: take abs, db, phase, re or im of it. If i or j is meant as a "
         "variable, give it a range");
  }
  return *real;
}

NodeId Interpreter::scalar(const Syntax& syntax) {
  const Array result = real(syntax);
  if (!result.is_scalar()) fail(syntax.at, "expected a scalar, but this is {}", {result.shape().describe()});
  return result[0];
}

long Interpreter::integer(const Syntax& syntax) {
  const FormatScope exact(terms_, nullptr);
  const std::optional<Interval> known = terms_.constant(scalar(syntax));
  if (known && known->mignitude() > 1e15) fail(syntax.at, "this integer is too large: the limit is 1e15");
  if (!known || !known->is_point() || std::floor(known->lo()) != known->lo()) {
    fail(syntax.at, "expected a constant integer");
  }
  return static_cast<long>(known->lo());
}

Array Interpreter::chain(const Syntax& syntax) {
  if (looks_like_tolerance(syntax)) surprises_.has_tolerance_as_arithmetic = true;
  Array result = value(syntax.parts[0]);
  for (const Syntax& part : std::span(syntax.parts).subspan(1)) {
    result = rounded(combine(terms_, result, part.joint, value(part), part.at), part.joint, part.at);
  }
  return result;
}

Array Interpreter::power(const Syntax& syntax) {
  if (is_euler_number(syntax.parts[0])) {
    surprises_.has_euler_number = surprises_.has_euler_number || syntax.parts[0].text == "e";
    const Array exponent = value(syntax.parts[1]);
    if (exponent.complex() == nullptr) return terms_.apply(Op::exp, exponent[0]);
    return apply_complex(terms_, Op::exp, exponent, syntax.at);
  }
  const Array base = dialect_ == Dialect::formula ? value(syntax.parts[0]) : scalar(syntax.parts[0]);
  const Array exponent = dialect_ == Dialect::formula ? value(syntax.parts[1]) : scalar(syntax.parts[1]);
  terms_.move_to(syntax.parts[1].at);
  if (base.complex() != nullptr || exponent.complex() != nullptr) return complex_power(terms_, base, exponent);
  return terms_.apply(Op::pow, base[0], exponent[0]);
}

Array Interpreter::sum(const Syntax& syntax) {
  std::optional<Array> total;
  repeat(syntax, [&] {
    const Array term = value(syntax.parts[2]);
    total = total ? rounded(combine(terms_, *total, Symbol::plus, term, syntax.at), Symbol::plus, syntax.at) : term;
  });
  return total.value_or(terms_.number(0));
}

Array Interpreter::indexed(const Array& whole, std::span<const Syntax> indices, long first) {
  std::vector<Slice> slices;
  for (const Syntax& index : indices) {
    Slice& slice = slices.emplace_back();
    if (index.kind != Kind::slice) slice.from = slice.to = integer(index);
    if (index.kind == Kind::slice && !index.parts.empty()) slice = {integer(index.parts[0]), integer(index.parts[1])};
  }
  return part_of(terms_, whole, slices, first, indices.front().at);
}

Array Interpreter::matrix_operation(const Syntax& syntax) {
  if (dialect_ == Dialect::formula) {  // v[k + 1] stands for a name such as v[3].
    const std::string name = syntax.parts[0].text + "[" + std::to_string(integer(syntax.parts[1])) + "]";
    return value({.kind = Kind::name, .at = syntax.at, .text = name});
  }
  if (syntax.kind == Kind::transpose) return transpose(terms_, value(syntax.parts[0]), syntax.at);
  if (syntax.kind == Kind::entry || syntax.kind == Kind::offset) {
    return indexed(value(syntax.parts[0]), std::span(syntax.parts).subspan(1), syntax.kind == Kind::entry ? 1 : 0);
  }
  std::vector<Array> blocks;
  for (const Syntax& part : syntax.parts) blocks.push_back(value(part));
  return stack(terms_, blocks, syntax.kind == Kind::column, syntax.at);
}

RangeEnd Interpreter::end(const Syntax& syntax, bool is_upper) {
  const bool is_negated = syntax.kind == Kind::negation;
  const Syntax& size = is_negated ? syntax.parts[0] : syntax;
  if (size.kind != Kind::name || !names_infinity(size.text) || is_defined(size.text)) return {scalar(syntax)};
  if (is_negated == is_upper) fail(syntax.at, "a range cannot start at plus infinity or stop at minus infinity");
  return {};
}

std::array<RangeEnd, 2> Interpreter::ends(const Syntax& range) {
  if (range.kind == Kind::interval || range.kind == Kind::whole)
    return {end(range.parts[0], false), end(range.parts[1], true)};
  if (range.kind != Kind::tolerance) {
    refuse_ambiguous_range(range, terms_);
    const RangeEnd only{scalar(range)};
    return {only, only};
  }
  const NodeId centre = scalar(range.parts[0]);
  const auto deviation = [&](const Syntax& part) {
    // In 2 +- 50ppm the deviation is a share of the value, but not in 100ppm +- 5ppm or in 0 +- 5ppm.
    const bool is_share = is_in_ppm(part) && !is_in_ppm(range.parts[0]) && terms_.constant(centre) != Interval(0);
    if (part.kind != Kind::percentage && !is_share) {
      if (!is_in_ppm(part) && holds_anywhere(part, is_in_ppm))
        fail(part.at, "it is not clear what this is a share of: write a tolerance as in 2 +- 50ppm");
      return scalar(part);
    }
    const NodeId percent = scalar(is_share ? part : part.parts[0]);
    const bool is_negative = terms_.constant(centre).value_or(0).hi() < 0;
    const bool is_positive = terms_.constant(centre).value_or(0).lo() > 0;
    const NodeId size = is_positive ? centre : terms_.apply(is_negative ? Op::neg : Op::abs, centre);
    return terms_.apply(Op::div, terms_.apply(Op::mul, size, percent), terms_.number(is_share ? 1 : 100));
  };
  NodeId first = deviation(range.parts[1]);
  if (range.parts.size() == 2)
    return {RangeEnd{terms_.apply(Op::sub, centre, first)}, RangeEnd{terms_.apply(Op::add, centre, first)}};
  NodeId second = deviation(range.parts[2]);
  terms_.move_to(range.parts[1].at);
  const NodeId excess = terms_.apply(Op::sub, first, second);
  if (!terms_.constant(excess)) {
    std::tie(first, second) = std::pair(terms_.apply(Op::min, first, second), terms_.apply(Op::max, first, second));
  } else if (first != second) {
    const std::optional<int> sign = terms_.sign_of(excess);
    if (!sign) fail(range.parts[1].at, "these deviations are too close to tell which is the lower");
    if (*sign > 0) std::swap(first, second);
  }
  return {RangeEnd{terms_.apply(Op::add, centre, first)}, RangeEnd{terms_.apply(Op::add, centre, second)}};
}

Bounds Interpreter::bounds(const Syntax& range, std::string_view owner) {
  if (range.kind == Kind::list) {
    std::vector<NodeId> values;
    for (const Syntax& part : range.parts) values.push_back(scalar(part));
    terms_.move_to(range.at);
    return terms_.listed_values(values, owner);
  }
  const auto [lower, upper] = ends(range);
  terms_.move_to(range.at);
  const Bounds between = terms_.bounds(lower, upper, owner);
  return range.kind == Kind::whole ? terms_.whole_numbers(between, owner) : between;
}

NodeId Interpreter::unknown_in(const Syntax& interval) {
  const auto [lower, upper] = ends(interval);
  terms_.move_to(interval.at);
  const Bounds range = terms_.bounds(lower, upper, "this interval");
  if (lower.node && lower.node == upper.node) return *lower.node;
  const NodeId id = terms_.parameter({"", range});
  ends_of_parameters_[id] = {lower, upper};
  return id;
}

NodeId Interpreter::named_parameter(NodeId unnamed, std::string name) {
  const NodeId id = terms_.parameter({std::move(name), terms_.parameter_at(unnamed)->bounds});
  ends_of_parameters_[id] = ends_of_parameters_.at(unnamed);
  return id;
}

// left in set. In Minibex the set may be a constant, which then stands for its whole interval, or an array of them.
void Interpreter::membership(const Array& left, const Syntax& set,
                             const std::function<void(NodeId, Symbol, NodeId)>& each) {
  const auto within = [&](NodeId x, const std::array<RangeEnd, 2>& range) {
    const auto& [lower, upper] = range;
    if (lower.node) each(*lower.node, Symbol::less_equal, x);
    if (upper.node) each(x, Symbol::less_equal, *upper.node);
    if (!lower.node && !upper.node) each(terms_.apply(Op::abs, x), Symbol::greater_equal, terms_.number(0));
  };
  if (set.kind == Kind::interval || set.kind == Kind::tolerance) {
    const std::array<RangeEnd, 2> range = ends(set);
    for (std::size_t i = 0; i < left.shape().size(); ++i) within(left[i], range);
    return;
  }
  if (set.kind == Kind::whole || set.kind == Kind::list) value(set);
  refuse_ambiguous_range(set, terms_);
  if (dialect_ != Dialect::minibex) fail(set.at, "expected nothing but an interval after 'in'");
  const Array sets = value(set);
  if (!sets.is_scalar() && sets.shape() != left.shape()) {
    fail(set.at, "cannot compare {} with {}", {left.shape().describe(), sets.shape().describe()});
  }
  for (std::size_t i = 0; i < left.shape().size(); ++i) {
    if (const auto range = ends_of_parameters_.find(sets[i]); range != ends_of_parameters_.end()) {
      within(left[i], range->second);
    } else if (terms_.constant(sets[i])) {
      each(left[i], Symbol::equal, sets[i]);
    } else {
      fail(set.at, "expected an interval or a constant after 'in', with no arithmetic on intervals");
    }
  }
}

// Calls `each` for every pair of scalars that a comparison relates.
void Interpreter::compare(const Syntax& syntax, const std::function<void(NodeId, Symbol, NodeId)>& each) {
  if (syntax.kind != Kind::comparison) fail(syntax.at, "expected a comparison, such as x <= 1");
  Array left = real(syntax.parts[0]);
  for (const Syntax& part : std::span(syntax.parts).subspan(1)) {
    terms_.spend(left.shape().size());
    if (part.joint == Symbol::in) {
      if (syntax.parts.size() > 2) fail(part.at, "expected nothing but an interval after 'in'");
      return membership(left, part, each);
    }
    const bool is_equation = dialect_ == Dialect::formula && part.joint == Symbol::equal;
    if (is_equation && looks_like_tolerance(part)) {
      fail(part.at,
           "this could be a tolerance or arithmetic: write 'in' for '=' to allow all of the range, or [3, 5] for one "
           "unknown value in it");
    }
    const Array right = real(part);
    if (left.shape() != right.shape() && !right.is_scalar() && !left.is_scalar()) {
      fail(part.at, "cannot compare {} with {}", {left.shape().describe(), right.shape().describe()});
    }
    terms_.spend(right.shape().size());
    for (std::size_t i = 0; i < std::max(left.shape().size(), right.shape().size()); ++i)
      each(left[i], part.joint, right[i]);
    left = right;
  }
}

Proposition Interpreter::condition(const Syntax& syntax) {
  const Nesting nesting(depth_, syntax.at, levels_per_bracket);
  if (syntax.kind == Kind::call && is_condition(syntax)) {
    return terms_.negation(condition(syntax.parts[0]));
  }
  Proposition result = terms_.truth(syntax.kind != Kind::any);
  if (syntax.kind == Kind::all || syntax.kind == Kind::any) {
    for (const Syntax& part : syntax.parts) {
      result = syntax.kind == Kind::all ? terms_.both(result, condition(part)) : terms_.either(result, condition(part));
    }
  } else {
    compare(syntax,
            [&](NodeId a, Symbol relation, NodeId b) { result = terms_.both(result, terms_.compare(a, relation, b)); });
  }
  return result;
}

// Among the constraints of a Minibex file: `name = value` for a new name, and integer(x).
bool Interpreter::assigns_or_declares(const Syntax& syntax) {
  if (syntax.kind == Kind::call && lower_case(syntax.text) == "integer" && syntax.parts.size() == 1 &&
      !is_defined(syntax.text)) {
    const Array values = value(syntax.parts[0]);
    for (std::size_t i = 0; i < values.shape().size(); ++i) {
      terms_.spend(1);
      if (terms_.node(values[i]).op != Op::variable) {
        terms_.require(values[i], Symbol::less_equal, terms_.apply(Op::floor, values[i]));
        continue;
      }
      Variable& variable = terms_.draft.variables[terms_.node(values[i]).index];
      variable.bounds = terms_.whole_numbers(variable.bounds, "the range of " + in_quotes(variable.name));
    }
    return true;
  }
  if (syntax.kind != Kind::comparison || syntax.parts.size() != 2 || syntax.parts[1].joint != Symbol::equal)
    return false;
  const Syntax& name = syntax.parts[0];
  if (name.kind != Kind::name || names_pi(name.text) || names_infinity(name.text) || functions_.contains(name.text))
    return false;
  // A name is given anew in each round of a loop. Elsewhere a second equation for it is a constraint.
  if (is_defined(name.text) && !(loop_depth_ > 0 && temporaries_.contains(name.text))) return false;
  Array assigned = value(syntax.parts[1]);
  globals_[name.text] = std::move(assigned);
  temporaries_.insert(name.text);
  return true;
}

void Interpreter::require(const Syntax& syntax) {
  if (dialect_ == Dialect::minibex && assigns_or_declares(syntax)) return;
  if (syntax.kind == Kind::loop) {
    repeat(syntax, [&] {
      for (const Syntax& part : std::span(syntax.parts).subspan(2)) require(part);
    });
  } else if (syntax.kind == Kind::all) {
    for (const Syntax& part : syntax.parts) require(part);
  } else if (syntax.kind == Kind::comparison) {
    compare(syntax, [this](NodeId a, Symbol relation, NodeId b) { terms_.require(a, relation, b); });
  } else {
    terms_.require(condition(syntax));
  }
}

}  // namespace pincer::detail
