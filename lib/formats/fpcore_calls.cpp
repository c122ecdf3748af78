// A core as a function of its arguments, which another core of its file may call.
#include <algorithm>
#include <utility>

#include "formats/encoding.hpp"
#include "formats/fpcore_terms.hpp"

namespace pincer::detail {

const Datum* Core::property(std::string_view key) const {
  for (std::size_t i = 1; i + 1 < rest.size(); i += 2) {
    if (lower_case(rest[i].text) == key) return &rest[i + 1];
  }
  return nullptr;
}

void Core::require_form() const {
  if (rest.empty() || !rest[0].is_list()) fail(form->at, "expected a list of arguments after FPCore");
  for (std::size_t i = 1; i + 1 < rest.size(); i += 2) {
    if (!rest[i].is_atom() || !rest[i].text.starts_with(':'))
      fail(rest[i].at, "expected a :property, or this to be the only body");
  }
  if (rest.size() % 2 != 0) fail(form->at, "the body is missing");
}

FpcoreTerms::FpcoreTerms(Terms& terms, std::span<const Core> cores) : terms_(terms) {
  static constexpr std::string_view syntax[] = {"", "!", "if", "let", "let*", "and", "or", "not"};
  for (const Core& core : cores) {
    const bool is_syntax = std::ranges::count(syntax, core.identifier) > 0 || fpcore_relation(core.identifier) ||
                           is_fpcore_loop(core.identifier);
    if (!is_syntax) cores_.emplace(core.identifier, &core);
  }
}

void FpcoreTerms::rebind(const Core& core, std::span<const NodeId> variables) {
  for (std::size_t i = 0; i < variables.size(); ++i)
    frame_.names[without_annotation(core.rest[0].items[i]).text].back() = variables[i];
}

NodeId FpcoreTerms::result(const Core& core, std::span<const NodeId> variables) {
  const Value result = body(core, std::vector<Value>(variables.begin(), variables.end()), Accuracy::input);
  if (!std::holds_alternative<NodeId>(result)) fail(core.rest.back().at, "expected a number, but this is a condition");
  frame_.rounds_to_integer = false;  // A precondition is over the reals.
  return std::get<NodeId>(result);
}

// Leaves the arguments bound in the frame, which must be a new one.
FpcoreTerms::Value FpcoreTerms::body(const Core& core, std::span<const Value> arguments, Accuracy of_arguments) {
  const std::vector<Datum>& declared = core.rest[0].items;
  frame_.core = &core;
  if (const Datum* precision = core.property(":precision")) {
    frame_.rounds_to_integer = lower_case(precision->text) == "integer";
  }
  for (std::size_t i = 0; i < declared.size(); ++i) {
    const Datum& name = without_annotation(declared[i]);
    if (!name.is_atom()) fail(name.at, "an argument with dimensions (a tensor) is not supported");
    terms_.move_to(name.at);
    if (literal(name.text)) fail(name.at, "expected the name of an argument");
    if (find(name.text) != nullptr) fail(name.at, "{} is declared twice", {in_quotes(name.text)});
    Value& bound = frame_.names[name.text].emplace_back(arguments[i]);
    if (NodeId* id = std::get_if<NodeId>(&bound); id != nullptr && terms_.rounder != nullptr) {
      const FormatScope scope(terms_, format_of(declared[i]));
      *id = terms_.rounder->round(*id, of_arguments, "input " + std::string(name.text), name.at);
    }
  }
  running_.insert(&core);
  const Value result = value(core.rest.back());
  running_.erase(&core);
  // The arguments of the core that is read become whole variables.
  if (running_.empty() && terms_.rounder == nullptr) return result;
  for (const Datum& argument : declared) {
    if (!is_integer_precision(argument, frame_.rounds_to_integer)) continue;
    fail(argument.at,
         "{} takes whole numbers only (:precision integer), which is not supported in a call or for roundoff",
         {in_quotes(without_annotation(argument).text)});
  }
  return result;
}

// A core of the file comes before an operation of the same name.
const Core* FpcoreTerms::callee(const Datum& datum) const {
  if (datum.items.empty() || !datum.items[0].is_atom()) return nullptr;
  const auto [first, last] = cores_.equal_range(datum.items[0].text);
  if (first == last) return nullptr;
  // As in (FPCore hypot (x y) (hypot x y)): outside any branch, a call of the core itself would never end.
  const bool is_own_name = frame_.core->identifier == first->first;
  if (is_own_name && !frame_.is_in_branch && is_fpcore_operation(datum.head())) return nullptr;
  if (std::next(first) != last) fail(datum.at, "several cores are named {}", {in_quotes(first->first)});
  return first->second;
}

FpcoreTerms::Value FpcoreTerms::call(const Core& core, const Datum& datum) {
  core.require_form();
  require_operands(datum, core.rest[0].items.size());
  if (running_.contains(&core)) fail(datum.at, "{} calls itself, which is not supported", {in_quotes(core.identifier)});
  terms_.move_to(datum.at);
  terms_.require_room(least_steps(core));
  terms_.spend(core.rest.size() / 2);
  std::vector<Value> arguments;
  for (const Datum& item : std::span(datum.items).subspan(1)) arguments.push_back(value(item));
  Frame caller = std::exchange(frame_, Frame{.rounds_to_integer = frame_.rounds_to_integer});
  const FormatScope scope(terms_,
                          terms_.rounder != nullptr ? format_under(core.rest, terms_.rounder->format) : nullptr);
  const Value result = body(core, arguments, Accuracy::nearest);
  frame_ = std::move(caller);
  return result;
}

// At least this many steps are spent on a call, which can double with each core that lies between.
double FpcoreTerms::least_steps(const Core& core) {
  if (const auto [entry, is_new] = steps_of_cores_.try_emplace(&core, 0); !is_new || core.rest.empty()) {
    return entry->second;
  }
  const double steps = least_steps(core.rest.back());
  return steps_of_cores_[&core] = steps;
}

double FpcoreTerms::least_steps(const Datum& datum) {
  const Datum& bare = without_annotation(datum);
  if (infinite_sign(bare) != 0) return 0;
  if (bare.items.empty()) return 1;
  const Nesting nesting(counting_depth_, bare.at);
  const std::string head = bare.head();
  double steps = 1;
  if (is_fpcore_loop(head)) return steps;
  if ((head == "let" || head == "let*") && bare.items.size() == 3) {
    for (const Datum& binding : bare.items[1].items)
      steps += binding.items.empty() ? 0 : least_steps(binding.items.back());
    return steps + least_steps(bare.items[2]);
  }
  if (const auto own = cores_.find(bare.items[0].text); own != cores_.end()) steps += least_steps(*own->second);
  for (const Datum& item : std::span(bare.items).subspan(1)) steps += least_steps(item);
  return steps;
}

}  // namespace pincer::detail
