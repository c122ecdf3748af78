// A policy that halves [0, 1] down to a depth and reports each piece.
#pragma once

#include <chrono>
#include <cmath>
#include <thread>

#include "search/budget.hpp"

namespace pincer::test {

class Halving : public detail::Policy {
 public:
  using Cell = detail::Cell;

  /// It goes breadth first, or else depth first.
  explicit Halving(int depth, bool is_broad = true) : depth_(depth), is_broad_(is_broad) {}

  static std::vector<Cell> whole() { return {{{Interval(0, 1)}}}; }

  std::unique_ptr<detail::Worker> make_worker() const override { return std::make_unique<Halver>(*this); }
  void absorb(Cell finding) override { pieces.push_back(finding.box[0].lo()); }
  bool wants_open_cells() const override { return true; }

  /// Of the pieces and the open cells together.
  double measure(const detail::Outcome& outcome) const {
    double total = std::ldexp(pieces.size(), -depth_);
    for (const Cell& cell : outcome.open) total += cell.box.empty() ? 0 : cell.box[0].width();
    return total;
  }

  std::vector<double> pieces;

 private:
  struct Halver : detail::Worker {
    explicit Halver(const Halving& owner) : policy(owner) {}
    void examine(std::span<Cell> cells, detail::Harvest& harvest) override {
      for (Cell& cell : cells) {
        const Interval x = cell.box[0];
        // Long enough for the driver to start its threads.
        if (cell.kind == 0) std::this_thread::sleep_for(std::chrono::milliseconds(15));
        if (cell.kind == policy.depth_) {
          harvest.findings.push_back(std::move(cell));
          continue;
        }
        for (const Interval half : {Interval(x.lo(), x.mid()), Interval(x.mid(), x.hi())}) {
          harvest.open.push_back({{half}, policy.is_broad_ ? -half.width() : 0, cell.kind + 1});
        }
      }
    }
    const Halving& policy;
  };

  int depth_;
  bool is_broad_;
};

}  // namespace pincer::test
