#include "expression/graph.hpp"

#include <algorithm>

#include "limits/budget.hpp"

namespace pincer::detail {
namespace {

// Whether so many of the nodes up to `last` are wanted that a table of them all is quicker than a heap or a search.
bool is_dense(std::size_t count, NodeId last) { return count > 1000 && count > last / 32; }

}  // namespace

std::vector<NodeId> reachable(const Graph& graph, std::span<const NodeId> outputs) {
  // Operands come before their uses, so a node leaves the heap after all that use it, and its repeats leave together.
  std::vector<NodeId> heap(outputs.begin(), outputs.end());
  std::make_heap(heap.begin(), heap.end());
  std::vector<NodeId> ids;
  while (!heap.empty() && !is_dense(ids.size(), heap.front())) {
    spend(2);
    std::pop_heap(heap.begin(), heap.end());
    const NodeId id = heap.back();
    heap.pop_back();
    if (!ids.empty() && ids.back() == id) continue;
    ids.push_back(id);
    for (int k = 0; k < operand_count(graph.nodes[id].origin()); ++k) {
      heap.push_back(graph.nodes[id].operands[k]);
      std::push_heap(heap.begin(), heap.end());
    }
  }
  std::vector<bool> is_needed(heap.empty() ? 0 : heap.front() + 1);
  for (const NodeId id : heap) is_needed[id] = true;
  for (auto id = static_cast<NodeId>(is_needed.size()); id-- > 0;) {
    if (!is_needed[id] || (!ids.empty() && ids.back() == id)) continue;
    ids.push_back(id);
    for (int k = 0; k < operand_count(graph.nodes[id].origin()); ++k) is_needed[graph.nodes[id].operands[k]] = true;
  }
  std::reverse(ids.begin(), ids.end());
  return ids;
}

Graph subgraph(const Graph& graph, std::size_t arity, std::span<const NodeId> outputs) {
  const std::vector<NodeId> ids = reachable(graph, outputs);
  std::vector<NodeId> places(!ids.empty() && is_dense(ids.size(), ids.back()) ? ids.back() + 1 : 0);
  for (NodeId place = 0; !places.empty() && place < ids.size(); ++place) places[ids[place]] = place;
  const auto renumbered = [&](NodeId id) -> NodeId {
    return places.empty() ? std::lower_bound(ids.begin(), ids.end(), id) - ids.begin() : places[id];
  };
  Graph part;
  part.arity = arity;
  part.nodes.reserve(ids.size());
  part.constants.reserve(std::ranges::count(ids, Op::constant, [&](NodeId id) { return graph.nodes[id].op; }));
  for (const NodeId id : ids) {
    spend(8);
    Node copy = graph.nodes[id];
    for (int k = 0; k < operand_count(copy.origin()); ++k) copy.operands[k] = renumbered(copy.operands[k]);
    if (copy.op == Op::constant) {
      part.constants.push_back(graph.constants[copy.index]);
      copy.index = part.constants.size() - 1;
    } else if (copy.op == Op::parameter) {
      part.parameters.push_back(graph.parameters[copy.index]);
      copy.index = part.parameters.size() - 1;
    }
    part.nodes.push_back(copy);
  }
  for (const NodeId output : outputs) part.outputs.push_back(renumbered(output));
  return part;
}

}  // namespace pincer::detail
