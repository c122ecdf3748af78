// Proofs that inequalities hold everywhere, or counterexamples.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "pincer/obstacle.hpp"
#include "pincer/problem.hpp"
#include "pincer/search.hpp"

namespace pincer {

struct Verdict {
  Status status = Status::limit;  ///< proved, refuted, stalled or limit.
  /// If refuted: a tiny box, mostly a point, that holds a point that meets what is given, and where a claim fails or
  /// has no value.
  std::optional<Box> counterexample{};
  /// The named parameters, each narrowed to its value in the counterexample.
  std::vector<Parameter> parameters{};
  std::size_t claim = 0;    ///< The one that is refuted, or the first that is undecided.
  bool has_value = true;    ///< Whether that claim has a value at the counterexample.
  bool is_vacuous = false;  ///< If proved: it is also proved that no point meets what is given.
  std::uint64_t boxes = 0;  ///< How many were examined.
  double seconds = 0;
  std::vector<Obstacle> obstacles{};  ///< If it has stalled.
};

/// Whether every claim has a value and holds at every point that is within the bounds and meets the constraints of
/// `given`, for every value of the parameters. `rel` and `abs` play no part, and `eq_tol` applies to the claims too.
/// Throws Error if there is no claim, or `given` has a formula.
Verdict prove(const Problem& given, std::span<const Constraint> claims, const SearchOptions& options = {});

}  // namespace pincer
