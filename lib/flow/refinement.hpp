// Splits the start until the outer bounds are near values that trajectories attain, or the claims are settled.
#pragma once

#include <map>
#include <set>

#include "flow/survey.hpp"
#include "search/budget.hpp"
#include "search/thread_pool.hpp"

namespace pincer::detail::ode {

/// Pieces are taken in rounds whose size depends on counts alone, so the answer does not depend on the threads.
class Refinement {
 public:
  Refinement(const FlowTask& task, Budget& budget, ThreadPool& pool);

  /// What holds of the whole start. It has the best of all that was attained. The splitting ends once the budget has
  /// counted `max_boxes`, if its own limit is not lower.
  FlowSurvey run(std::uint64_t max_boxes = UINT64_MAX);
  /// Whether a limit ended run() with work left.
  bool was_cut_short() const { return was_cut_short_; }
  /// Whether the bounds of a survey meet the tolerance.
  bool is_narrow(const FlowSurvey& survey) const { return survey.stop == FlowStop::none && gap(survey) <= 1; }

 private:
  struct StartPiece {
    Box box;
    FlowSurvey survey;
    int idle_splits = 0;  ///< How many of the last splits gained nearly nothing.
  };
  struct Trial {
    Box start;
    Course course;
  };

  double tolerance(std::size_t end) const;
  bool is_judged(std::size_t end) const;
  /// The largest distance from a bound to what is attained, in tolerances.
  double gap(const FlowSurvey& survey) const;
  bool falls_short(const FlowSurvey& survey) const;
  /// Positive if the piece needs splitting, and infinite if it falls short of the time that can be reached.
  double need(const FlowSurvey& survey) const;
  bool gains_little(const FlowSurvey& part, const FlowSurvey& whole) const;
  std::optional<std::size_t> side_to_split(const StartPiece& piece) const;

  void learn(const FlowSurvey& survey);
  void propose(const Box& start, Course course, std::vector<Trial>& trials);
  void follow_single_starts(const std::vector<StartPiece>& pieces);
  void split(const std::vector<StartPiece>& pieces);
  void file(StartPiece piece);
  void settle(const FlowSurvey& survey);
  void report(double reached);

  const FlowTask& task_;
  Budget& budget_;
  ThreadPool& pool_;
  std::multimap<std::pair<double, double>, StartPiece, std::greater<>> open_;
  std::optional<FlowSurvey> settled_;
  std::vector<Attained> attained_;
  std::optional<FlowWitness> counterexample_;
  std::set<std::vector<double>> tried_;
  double horizon_;  // No splitting takes the enclosure beyond this time.
  bool has_undecided_start_ = false;
  bool was_cut_short_ = false;
};

}  // namespace pincer::detail::ode
