// The policy that lowers the bound by bisection, until it is near the best that the analysis can give: its greatest
// value on a box that is too small to bisect.
#pragma once

#include "roundoff/analysis.hpp"
#include "search/search.hpp"

namespace pincer::detail {

/// Its priority is minus its bound.
struct ErrorNode : SearchNode {
  std::vector<double> gains{};  ///< For each side, by how much bisecting it is expected to lower the bound.
  std::optional<StepFault> fault{};
  bool is_new = true;  ///< It has not been bounded.

  static auto fields(auto& self) { return std::tie(self.box, self.priority, self.gains, self.fault, self.is_new); }
  std::size_t heap_bytes() const { return box.size() * (sizeof(Interval) + sizeof(double)); }
};

struct FaultyBox {
  StepFault fault{};
  Box box{};

  static auto fields(auto& self) { return std::tie(self.fault, self.box); }
};

struct ErrorFindings {
  static constexpr double none = -1;

  double closed = none;   ///< The greatest bound of a box that is no longer open.
  double reached = none;  ///< No bisection brings the bound below this,
  Box worst{};            ///< because of this tiny box.
  /// The greatest bound of a small box that only going through its points could lower. There may be too many of them.
  double doubtful = none;
  Box doubtful_at{};
  std::vector<FaultyBox> faults{};       ///< On tiny boxes; one for each step and exception.
  std::optional<FaultyBox> unsettled{};  ///< On a box that was closed because the bound is infinite anyway.

  void absorb(ErrorFindings& other);
  static auto fields(auto& self) {
    return std::tie(self.closed, self.reached, self.worst, self.doubtful, self.doubtful_at, self.faults,
                    self.unsettled);
  }
};

class ErrorSearch : public Policy<ErrorNode, ErrorFindings> {
 public:
  ErrorSearch(const FloatCode& code, ErrorMeasure measure, Tolerance tolerance, const Box& box, Budget& budget);

  /// Goes on for about so many boxes.
  Stop advance(std::uint64_t allowance = std::numeric_limits<std::uint64_t>::max());
  bool is_done() const { return is_done_; }
  /// Negative if there is no input in the box.
  double bound() const { return std::max(findings_.closed, -search_.least_priority()); }
  const ErrorFindings& findings() const { return findings_; }
  /// Ends the search, and gives an open box on which an exception is not excluded.
  std::optional<FaultyBox> take_open_fault();

  std::unique_ptr<NodeProcessor<ErrorNode, ErrorFindings>> make_processor(Meter& meter) const override;
  void absorb(ErrorFindings& findings) override { findings_.absorb(findings); }
  bool is_finished(double least_priority) override;
  void describe(double least_priority, Progress& progress) const override;

 private:
  class Processor;

  bool is_near(double bound, double best) const { return best >= 0 && bound <= best + tolerance_.near(best); }

  const FloatCode& code_;
  ErrorMeasure measure_;
  Tolerance tolerance_;
  Box whole_;
  ErrorFindings findings_;
  Search<ErrorNode, ErrorFindings> search_;
  bool is_done_ = false;
};

/// The part of a side that holds values of the input.
Interval inputs_in(const FloatInput& input, double lo, double hi);

}  // namespace pincer::detail
