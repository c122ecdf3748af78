// The problems of an FPCore file, and the box and constraints that a precondition states.
#include "formats/fpcore.hpp"

#include <algorithm>
#include <unordered_map>

#include "formats/encoding.hpp"
#include "formats/fpcore_terms.hpp"

namespace pincer::detail {
namespace {

std::string place_name(std::size_t index) { return std::string("#").append(std::to_string(index + 1)); }

std::vector<Core> cores_of(const std::vector<Datum>& forms) {
  if (forms.empty()) fail(whole_text, "there is no problem in this file");
  std::vector<Core> cores;
  std::unordered_map<std::string, int> uses;
  for (const Datum& form : forms) {
    if (form.head() != "fpcore") fail(form.at, "expected (FPCore (arguments) ... body)");
    Core core{&form};
    const bool has_identifier = form.items.size() > 1 && form.items[1].is_atom();
    if (has_identifier) core.identifier = form.items[1].text;
    core.rest = std::span(form.items).subspan(has_identifier ? 2 : 1);
    const Datum* name = core.property(":name");
    core.name = name != nullptr ? name->unescaped() : core.identifier;
    if (core.name.empty()) core.name = place_name(cores.size());
    if (uses[core.name]++ > 0) core.name += " " + place_name(cores.size());
    cores.push_back(std::move(core));
  }
  return cores;
}

const Core& pick(const std::vector<Core>& cores, std::string_view name) {
  if (name.empty() && cores.size() == 1) return cores.front();
  if (const auto found = std::ranges::find(cores, name, &Core::name); found != cores.end()) return *found;
  std::vector<std::string_view> names;
  std::string list;
  for (const Core& core : cores) {
    if (!name.empty() && (name == core.identifier || name == place_name(names.size()))) return core;
    list.append("\n  ").append(place_name(names.size())).append(" ").append(in_quotes(core.name));
    names.emplace_back(core.name);
  }
  if (name.empty())
    throw Fault(whole_text, "there are " + std::to_string(cores.size()) + " problems: pick one with --name" + list);
  throw Fault(whole_text,
              "no problem is named " + in_quotes(name) + suggestion(name, names) + "\nThe names are:" + list);
}

class CoreReader {
 public:
  CoreReader(std::size_t text_size, std::span<const Core> cores) : terms_(text_size), expressions_(terms_, cores) {}

  Problem read(const Core& core) {
    core.require_form();
    std::vector<NodeId> arguments;
    for (const Datum& argument : core.rest[0].items) {
      terms_.move_to(argument.at);
      arguments.push_back(terms_.variable(std::string(without_annotation(argument).text)));
    }
    terms_.draft.formulas.push_back(expressions_.result(core, arguments));
    assume_preconditions(core);
    std::vector<Variable>& variables = terms_.draft.variables;
    const Datum* precision = core.property(":precision");
    const bool are_whole = precision != nullptr && lower_case(precision->text) == "integer";
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const std::string owner = "the range of " + in_quotes(variables[i].name);
      const auto [lower, upper] = ends_[i];
      variables[i].bounds =
          is_integer_precision(core.rest[0].items[i], are_whole)
              ? terms_.whole_numbers(
                    terms_.bounds(closed_whole_end(lower, false), closed_whole_end(upper, true), owner), owner)
              : terms_.bounds(lower, upper, owner);
    }
    return terms_.finish();
  }

  RoundedFormula read_rounded(const Core& core, std::span<const Variable> variables, const FloatFormat* format,
                              std::span<OpenEnds> open_ends) {
    std::unordered_map<std::string_view, NodeId> inputs;
    for (const Variable& variable : variables) inputs[variable.name] = terms_.variable(variable.name);
    std::vector<NodeId> arguments;
    for (const Datum& argument : core.rest[0].items) {
      const auto input = inputs.find(without_annotation(argument).text);
      if (input == inputs.end()) fail(argument.at, "for roundoff, give this argument a range in place of a definition");
      arguments.push_back(input->second);
    }
    RoundedFormula formula;
    {
      Rounder rounder(terms_,
                      format_under(core.rest, format != nullptr ? format : &float_formats.back(), format != nullptr));
      formula = rounder.finish(expressions_.result(core, arguments));
    }
    formula.sites.are_infix = false;
    expressions_.rebind(core, arguments);
    assume_preconditions(core);
    for (std::size_t i = 0; i < ends_.size(); ++i) open_ends[i] = {ends_[i][0].is_open, ends_[i][1].is_open};
    return formula;
  }

 private:
  // For a whole n, n < c is n <= ceil(c) - 1.
  RangeEnd closed_whole_end(RangeEnd end, bool is_upper) {
    if (!end.node || !end.is_open) return end;
    return {terms_.apply(Op::add, terms_.apply(is_upper ? Op::ceil : Op::floor, *end.node),
                         terms_.number(is_upper ? -1 : 1))};
  }

  void assume_preconditions(const Core& core) {
    const std::span<const Datum> rest = core.rest;
    ends_.resize(terms_.draft.variables.size());
    for (std::size_t i = 1; i + 1 < rest.size(); i += 2) {
      if (lower_case(rest[i].text) != ":pre") continue;
      assume(rest[i + 1]);
      terms_.move_to(rest[i].at);
    }
  }

  void assume(const Datum& annotated) {
    const Datum& datum = without_annotation(annotated);
    const std::string head = is_integer_precision(annotated, false) ? "" : datum.head();
    const std::optional<Symbol> relation = fpcore_relation(head);
    if (head == "and") {
      for (const Datum& item : std::span(datum.items).subspan(1)) assume(item);
    } else if (head == "let" || head == "let*") {
      expressions_.within(datum, [this](const Datum& body) { assume(body); });
    } else if (const std::span<const Datum> items =
                   relation ? finite_chain(*relation, datum) : std::span<const Datum>();
               !items.empty()) {
      assume_chain(*relation, items);
    } else {
      assume(expressions_.condition(annotated));
    }
  }

  void assume(Proposition condition) {
    if (!terms_.is_true(condition)) terms_.require(condition);
  }

  static bool is_falling(Symbol relation) { return relation == Symbol::greater || relation == Symbol::greater_equal; }

  // The operands of a comparison, less the infinities that every real lies between. None if others are left.
  std::span<const Datum> finite_chain(Symbol relation, const Datum& datum) const {
    if (relation == Symbol::not_equal || datum.items.size() < 3) return {};
    std::span<const Datum> items = std::span(datum.items).subspan(1);
    if (relation != Symbol::equal) {
      const int last_sign = is_falling(relation) ? -1 : 1;
      if (expressions_.infinite_sign(items.front()) == -last_sign) items = items.subspan(1);
      if (expressions_.infinite_sign(items.back()) == last_sign) items = items.first(items.size() - 1);
    }
    const auto is_infinite = [this](const Datum& item) { return expressions_.infinite_sign(item) != 0; };
    return std::ranges::any_of(items, is_infinite) ? std::span<const Datum>() : items;
  }

  void assume_chain(Symbol relation, std::span<const Datum> items) {
    const bool falls = is_falling(relation), is_strict = relation == Symbol::less || relation == Symbol::greater;
    std::vector<NodeId> x;
    for (const Datum& item : items) x.push_back(expressions_.number(item));
    // What is compared with infinities alone must still have a value.
    if (x.size() == 1) assume(terms_.domain(x[0]));
    for (std::size_t i = 1; i < x.size(); ++i) {
      const NodeId low = x[falls ? i : i - 1], high = x[falls ? i - 1 : i];
      const bool is_in_box = relation == Symbol::equal ? narrow(low, high, false) && narrow(high, low, false)
                                                       : narrow(low, high, is_strict);
      if (!is_in_box) terms_.require(x[i - 1], relation, x[i]);
    }
  }

  // Makes low <= high part of the box, if one is a variable and the other a constant.
  bool narrow(NodeId low, NodeId high, bool is_strict) {
    const bool is_upper = terms_.node(low).op == Op::variable;
    const NodeId variable = is_upper ? low : high, limit = is_upper ? high : low;
    const std::optional<Interval> value = terms_.constant(limit);
    if (terms_.node(variable).op != Op::variable || !value) return false;
    RangeEnd& end = ends_[terms_.node(variable).index][is_upper ? 1 : 0];
    if (end.node) {
      const Interval old = terms_.constant(*end.node).value_or(Interval::entire());
      if (*end.node == limit) {
        is_strict = is_strict || end.is_open;
      } else if (old.intersects(*value)) {
        return false;
      } else if ((old.lo() < value->lo()) == is_upper) {
        return true;
      }
    }
    end = {limit, is_strict};
    return true;
  }

  Terms terms_;
  FpcoreTerms expressions_;
  std::vector<std::array<RangeEnd, 2>> ends_;
};

template <class Read>
auto read_core(std::string_view text, std::string_view name, Read read) {
  const std::vector<Datum> forms = read_sexpressions(text);
  const std::vector<Core> cores = cores_of(forms);
  const Core& core = pick(cores, name);
  try {
    CoreReader reader(text.size(), cores);
    return read(reader, core);
  } catch (const Fault& fault) {
    fail(fault.at, "in {}: {}", {in_quotes(core.name), fault.what()});
  }
}

}  // namespace

std::vector<std::string> fpcore_names(std::string_view text) {
  const std::vector<Datum> forms = read_sexpressions(text);
  std::vector<std::string> names;
  for (Core& core : cores_of(forms)) names.push_back(std::move(core.name));
  return names;
}

Problem read_fpcore(std::string_view text, std::string_view name) {
  return read_core(text, name, [](CoreReader& reader, const Core& core) { return reader.read(core); });
}

RoundedFormula read_rounded_fpcore(std::string_view text, std::string_view name, std::span<const Variable> variables,
                                   const FloatFormat* format, std::span<OpenEnds> open_ends) {
  return read_core(text, name, [&](CoreReader& reader, const Core& core) {
    return reader.read_rounded(core, variables, format, open_ends);
  });
}

}  // namespace pincer::detail
