// A few points in each cell of a chunk, evaluated together, from which the search for witnesses starts.
#pragma once

#include <span>
#include <vector>

#include "optimise/model.hpp"
#include "optimise/scout.hpp"

namespace pincer::detail::optimise {

/// Scratch for one thread. Cells are numbered in the order in which they are added.
class Probes {
 public:
  enum Kind : std::size_t {
    centre,
    lowest,    ///< Where the forms are least: without constraints, mostly the corner that their signs point to.
    simplest,  ///< Of the fewest bits.
    kinds,
  };

  explicit Probes(const Model& model) : task_(model.task), batch_(model.values) {}

  void clear();
  /// For a cell whose box is `part` of the box `whole`, to which the symbols of the lowest point refer.
  void add(std::span<const Interval> whole, std::span<const Interval> part, std::span<const double> lowest_symbols);
  /// Evaluates them all, and sends the scout to those that promise most.
  void explore(Scout& scout, Tolerance tolerance);

  std::span<const double> point(std::size_t cell, Kind kind) const { return point(kinds * cell + kind); }
  /// After explore(): the objective there.
  Interval value(std::size_t cell, Kind kind) const { return batch_.form(kinds * cell + kind, 0).range; }

 private:
  std::span<const double> point(std::size_t index) const;
  std::optional<std::size_t> best_probe(Regularity needed) const;
  void follow(std::size_t index, Scout& scout, Tolerance tolerance) const;

  const Task& task_;
  Batch batch_;
  std::vector<double> points_, widths_;
  std::vector<Interval> boxes_;
};

}  // namespace pincer::detail::optimise
