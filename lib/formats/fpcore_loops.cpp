// The loops of FPCore, which are unrolled. So the number of their rounds must not depend on the arguments.
#include <cmath>

#include "formats/fpcore_terms.hpp"
#include "formats/limits.hpp"

namespace pincer::detail {
namespace {

[[noreturn]] void refuse_rounds(const Datum& loop) {
  fail(loop.at, "this loop is too long: the limit is {} rounds in all", {std::to_string(limits::loop_rounds)});
}

}  // namespace

bool is_fpcore_loop(std::string_view head) {
  return head == "while" || head == "while*" || head == "for" || head == "for*";
}

// Gives each name of [name first next] its first value.
void FpcoreTerms::start_loop(const Datum& loop) {
  const bool is_sequential = loop.head().ends_with('*');
  std::vector<Value> values;
  for (const Datum& binding : loop.items[2].items) {
    if (binding.items.size() != 3 || !binding.items[0].is_atom()) fail(binding.at, "expected [name first next]");
    values.push_back(value(binding.items[1]));
    if (is_sequential) frame_.names[binding.items[0].text].push_back(values.back());
  }
  for (std::size_t i = 0; !is_sequential && i < values.size(); ++i)
    frame_.names[loop.items[2].items[i].items[0].text].push_back(values[i]);
}

void FpcoreTerms::run_round(const Datum& loop) {
  if (++rounds_ > limits::loop_rounds) refuse_rounds(loop);
  const bool is_sequential = loop.head().ends_with('*');
  std::vector<Value> values;
  for (const Datum& binding : loop.items[2].items) {
    values.push_back(value(binding.items[2]));
    if (is_sequential) frame_.names[binding.items[0].text].back() = values.back();
  }
  for (std::size_t i = 0; !is_sequential && i < values.size(); ++i)
    frame_.names[loop.items[2].items[i].items[0].text].back() = values[i];
}

bool FpcoreTerms::continues(const Datum& loop) {
  const Proposition test = condition(loop.items[1]);
  if (terms_.is_true(test)) return true;
  if (terms_.is_true(terms_.negation(test))) return false;
  if (terms_.constant(test.node) == Interval(0)) return !test.is_strict;
  if (terms_.rounder != nullptr)
    fail(loop.at, "the test of this loop depends on rounded values: count its rounds in whole numbers");
  fail(loop.at, "this loop has no fixed count: its test depends on the arguments, or cannot be decided");
}

// The last index of (for ([i n] [j m]) ...) runs fastest.
void FpcoreTerms::run_counted(const Datum& loop) {
  const std::vector<Datum>& indices = loop.items[1].items;
  std::vector<std::size_t> counts;
  double rounds = 1;
  for (const Datum& index : indices) {
    if (index.items.size() != 2 || !index.items[0].is_atom()) fail(index.at, "expected [name count]");
    const FormatScope exact(terms_, nullptr);
    const std::optional<Interval> count = terms_.constant(number(index.items[1]));
    if (!count || !count->is_point() || count->lo() < 0 || std::floor(count->lo()) != count->lo())
      fail(index.at, "this loop has no fixed count: expected a constant whole number");
    rounds *= count->lo();
    if (std::max(rounds, count->lo()) > limits::loop_rounds) refuse_rounds(loop);
    counts.push_back(static_cast<std::size_t>(count->lo()));
  }
  start_loop(loop);
  std::unordered_set<std::string_view> names;
  for (const Datum& binding : loop.items[2].items) names.insert(binding.items[0].text);
  for (const Datum& index : indices) {
    if (!names.insert(index.items[0].text).second)
      fail(index.at, "{} is declared twice", {in_quotes(index.items[0].text)});
  }
  for (std::size_t round = 0; round < static_cast<std::size_t>(rounds); ++round) {
    terms_.spend(indices.size());
    for (std::size_t k = indices.size(), rest = round; k-- > 0; rest /= counts[k])
      frame_.names[indices[k].items[0].text].emplace_back(terms_.number(static_cast<double>(rest % counts[k])));
    run_round(loop);
    for (const Datum& index : indices) frame_.names[index.items[0].text].pop_back();
  }
}

FpcoreTerms::Value FpcoreTerms::loop(const Datum& datum) {
  const bool is_while = datum.head().starts_with("while");
  if (datum.items.size() != 4 || !datum.items[2].is_list() || (!is_while && !datum.items[1].is_list())) {
    fail(datum.at, "expected a loop, as ({} ([name first next] ...) result)",
         {is_while ? "while test" : "for ([index count] ...)"});
  }
  if (is_while) {
    if (datum.items[1].text == "TRUE" && find("TRUE") == nullptr) fail(datum.at, "this loop never ends");
    for (start_loop(datum); continues(datum);) run_round(datum);
  } else {
    run_counted(datum);
  }
  const Value result = value(datum.items[3]);
  for (const Datum& binding : datum.items[2].items) frame_.names[binding.items[0].text].pop_back();
  return result;
}

}  // namespace pincer::detail
