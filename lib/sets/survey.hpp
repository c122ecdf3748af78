// The policy that pave() and image() share. It keeps the sum of what is known of the set's volume in each box, and runs
// in two stages. Drawing divides the largest boxes and keeps the pieces, a bounded number. Measuring then divides those
// whose volume is least known, and keeps only the sum.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "pincer/sets.hpp"
#include "search/driver.hpp"

namespace pincer::detail::sets {

/// The first notes of a cell enclose the volume of the set in its box. The others are its surveyor's.
constexpr std::size_t volume_notes = 2;

/// Takes the boxes that a chunk of cells is divided into, which must cover them.
class Ledger {
 public:
  Ledger(Harvest& harvest, bool is_drawing) : harvest_(harvest), is_drawing_(is_drawing) {}

  bool is_drawing() const { return is_drawing_; }

  /// False once so many pieces are drawn that a box should not be cut into more than it has to be.
  bool has_room() const;

  /// A box that is not to be divided further, with the set's volume in it.
  void close(const Box& box, Membership membership, Interval volume);
  /// One that may be. `size` is its largest relative width.
  void keep(Cell cell, Interval volume, double size);

  /// Takes a cell's volume out of the sum, before it is divided.
  void retire(const Cell& cell);
  /// Passes the changes of the sum on, as one finding.
  void finish();

 private:
  Harvest& harvest_;
  bool is_drawing_;
  std::vector<double> changes_;  // Of the lower end and of the upper end, in turn.
};

/// Scratch for one thread.
class Surveyor {
 public:
  virtual ~Surveyor() = default;
  /// It may move from the cells.
  virtual void divide(std::span<Cell> cells, Ledger& ledger) = 0;
};

/// All that is known of a set in this box, for when a limit comes before the search.
Paving unsurveyed(const Box& box, const Budget& budget);

/// The set lies in the box of `root`, and the first notes of that enclose its volume.
Paving survey(Cell root, const std::function<std::unique_ptr<Surveyor>()>& make_surveyor, bool has_parameters,
              Budget& budget);

}  // namespace pincer::detail::sets
