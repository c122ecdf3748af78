// A policy that halves [0, 1] down to a depth and reports each piece.
#pragma once

#include <chrono>
#include <cmath>
#include <thread>

#include "search/search.hpp"

namespace pincer::test {

struct HalvingNode : detail::SearchNode {
  int depth = 0;

  static auto fields(auto& self) { return std::tie(self.box, self.priority, self.depth); }
};

/// The lower ends of pieces.
using Pieces = std::vector<double>;

class Halving : public detail::Policy<HalvingNode, Pieces> {
 public:
  using Processor = detail::NodeProcessor<HalvingNode, Pieces>;

  /// It goes breadth first, or else depth first.
  explicit Halving(int depth, bool is_broad = true) : depth_(depth), is_broad_(is_broad) {}

  static std::vector<HalvingNode> whole() { return {{{{Interval(0, 1)}}}}; }

  std::unique_ptr<Processor> make_processor(detail::Meter& /*meter*/) const override {
    return std::make_unique<Halver>(*this);
  }
  void absorb(Pieces& findings) override { pieces.insert(pieces.end(), findings.begin(), findings.end()); }

  /// Of the pieces and the open nodes together.
  double measure(const std::vector<HalvingNode>& open) const {
    double total = std::ldexp(pieces.size(), -depth_);
    for (const HalvingNode& node : open) total += node.box[0].width();
    return total;
  }

  Pieces pieces;

 private:
  struct Halver : Processor {
    explicit Halver(const Halving& owner) : policy(owner) {}
    void process(std::span<const HalvingNode> nodes, std::vector<HalvingNode>& children, Pieces& findings) override {
      for (const HalvingNode& node : nodes) {
        const Interval x = node.box[0];
        // Long enough for the search to start its threads.
        if (node.depth == 0) std::this_thread::sleep_for(std::chrono::milliseconds(15));
        if (node.depth == policy.depth_) {
          findings.push_back(x.lo());
          continue;
        }
        for (const Interval half : {Interval(x.lo(), x.mid()), Interval(x.mid(), x.hi())}) {
          children.push_back({{{half}, policy.is_broad_ ? -half.width() : 0}, node.depth + 1});
        }
      }
    }
    const Halving& policy;
  };

  int depth_;
  bool is_broad_;
};

/// A search that is about to process these nodes.
struct HalvingSearch {
  HalvingSearch(Halving& policy, detail::Budget& budget, std::vector<HalvingNode> nodes = Halving::whole())
      : search(policy, budget) {
    search.restart(std::move(nodes));
  }
  detail::Search<HalvingNode, Pieces>* operator->() { return &search; }

  detail::Search<HalvingNode, Pieces> search;
};

}  // namespace pincer::test
