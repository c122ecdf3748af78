// A set of the nodes of a graph, which can be emptied in either order while it grows.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "expression/graph.hpp"

namespace pincer::detail {

class NodeSet {
 public:
  explicit NodeSet(std::size_t nodes) : words_((nodes + 63) / 64) {}

  void insert(NodeId node, bool is_member = true) { words_[node / 64] |= std::uint64_t{is_member} << node % 64; }
  void clear() { std::ranges::fill(words_, 0); }
  void intersect(const NodeSet& other) {
    for (std::size_t k = 0; k < words_.size(); ++k) words_[k] &= other.words_[k];
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t k = 0; k < words_.size(); ++k) {
      for (std::uint64_t word = words_[k]; word != 0; word &= word - 1)
        visit(static_cast<NodeId>(64 * k + std::countr_zero(word)));
    }
  }

  /// Removes and visits the least member until none is left, or a visit gives false. A visit may insert greater ones.
  template <class Visit>
  bool take_ascending(Visit visit) {
    for (std::size_t k = 0; k < words_.size(); ++k) {
      while (words_[k] != 0) {
        const int bit = std::countr_zero(words_[k]);
        words_[k] &= words_[k] - 1;
        if (!visit(static_cast<NodeId>(64 * k + bit))) return false;
      }
    }
    return true;
  }

  /// The same from the greatest member down. A visit may insert lesser ones.
  template <class Visit>
  bool take_descending(Visit visit) {
    for (std::size_t k = words_.size(); k-- > 0;) {
      while (words_[k] != 0) {
        const int bit = 63 - std::countl_zero(words_[k]);
        words_[k] ^= std::uint64_t{1} << bit;
        if (!visit(static_cast<NodeId>(64 * k + bit))) return false;
      }
    }
    return true;
  }

 private:
  std::vector<std::uint64_t> words_;
};

}  // namespace pincer::detail
