// Existence without derivatives, by the Poincaré-Miranda theorem on affine forms (docs/proofs/existence.md).
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "algebra/symbols.hpp"
#include "model/system.hpp"

namespace pincer::detail {

/// Scratch for one thread. The system must outlive it.
class Miranda {
 public:
  /// `program` is compiled from system.values().
  Miranda(const System& system, std::shared_ptr<const Program> program)
      : system_(&system), batch_(std::move(program)) {}

  /// Whether the square's equations have a solution in the box, for each value of the held coordinates there.
  bool proves(const Box& box, const Square& square);

  /// Tries `seed` and ever larger boxes around it, by at most `reach` and within `bounds` (a side for each unknown).
  std::optional<Box> enclose(const Box& seed, const Square& square, double reach, std::span<const Interval> bounds);

 private:
  bool precondition(const Square& square);
  Interval combination(std::size_t box, const Square& square, std::size_t i, Interval alpha);
  bool changes_sign_on_faces(const Box& box, const Square& square, std::size_t i);

  const System* system_;
  Batch batch_;
  std::vector<double> inverse_;
  FormSum sum_;
  Box symbols_;
};

}  // namespace pincer::detail
