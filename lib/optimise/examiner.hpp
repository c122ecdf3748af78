// What is done with each box of a minimisation: bound it, narrow it, look for a witness in it, and cut it.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "evaluate/propagate.hpp"
#include "optimise/branching.hpp"
#include "optimise/minimiser.hpp"
#include "optimise/relaxation.hpp"
#include "optimise/scout.hpp"
#include "optimise/stationarity.hpp"

namespace pincer::detail::optimise {

class Examiner final : public Worker {
 public:
  explicit Examiner(const Minimiser& minimiser);

  void examine(std::span<Cell> cells, Harvest& harvest) override;

 private:
  /// The points tried in each box.
  enum Probe : std::size_t { centre, corner, simplest, probes };

  /// A cell that has survived its bounds, and what is to become of it.
  struct Survivor {
    Cell* cell;
    std::size_t lane;                       ///< In the batch.
    std::optional<std::size_t> variable{};  ///< The one to cut, if any can be.
    std::array<Interval, 2> halves{};       ///< Its side in the two children.
    std::array<double, 2> bounds{};         ///< Theirs.
    bool has_shrunk = false;                ///< So much that it is examined again uncut.
    bool is_doubtful = false;               ///< Tiny, yet still singular or undecided.
  };

  bool closes(const Cell& cell);
  bool propagate(Cell& cell);
  void examine_lanes(Harvest& harvest);
  bool read_forms(std::size_t lane);
  bool reduce(const Survey& survey, Cell& cell);
  bool relax(Cell& cell);
  bool is_constrained() const;
  Survivor plan_cut(const Survey& survey, Cell& cell, std::size_t lane);
  void place_probes(const Survey& survey, const Cell& cell);
  void seek_witness();
  bool is_rounding_left(const Survivor& survivor, std::size_t index) const;
  void bound_precisely(const Survivor& survivor);
  void dispose(const Survivor& survivor, std::size_t index, Harvest& harvest);
  std::span<const double> probe(std::size_t index) const;

  const Minimiser& minimiser_;
  const Model& model_;
  const Task& task_;
  Batch boxes_batch_, probes_batch_;
  Propagator propagator_;
  Relaxation relaxation_;
  Stationarity stationarity_;
  Brancher brancher_;
  Scout scout_;

  std::vector<Interval> targets_, boxes_, symbols_, probe_boxes_;
  std::vector<Cell*> lanes_;
  std::vector<Form> forms_;
  std::vector<bool> is_active_;
  std::vector<double> lowest_, probe_points_;
  std::vector<Survivor> survivors_;
  double closed_ = 0, doubt_ = 0;
};

}  // namespace pincer::detail::optimise
