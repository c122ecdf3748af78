#include "solve/blocks.hpp"

#include <algorithm>
#include <map>

#include "algebra/disjoint_sets.hpp"
#include "expression/builder.hpp"
#include "limits/budget.hpp"
#include "solve/clusters.hpp"
#include "tuning/tuning.hpp"

namespace pincer::detail {
namespace {

// A smaller system is searched whole, which costs less than setting up a search for each block.
constexpr std::size_t fewest_for_blocks = 12;

struct EquationBlock {
  std::vector<std::uint32_t> places;  // Of its variables in the whole, ascending.
  Problem problem;
};

std::vector<EquationBlock> blocks_of(const Problem& problem) {
  std::vector<Constraint> constraints = problem.constraints;
  for (const Function& formula : problem.formulas) constraints.push_back({formula, Relation::equal});
  DisjointSets sets;
  std::vector<std::uint32_t> firsts;
  for (const Constraint& constraint : constraints) {
    const Graph& graph = graph_of(constraint.function);
    const auto first = std::ranges::find(graph.nodes, Op::variable, &Node::op);
    if (first == graph.nodes.end() || !graph.parameters.empty() || graph.arity != problem.variables.size() ||
        graph.outputs.size() != 1)
      return {};
    spend(graph.nodes.size());
    firsts.push_back(first->index);
    for (const Node& node : graph.nodes) {
      if (node.op == Op::variable) sets.unite(first->index, node.index);
    }
  }
  std::map<std::uint32_t, EquationBlock> by_root;
  std::vector<std::uint32_t> own_places;
  for (std::uint32_t j = 0; j < problem.variables.size(); ++j) {
    EquationBlock& block = by_root[sets.root_of(j)];
    own_places.push_back(block.places.size());
    block.places.push_back(j);
    block.problem.variables.push_back(problem.variables[j]);
  }
  if (by_root.size() == 1) return {};
  for (std::size_t k = 0; k < constraints.size(); ++k) {
    EquationBlock& block = by_root[sets.root_of(firsts[k])];
    Graph graph = graph_of(constraints[k].function);
    graph.arity = block.places.size();
    for (Node& node : graph.nodes) node.index = node.op == Op::variable ? own_places[node.index] : node.index;
    block.problem.constraints.push_back({FunctionAccess::function(std::move(graph)), constraints[k].relation});
  }
  std::vector<EquationBlock> blocks;
  for (auto& [root, block] : by_root) {
    if (std::ranges::count(block.problem.constraints, Relation::equal, &Constraint::relation) !=
        std::ssize(block.places))
      return {};
    blocks.push_back(std::move(block));
  }
  return blocks;
}

}  // namespace

std::optional<Solutions> solve_by_blocks(const Problem& problem,
                                         const std::function<Solutions(const Problem&)>& solve_square) {
  const std::size_t n = problem.variables.size();
  const std::vector<EquationBlock> blocks = n < fewest_for_blocks ? std::vector<EquationBlock>() : blocks_of(problem);
  if (blocks.empty()) return std::nullopt;
  std::vector<Solutions> parts;
  double count = 1;
  for (const EquationBlock& block : blocks) {
    const Solutions& part = parts.emplace_back(solve_square(block.problem));
    const auto is_unique = [](const Solution& solution) { return solution.proof == Proof::unique; };
    if (part.status != Status::complete || !std::ranges::all_of(part.solutions, is_unique)) return std::nullopt;
    if (part.solutions.empty()) return part;
    count *= static_cast<double>(part.solutions.size());
  }
  if (count > static_cast<double>(tuning::roots_limit)) return std::nullopt;
  require_memory(static_cast<std::size_t>(count) * n * sizeof(Interval));
  Solutions whole{Status::complete, {}, parts.back().boxes};
  for (std::size_t index = 0; index < static_cast<std::size_t>(count); ++index) {
    spend(n);
    Box& box = whole.solutions.emplace_back(Solution{Box(n), Proof::unique}).box;
    for (std::size_t k = 0, digits = index; k < blocks.size(); digits /= parts[k++].solutions.size()) {
      const Box& own = parts[k].solutions[digits % parts[k].solutions.size()].box;
      for (std::size_t j = 0; j < own.size(); ++j) box[blocks[k].places[j]] = own[j];
    }
  }
  std::ranges::sort(whole.solutions, precedes, &Solution::box);
  return whole;
}

}  // namespace pincer::detail
