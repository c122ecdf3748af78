#pragma once

#include <cstdint>
#include <memory>

#include "limits/budget.hpp"
#include "search/tolerance.hpp"

namespace pincer::detail {

class Checkpoint;
class ProcessGroup;

/// The limits of one call of the library, and what the searches that it runs have in common. BudgetSpent must be caught
/// while it lasts, so that it can take leave of the other processes.
class Budget : public Limits {
 public:
  /// Throws Error for an option out of range. The options must outlive the budget.
  explicit Budget(const SearchOptions& options);
  ~Budget();

  const SearchOptions& options() const noexcept { return *options_; }
  /// Null in a single process.
  ProcessGroup* group() const noexcept { return group_.get(); }

  /// Null unless open_checkpoint() was called, before any search was made.
  Checkpoint* checkpoint() const noexcept { return checkpoint_.get(); }
  void open_checkpoint(std::uint64_t question);

  /// That of the options, which counts from where a checkpoint left off.
  std::uint64_t max_boxes() const noexcept { return max_boxes_; }
  void set_boxes(std::uint64_t count) noexcept { boxes_ = count; }
  std::uint64_t boxes() const noexcept { return boxes_; }
  void count_boxes(std::uint64_t count) noexcept { boxes_ += count; }

  bool is_report_due() const { return options_->progress && seconds() >= next_report_; }
  void report(const Progress& progress);

 private:
  const SearchOptions* options_;
  std::uint64_t boxes_ = 0, max_boxes_;
  double next_report_;
  std::unique_ptr<ProcessGroup> group_;
  std::unique_ptr<Checkpoint> checkpoint_;
};

}  // namespace pincer::detail
