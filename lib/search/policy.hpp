// What a solver tells the search: how a node is processed, and what becomes of the findings.
//
// The same search may run in several processes, which pass each other nodes and findings. So a policy learns from its
// processors through absorb() alone, a node carries all that its processing needs, and code around a search decides
// from the policy, Search, Budget::boxes() and Budget::is_overdue() alone, never from another clock.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "search/frontier.hpp"
#include "search/statistics.hpp"

namespace pincer::detail {

/// Scratch for one thread. Its results depend on the nodes and the policy, not on what it processed before.
template <class Node, class Findings>
class NodeProcessor {
 public:
  virtual ~NodeProcessor() = default;
  /// Runs in the standard floating-point environment. If it throws BudgetSpent, its results are dropped and the nodes
  /// stay open as they were.
  virtual void process(std::span<const Node> nodes, std::vector<Node>& children, Findings& findings) = 0;
};

/// `Node` is a SearchNode or derives from one. `Findings` is what one chunk of nodes gives besides children, such as an
/// incumbent. Both can be encoded (encoding.hpp). Only make_processor() and the processors may throw BudgetSpent.
template <class Node, class Findings>
class Policy {
 public:
  virtual ~Policy() = default;
  virtual std::unique_ptr<NodeProcessor<Node, Findings>> make_processor(Meter& meter) const = 0;
  virtual void absorb(Findings& findings) = 0;
  /// Open nodes of a priority above this are dropped. It never rises.
  virtual double cutoff() const { return infinity; }
  /// Asked before each round: whether to stop although nodes are open, the least of which has this priority.
  virtual bool is_finished(double /*least_priority*/) { return false; }
  /// Fills in the quantity and its enclosure.
  virtual void describe(double /*least_priority*/, Progress& /*progress*/) const {}
  /// The most nodes that a processor gets at once.
  virtual std::size_t chunk_size() const { return 8; }
  /// Where nodes are costly, even the first rounds should keep some threads busy.
  virtual std::size_t least_chunks() const { return 1; }

  /// For a checkpoint: all that it has absorbed. restore() throws IncompleteBytes for that of another search.
  virtual std::string state() const { throw Error("this search cannot be saved in a checkpoint"); }
  virtual void restore(std::string_view /*bytes*/) {}
};

}  // namespace pincer::detail
