// Walks a graph in order and has the assembler emit each node. Sums wait until their value is needed, so that a chain
// of additions and scalings becomes one step. They keep their order, so no interval is wider than the natural one.
#include <algorithm>

#include "interval/access.hpp"
#include "limits/budget.hpp"
#include "plan/assembler.hpp"
#include "plan/batch.hpp"
#include "rounding/environment.hpp"

namespace pincer::detail {
namespace {

using tape::Assembler;

std::vector<std::uint32_t> count_uses(const Graph& graph) {
  std::vector<std::uint32_t> uses(graph.nodes.size());
  for (const Node& node : graph.nodes) {
    for (const NodeId input : node.inputs()) ++uses[input];
  }
  return uses;
}

// A graph in which a path has more than 8,192 values that are used twice keeps fewer symbols, in proportion: each is
// listed at each step.
std::size_t error_symbols_for(const Graph& graph, const std::vector<std::uint32_t>& uses, SharedErrors errors) {
  if (errors == SharedErrors::few) return Assembler::few_error_symbols;
  std::vector<std::uint32_t> depths(graph.nodes.size());
  std::uint32_t most = 1;
  for (NodeId id = 0; id < graph.nodes.size(); ++id) {
    for (const NodeId input : graph.nodes[id].inputs()) depths[id] = std::max(depths[id], depths[input]);
    if (uses[id] > 1) most = std::max(most, ++depths[id]);
  }
  return std::clamp(Assembler::max_error_symbols * 8192 / most, Assembler::few_error_symbols,
                    Assembler::max_error_symbols);
}

void for_each_list(Program& program, auto action) {
  action(program.steps);
  action(program.summands);
  action(program.rows);
}

class Compiler {
 public:
  Compiler(const Graph& graph, Program& program, SharedErrors errors)
      : graph_(graph),
        program_(program),
        keeps_errors_(errors == SharedErrors::kept && graph.outputs.size() > 1),
        uses_(count_uses(graph)),
        assembler_(program, error_symbols_for(graph, uses_, errors)),
        sums_(graph.nodes.size()) {}

  void run() {
    std::vector<std::uint32_t> times_output(graph_.nodes.size()), result_of(graph_.nodes.size());
    for (const NodeId output : graph_.outputs) ++times_output[output];
    std::vector<Value> kept;
    for (NodeId id = 0; id < graph_.nodes.size(); ++id) {
      // The start of a long graph foretells the rest, and lists that grow by doubling would take thrice the room.
      if (id == graph_.nodes.size() / 8)
        for_each_list(program_, [](auto& list) { list.reserve(std::min<std::size_t>(list.size() * 17 / 2, 1 << 22)); });
      if (times_output[id] == 0 && is_leaf(id)) continue;
      spend(64);
      require_memory(program_.steps.size() * sizeof(tape::Step) + program_.rows.size() * sizeof(tape::Row));
      if (times_output[id] == 0) {
        define(id, false);
        continue;
      }
      result_of[id] = keeps_errors_ ? kept.size() : program_.results.size();
      if (keeps_errors_) {
        // Each output counts as a use, so that an error which reaches two of them gets a symbol.
        uses_[id] += times_output[id];
        define(id, false);
        for (std::uint32_t k = 0; k < times_output[id]; ++k) kept.push_back(take_value(id));
      } else {
        define(id, true);
        ++uses_[id];
        program_.results.push_back(assembler_.result(take_value(id)));
      }
    }
    if (keeps_errors_) program_.results = assembler_.correlated_results(std::move(kept));
    for (const NodeId output : graph_.outputs) program_.outputs.push_back(result_of[output]);
  }

 private:
  using Value = Assembler::Value;
  using Sum = std::vector<Assembler::Addend>;
  static constexpr std::size_t max_addends = 8;

  bool is_leaf(NodeId id) const { return graph_.nodes[id].inputs().empty(); }
  static bool is_constant(const Sum& sum) { return sum.size() == 1 && !sum.front().value; }
  static Sum sum_of(Value value) {
    Sum sum;
    sum.push_back({std::move(value)});
    return sum;
  }

  void define(NodeId id, bool is_output) {
    Sum sum = translate(graph_.nodes[id]);
    if (uses_[id] + (is_output ? 1 : 0) > 1 && !is_constant(sum)) {
      Value value = value_of(std::move(sum));
      sum = sum_of(uses_[id] > 1 ? assembler_.fork(std::move(value)) : std::move(value));
    }
    sums_[id] = std::move(sum);
  }

  // Leaves are defined at their first use, so that they hold no rows before it.
  Sum take(NodeId id) {
    if (sums_[id].empty()) define(id, false);
    return --uses_[id] == 0 ? std::move(sums_[id]) : sums_[id];
  }

  Value take_value(NodeId id) { return value_of(take(id)); }

  Value value_of(Sum sum) {
    if (is_constant(sum)) return assembler_.constant(sum.front().constant);
    if (sum.size() == 1 && sum.front().constant == Interval(1)) return std::move(sum.front().value);
    return assembler_.sum(std::move(sum));
  }

  static Sum negated(Sum sum) {
    for (Assembler::Addend& addend : sum) addend.constant = -addend.constant;
    return sum;
  }

  Sum added(Sum x, Sum y) {
    if (x.size() < y.size()) x.swap(y);
    if (x.size() == max_addends) x = sum_of(value_of(std::move(x)));
    if (y.size() > 1) y = sum_of(value_of(std::move(y)));
    x.push_back(std::move(y.front()));
    return x;
  }

  static bool is_factor(const Sum& sum) {
    return is_constant(sum) && !holds_zero(sum.front().constant) && (1 / sum.front().constant).is_bounded();
  }

  Sum scaled(Sum x, Interval constant, bool divides) {
    if (constant == Interval(-1)) return negated(std::move(x));
    const bool is_negation = x.size() == 1 && x.front().value && x.front().constant == Interval(-1);
    x = sum_of(is_negation ? std::move(x.front().value) : value_of(std::move(x)));
    x.front().constant = is_negation ? -constant : constant;
    x.front().divides = divides;
    return x;
  }

  // Takes a double off a sum of it and one value, for a product to add on its way.
  static double take_shift(Sum& sum) {
    if (sum.size() != 2) return 0;
    const std::size_t place = sum[0].value ? 1 : 0;
    const Interval shift = sum[place].constant;
    const bool is_plain = sum[1 - place].value && sum[1 - place].constant == Interval(1) && !sum[place].value;
    if (!is_plain || !shift.is_point() || shift.magnitude() >= 0x1p900) return 0;
    sum.erase(sum.begin() + place);
    return shift.lo();
  }

  // (c - x)² = (x - c)², and a square adds a double on its way as a product does.
  Sum squared(Sum x) {
    const auto is_subtracted = [](const Assembler::Addend& addend) {
      return !addend.value || addend.constant == Interval(-1);
    };
    if (std::ranges::all_of(x, is_subtracted)) x = negated(std::move(x));
    const double shift = take_shift(x);
    return sum_of(assembler_.square(value_of(std::move(x)), shift));
  }

  Sum translate_leaf(const Node& node) {
    if (node.op == Op::variable) return sum_of(assembler_.variable(node.index));
    if (node.op == Op::parameter) return sum_of(assembler_.constant(graph_.parameters[node.index]->bounds.outer()));
    const Interval value = graph_.constants[node.index].value;
    return value.is_bounded() ? Sum{{nullptr, value}} : sum_of(assembler_.constant(value));
  }

  Sum translate(const Node& node) {
    const std::span<const NodeId> inputs = node.inputs();
    if (inputs.empty()) return translate_leaf(node);
    Sum a = take(inputs[0]);
    if (node.op == Op::neg) return negated(std::move(a));
    if (node.op == Op::sqr) return squared(std::move(a));
    Sum b = inputs.size() > 1 ? take(inputs[1]) : Sum{};
    if (node.op == Op::add) return added(std::move(a), std::move(b));
    if (node.op == Op::sub) return added(std::move(a), negated(std::move(b)));
    if (node.op == Op::mul && is_factor(a)) a.swap(b);
    if ((node.op == Op::mul || node.op == Op::div) && is_factor(b)) {
      return scaled(std::move(a), b.front().constant, node.op == Op::div);
    }
    const std::array shifts = node.op == Op::mul ? std::array{take_shift(a), take_shift(b)} : std::array{0.0, 0.0};
    Value x = value_of(std::move(a));
    Value y = b.empty() ? nullptr : value_of(std::move(b));
    switch (node.op) {
      case Op::mul: return sum_of(assembler_.product(std::move(x), std::move(y), shifts));
      case Op::div: return sum_of(assembler_.quotient(std::move(x), std::move(y)));
      case Op::min:
      case Op::max: return sum_of(assembler_.extremum(node.op, std::move(x), std::move(y)));
      case Op::select: return sum_of(assembler_.select(std::move(x), std::move(y), take_value(inputs[2])));
      default: return sum_of(assembler_.function(node.operation(), std::move(x), std::move(y)));
    }
  }

  const Graph& graph_;
  Program& program_;
  bool keeps_errors_;
  std::vector<std::uint32_t> uses_;  // Those still to come.
  Assembler assembler_;
  std::vector<Sum> sums_;
};

}  // namespace

std::shared_ptr<const Program> compile(const Graph& graph, SharedErrors errors) {
  auto program = std::make_shared<Program>();
  program->arity = graph.arity;
  guarded([&] { Compiler(graph, *program, errors).run(); });
  for_each_list(*program, [](auto& list) {
    if (list.capacity() > list.size() + list.size() / 8) list.shrink_to_fit();
  });
  return program;
}

}  // namespace pincer::detail
