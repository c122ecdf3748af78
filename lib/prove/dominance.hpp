// Existence and uniqueness for large sparse systems, with no inverse: the Jacobian is an H-matrix, that is, diagonally
// dominant once its columns are scaled (Lemma Dominance). The cost is that of one sparse factorisation.
#pragma once

#include <optional>
#include <span>

#include "algebra/sparse_lu.hpp"
#include "evaluate/natural.hpp"
#include "model/system.hpp"

namespace pincer::detail {

/// Above so many equations the sparse proofs are tried before the dense ones, whose cost is cubic.
constexpr std::size_t many_equations = 150;

/// Gives each of these equations a variable of its own, among those of positive weight, so that the block is triangular
/// as far as can be, and otherwise has large entries on its diagonal. Nothing if it finds none.
std::optional<Square> match_variables(const System& system, std::span<const std::size_t> rows,
                                      std::span<const double> point, std::span<const double> weights);

/// Scratch for one thread. Row k of the square has column k on its diagonal. The system must outlive it.
class Dominance {
 public:
  Dominance(const System& system, Square square);

  /// True proves that the box holds at most one solution, for each value of the held coordinates.
  bool is_injective(std::span<const Interval> box);
  /// A tiny box around the midpoint of `seed`, with its held sides, that holds exactly one.
  std::optional<Box> enclose(const Box& seed);

 private:
  bool compare_on(std::span<const Interval> box);
  bool solve(std::vector<double>& vector);
  bool exceeds(std::span<const double> scales, std::span<const double> least) const;

  const System& system_;
  Square square_;
  std::vector<std::uint32_t> places_;  // Of each coordinate among the columns.
  std::vector<Decorated> values_;
  std::vector<MatrixEntry> comparison_;
  SparseLu lu_;
};

}  // namespace pincer::detail
