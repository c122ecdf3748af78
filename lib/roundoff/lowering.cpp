// From a graph to steps, with each node inside the innermost branch that holds all its uses.
#include <algorithm>

#include "limits/budget.hpp"
#include "roundoff/code.hpp"

namespace pincer::detail {
namespace {

// The nodes of a deeper branch are evaluated whichever way it goes, which only widens the bounds.
constexpr int deepest_branch = 24;

class Lowering {
 public:
  Lowering(RoundedFormula& formula, bool has_loose_library)
      : formula_(formula),
        graph_(formula.graph),
        has_loose_library_(has_loose_library),
        block_of_(graph_.nodes.size(), unused),
        step_of_(graph_.nodes.size()) {}

  std::vector<FloatStep> steps() {
    const NodeId output = graph_.outputs.front();
    mirror_differences();
    blocks_.push_back({0, 0});
    block_of_[output] = 0;
    for (NodeId id = output + 1; id-- > 0;) {
      spend(1);
      if (block_of_[id] != unused) place(id);
    }
    emit(0);
    // An operation has the site of the rounding that ends it.
    for (std::size_t i = steps_.size(); i-- > 0;) {
      steps_[i].for_operands([&](StepId operand) {
        if (steps_[operand].site == no_site) steps_[operand].site = steps_[i].site;
      });
    }
    return std::move(steps_);
  }

 private:
  using Kind = FloatStep::Kind;
  static constexpr std::size_t unused = -1;

  // One side of a branch, or the whole program.
  struct Block {
    std::size_t parent;
    int depth;
    std::vector<NodeId> nodes{};  // They are found from the last to the first.
  };

  const RoundedFormula::Value* rounding_of(const Node& node) const {
    const bool is_rounded = node.op == Op::variable && node.index >= RoundedFormula::first_rounded;
    return is_rounded ? &formula_.values[node.index - RoundedFormula::first_rounded] : nullptr;
  }

  // b - a becomes -(a - b) where there is that too, so that a test of the one narrows the other.
  void mirror_differences() {
    std::unordered_map<std::uint64_t, NodeId> differences;
    for (NodeId id = 0; id < graph_.nodes.size(); ++id) {
      Node& node = graph_.nodes[id];
      if (node.op != Op::sub) continue;
      const std::uint64_t a = node.operands[0], b = node.operands[1];
      if (const auto mirror = differences.find(b << 32 | a); mirror != differences.end()) {
        node = {.op = Op::neg, .operands = {mirror->second}};
      } else {
        differences.emplace(a << 32 | b, id);
      }
    }
  }

  void use(NodeId id, std::size_t block) {
    std::size_t& common = block_of_[id];
    if (common == unused) common = block;
    while (common != block) {
      std::size_t& deeper = blocks_[common].depth > blocks_[block].depth ? common : block;
      deeper = blocks_[deeper].parent;
    }
  }

  void place(NodeId id) {
    const Node& node = graph_.nodes[id];
    const std::size_t block = block_of_[id];
    blocks_[block].nodes.push_back(id);
    if (const RoundedFormula::Value* rounding = rounding_of(node)) return use(rounding->operand, block);
    if (node.op != Op::select) {
      for (int k = 0; k < operand_count(node.origin()); ++k) use(node.operands[k], block);
      return;
    }
    use(node.operands[0], block);
    const int depth = blocks_[block].depth + 1;
    first_side_[id] = blocks_.size();
    for (const NodeId side : {node.operands[1], node.operands[2]}) {
      blocks_.push_back({block, depth});
      use(side, depth > deepest_branch ? block : blocks_.size() - 1);
    }
  }

  void emit(std::size_t block) {
    std::ranges::reverse(blocks_[block].nodes);
    for (const NodeId id : blocks_[block].nodes) {
      spend(4);
      if (graph_.nodes[id].op == Op::select) {
        const std::size_t fork = steps_.size();
        steps_.push_back({.kind = Kind::fork});
        emit(first_side_.at(id));
        steps_[fork].b = steps_.size();
        emit(first_side_.at(id) + 1);
        steps_[fork].c = steps_.size();
      }
      step_of_[id] = steps_.size();
      steps_.push_back(step_for(id));
    }
  }

  FloatStep step_for(NodeId id) const {
    const Node& node = graph_.nodes[id];
    if (const RoundedFormula::Value* rounding = rounding_of(node)) {
      return {.kind = Kind::rounding,
              .is_loose = has_loose_library_ && rounding->accuracy == Accuracy::library,
              .a = step_of_[rounding->operand],
              .site = rounding->site,
              .format = rounding->format};
    }
    if (node.op == Op::variable) return {.kind = Kind::input, .a = node.index};
    if (node.origin() == Op::constant) return {.kind = Kind::constant, .a = node.index};
    const int count = operand_count(node.origin());
    const auto site = formula_.sites_of_branches.find(id);
    return {.kind = node.op == Op::select ? Kind::select : Kind::operation,
            .f = {node.origin(), node.exponent},
            .a = step_of_[node.operands[0]],
            .b = step_of_[node.operands[count > 1 ? 1 : 0]],
            .c = count > 2 ? step_of_[node.operands[2]] : 0,
            .site = site == formula_.sites_of_branches.end() ? no_site : site->second};
  }

  const RoundedFormula& formula_;
  Graph& graph_;
  bool has_loose_library_;
  std::vector<Block> blocks_;
  std::vector<std::size_t> block_of_;
  std::unordered_map<NodeId, std::size_t> first_side_;
  std::vector<StepId> step_of_;
  std::vector<FloatStep> steps_;
};

}  // namespace

std::vector<FloatStep> steps_of(RoundedFormula& formula, bool has_loose_library) {
  return Lowering(formula, has_loose_library).steps();
}

}  // namespace pincer::detail
