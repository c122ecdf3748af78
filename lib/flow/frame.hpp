// Keeps the errors of a run in a fixed number of generators (Lemma Frame).
#pragma once

#include <cstddef>
#include <vector>

namespace pincer::detail::ode {

/// The set of sums of each generator times a number in [-1, 1], plus a box around zero. The generators form a cascade,
/// as by Kühn: levels of n each, with the oldest errors first.
struct ErrorFrame {
  static std::size_t levels_for(std::size_t n) { return n <= 16 ? 4 : 2; }

  explicit ErrorFrame(std::size_t dimension) : n(dimension), generators(levels_for(n) * n * n), box(n) {}

  /// Holds the magnitudes of a coordinate.
  double radius(std::size_t coordinate) const;
  /// Encloses the set in one that has only the levels and a box of rounding errors. The first level that the later ones
  /// have outgrown, or else the last, takes all that follows it into an orthogonal frame, as by Lohner.
  void condense();

  std::size_t n;
  std::vector<double> generators;  ///< One after another. More may follow the levels.
  std::vector<double> box;         ///< Radii.
};

}  // namespace pincer::detail::ode
