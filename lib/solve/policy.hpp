// The search for all solutions, as a policy on the driver.
#pragma once

#include <memory>
#include <vector>

#include "search/driver.hpp"
#include "solve/terms.hpp"
#include "verify/question.hpp"

namespace pincer::detail::solving {

/// Every solution lies in an open cell, a root or a doubt. Workers never read the findings, which are only collected.
struct Findings {
  std::vector<Box> roots;   ///< Each holds exactly one root of the equations. Several may hold the same.
  std::vector<Box> doubts;  ///< Not worth dividing further.
};

class SolvePolicy final : public Policy {
 public:
  /// Both must outlive it.
  SolvePolicy(const Question& question, const Budget& budget);

  std::unique_ptr<Worker> make_worker() const override;
  void absorb(Cell finding) override;
  bool is_finished(double least_priority) const override;
  bool wants_open_cells() const override { return true; }

  Cell first_cell() const;
  Findings take_findings() { return std::move(findings_); }

 private:
  // Some problems have infinitely many, and each takes time after the search.
  static constexpr std::size_t most_roots = 100'000;

  const Question& question_;
  const Budget& budget_;
  Terms terms_;
  std::shared_ptr<const Program> program_;
  Findings findings_;
};

/// A tiny box with exactly one root of the equations, outside which `box` holds none; for each value of the parameters.
std::optional<Box> isolate_root(Newton& newton, const Box& box, Residuals residuals);

}  // namespace pincer::detail::solving
