// Sums and loops, and the count of their steps by which one that is too long is refused before it is run.
#include <algorithm>
#include <utility>

#include "formats/interpreter.hpp"
#include "formats/limits.hpp"

namespace pincer::detail {
namespace {

using Kind = Syntax::Kind;

bool is_loop(const Syntax& syntax) { return syntax.kind == Kind::sum || syntax.kind == Kind::loop; }

template <class Predicate>
bool holds_in_limits(const Syntax& loop, const Predicate& predicate) {
  return holds_anywhere(loop.parts[0], predicate) || holds_anywhere(loop.parts[1], predicate);
}

// Whether the limits of a loop inside this one may depend on its index.
bool is_triangular(const Syntax& loop) {
  const auto is_index = [&](const Syntax& part) { return part.text == loop.text || is_loop(part); };
  return holds_anywhere(loop, [&](const Syntax& inner) { return is_loop(inner) && holds_in_limits(inner, is_index); });
}

}  // namespace

// Calls `body` with the index standing for each integer from `from` to `to`, for as long as it returns true.
void Interpreter::for_each_index(const std::string& index, long from, long to, const std::function<bool(long)>& body) {
  const auto hidden = locals_.extract(index);
  Array& current = locals_[index];
  for (long i = from; i <= to; ++i) {
    current = terms_.number(static_cast<double>(i));
    if (!body(i)) break;
  }
  locals_.erase(index);
  if (hidden) locals_.emplace(index, hidden.mapped());
}

void Interpreter::repeat(const Syntax& loop, const std::function<void()>& body) {
  const auto require_room = [&](double steps) {
    terms_.move_to(loop.parts[1].at);
    terms_.require_room(steps);
  };
  if (loop_depth_ == 0) require_room(least_steps(std::array{&loop}, {}));
  const Nesting nesting(loop_depth_, loop.at, 2);  // A `for` and a sum may each take a level.
  const long from = integer(loop.parts[0]), to = integer(loop.parts[1]);
  if (holds_in_limits(loop, [this](const Syntax& part) { return locals_.contains(part.text); })) ++variable_loops_;
  if (from > to) return;
  // The count misses loops whose limits are arguments. Half the product of the lengths is exact for a triangle.
  const double outer = std::exchange(repeats_, repeats_ * static_cast<double>(to - from + 1));
  if (repeats_ / 2 > limits::expansion) require_room(repeats_);
  for_each_index(loop.text, from, to, [&](long i) {
    const std::size_t steps = terms_.steps(), variable_loops = variable_loops_;
    terms_.spend(1 + loop.text.size() / 64);
    body();
    // It misses the sizes of arrays too. But all rounds take equally many steps, unless the limits of a loop vary.
    if (i == from && variable_loops == variable_loops_) {
      require_room(static_cast<double>(terms_.steps() - steps) * static_cast<double>(to - from));
    }
    return true;
  });
  repeats_ = outer;
}

// At least this many steps are spent on the formulas, whatever the `unknown` names stand for.
double Interpreter::least_steps(std::span<const Syntax* const> formulas, std::unordered_set<std::string_view> unknown) {
  Count count{std::move(unknown)};
  const std::size_t before = terms_.steps();
  double steps = 0;
  for (const Syntax* formula : formulas) steps += count_steps(*formula, count);
  terms_.refund(terms_.steps() - before);
  return steps;
}

double Interpreter::count_steps(const Syntax& syntax, Count& count) {
  if (is_loop(syntax)) return count_loop(syntax, count);
  const bool is_call = syntax.kind == Kind::call && !is_defined(syntax.text);
  const auto callee = is_call ? functions_.find(syntax.text) : functions_.end();
  double steps = callee == functions_.end() ? 0 : callee->second.least_steps;
  if (syntax.kind == Kind::interval) return 0;  // An infinite end takes no step.
  if (!is_condition(syntax)) ++steps;
  for (const Syntax& part : syntax.parts) steps += count_steps(part, count);
  return steps;
}

// The value of a limit of a loop, if it can be had without running another loop or a user's function.
std::optional<long> Interpreter::known_limit(const Syntax& limit, const Count& count) {
  const auto is_unknown = [&](const Syntax& part) {
    if (part.kind != Kind::name && part.kind != Kind::call) return is_loop(part);
    if (count.unknown.contains(part.text) || functions_.contains(part.text)) return true;
    return !is_defined(part.text) && (part.kind == Kind::name || !function_named(part.text));
  };
  if (holds_anywhere(limit, is_unknown)) return std::nullopt;
  const std::optional<Interval> value = terms_.constant(scalar(limit));
  if (!value || !value->is_point() || value->magnitude() > 1e15) return std::nullopt;
  return static_cast<long>(value->lo());
}

double Interpreter::count_loop(const Syntax& loop, Count& count) {
  const auto round = [&] {
    double steps = 1;
    for (const Syntax& part : std::span(loop.parts).subspan(2)) steps += count_steps(part, count);
    return steps;
  };
  const std::optional<long> from = known_limit(loop.parts[0], count), to = known_limit(loop.parts[1], count);
  double steps = count_steps(loop.parts[0], count) + count_steps(loop.parts[1], count);
  if (from && to && *from > *to) return steps;
  // A loop of unknown length counts as one round.
  const double rounds = from && to ? static_cast<double>(*to - *from + 1) : 1;
  const auto [entry, is_new] = count.is_triangular.try_emplace(&loop);
  if (is_new) entry->second = from && to && is_triangular(loop);
  if (from && to && entry->second) {
    for_each_index(loop.text, *from, *to, [&](long i) {
      steps += round();
      // Each round that is left takes a step for its index and two for the limits inside it.
      const double least = steps + 3 * static_cast<double>(*to - i);
      if (least > terms_.limit()) steps = least;
      return steps <= terms_.limit();
    });
    return steps;
  }
  const bool is_hidden = count.unknown.insert(loop.text).second;
  steps += rounds * round();
  if (is_hidden) count.unknown.erase(loop.text);
  return steps;
}

}  // namespace pincer::detail
