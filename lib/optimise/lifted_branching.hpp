// Where to cut a box, from the solution of its lifted relaxation. These are heuristics: any choice is sound.
#pragma once

#include <optional>

#include "contract/lifted_relaxation.hpp"
#include "optimise/pseudocosts.hpp"

namespace pincer::detail {

struct LiftedSplit {
  std::uint32_t variable;
  std::array<Interval, 2> halves;
  std::array<double, 2> distances{};  ///< Of each half from the solution, if that lies between them.
};

/// The cut of a discrete variable around x, if x is not at one of its members.
std::optional<LiftedSplit> split_around(const Model& model, std::uint32_t variable, Interval side, double x);

/// Reliability branching among the discrete variables that the solution has between members. What strong branching
/// finds is added to `gains`.
std::optional<LiftedSplit> choose_discrete_split(const Model& model, LiftedRelaxation& relaxation, const Box& box,
                                                 const Pseudocosts& pseudocosts, std::vector<BranchingGain>& gains);

/// By the violations of the terms; failing those, the widest side that matters. Nothing if no side can be cut.
std::optional<LiftedSplit> choose_spatial_split(const Model& model, const LiftedRelaxation& relaxation, const Box& box,
                                                const Pseudocosts& pseudocosts);

}  // namespace pincer::detail
