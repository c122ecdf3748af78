// The infimum and the supremum of the formula of a model.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "model/model.hpp"
#include "pincer/obstacle.hpp"
#include "pincer/record.hpp"
#include "search/budget.hpp"

namespace pincer::detail {

/// An end of a range. It also numbers arrays of two.
enum End : std::size_t { lowest, highest };

struct Extremum {
  Interval value = Interval::entire();  ///< Empty if no point is feasible.
  std::optional<Box> witness{};
};

struct Extrema {
  std::array<Extremum, 2> ends{};
  Status status = Status::limit;      ///< converged, empty, stalled or limit.
  std::vector<Obstacle> obstacles{};  ///< If it has stalled.
};

struct ExtremaGoal {
  std::array<bool, 2> wanted{};
  Tolerance tolerance{};
  /// Boxes after which it gives up, as stalled.
  std::uint64_t allowance = std::numeric_limits<std::uint64_t>::max();
  std::vector<double> start{};  ///< A guess, or nothing.
  SearchRecord* record = nullptr;
  bool shows_progress = false;  ///< Its enclosures are those that the user asked for.
};

/// Runs several minimisations in turns. Between two steps, the object is the whole state of the computation.
class ExtremaSearch {
 public:
  virtual ~ExtremaSearch() = default;
  /// False once it has ended. Call it in the standard environment. It never throws BudgetSpent.
  virtual bool step() = 0;
  /// Once it has ended.
  virtual const Extrema& result() const = 0;
};

/// For a model without parameters. It is split into independent parts, with one minimisation for each end of each part
/// that is needed, until the whole is narrow enough. The budget must outlive the search.
std::unique_ptr<ExtremaSearch> start_extrema_search(std::shared_ptr<const Model> model, ExtremaGoal goal,
                                                    Budget& budget);

/// For any model: ends that hold for every value of the parameters (Lemma Parameters).
std::unique_ptr<ExtremaSearch> start_robust_search(std::shared_ptr<const Model> model, ExtremaGoal goal,
                                                   Budget& budget);

/// The graph whose output 0 is to be minimised for this end: for the highest, that is negated.
Graph toward(End end, Graph graph);

}  // namespace pincer::detail
