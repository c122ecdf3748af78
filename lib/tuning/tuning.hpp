// The numbers that steer the searches. They were chosen by benchmarks, and no bound depends on them: a poor value costs
// time or tightness, never truth.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace pincer::detail::tuning {

// The search.
constexpr double seconds_between_reports = 0.1;
/// Starting threads takes about a millisecond, so short searches go without.
constexpr double seconds_before_threads = 0.01;
/// Small rounds waste few boxes on an incumbent that is out of date, and large ones keep threads busy. So they grow,
/// but slowly enough that a deep dive stays cheap. Depth first, the open nodes grow with the size of a round.
inline std::size_t chunks_in_round(std::uint64_t boxes, bool is_depth_first) {
  return std::clamp<std::size_t>(static_cast<std::size_t>(std::sqrt(boxes)) / 8, 1, is_depth_first ? 64 : 1024);
}
/// Rounds in a row for which the frontier is served while another round is processed.
constexpr std::size_t overlapped_rounds = 8;

// Several processes.
/// Every process does these itself, so that a short search needs no messages.
constexpr std::uint64_t boxes_before_dividing = 128;
constexpr std::size_t slice_chunks_per_thread = 16;
/// In seconds. Longer slices lose less time in waiting, and more on incumbents that others have bettered.
constexpr double shortest_slice = 0.001, usual_slice = 0.05, longest_slice = 1;
/// A slice is at least so many times its overrun, and at most this fraction of the age of the search.
constexpr double overruns_in_slice = 20, slices_in_age = 50;
constexpr std::uint64_t fewest_nodes_moved = 32;

// Bisection.
/// Off the middle, where the minimisers and roots of symmetric problems lie: both halves would keep them.
constexpr double split_fraction = 0.48, root_split_fraction = 0.49;
/// A side whose ends are this far apart in size is cut at their geometric mean.
constexpr double geometric_split_ratio = 0x1p10, root_geometric_split_ratio = 16;
/// A side that is this near to zero, for its scale, is cut between its exponents.
constexpr double ordinal_split_scale = 0x1p-40;
/// The search for roots gives up on a side that reaches from here to infinity.
constexpr double root_horizon = 1e100;
/// Narrowing a side that is this narrow, for its size, does not count as progress.
constexpr double negligible_width = 1e-9;

// The simplex method.
constexpr double lp_feasibility_tolerance = 1e-10, lp_cost_tolerance = 1e-12, lp_least_pivot = 1e-11;
/// By so much a primal step may overstep a bound, which lets the ratio test prefer large pivots.
constexpr double lp_ratio_tolerance = 1e-13;
/// Primal steps end when none gains this share of the distance to the goal.
constexpr double lp_least_progress = 1e-4;
/// Arithmetic operations for tightening one polytope: about a tenth of a second.
constexpr std::size_t lp_work_limit = 200'000'000;

// Contractors.
/// Entries of a dense tableau. Beyond these, constraints are only propagated, or the technique is left out.
constexpr std::size_t relaxation_entries = 250'000, bound_tightening_entries = relaxation_entries / 16;
constexpr std::size_t polytope_hull_entries = 1'000'000, user_tableau_entries = 10'000'000;
/// The least move of an end of a symbol, which ranges over [-1, 1], that is worth a linear program.
constexpr double bound_tightening_gain = 0.02, polytope_hull_gain = 0.1;
/// Sums within formulas that are bounded at the start. Each costs two linear programs.
constexpr std::size_t implied_sums_limit = 64;
/// Limits on nodes times variables. The forms of a gradient may take that much room, and a second derivative costs a
/// sweep of the graph for each variable.
constexpr std::size_t gradient_forms_size_limit = 20'000'000, curvature_size_limit = 4'000;
constexpr std::size_t jacobian_forms_size_limit = 100'000;
/// The Newton step on the gradient, the quadratic bound and continuation cost the cube of this.
constexpr std::size_t dense_step_variables = 64;
/// Factors of a product that are put in one order.
constexpr std::size_t product_factors_limit = 16;
constexpr int shaving_first_sweeps = 8;
constexpr std::size_t shaving_rounds = 20;
/// Shaving a side is idle if it leaves this fraction of every side. It ends after a few idle ones in a row.
constexpr double shaving_progress = 0.85;
inline std::size_t shaving_idle_sides(std::size_t unknowns) { return 2 + unknowns / 10; }
inline int shaving_slices(std::size_t unknowns) {
  return static_cast<int>(std::clamp<std::size_t>(unknowns / 3, 3, 8));
}
inline int shaving_sweeps(std::size_t unknowns) {
  return static_cast<int>(std::clamp<std::size_t>(unknowns / 4, 4, 12));
}
/// An adaptive contractor is first tried after so many boxes, on about one in the period, and judged after so many
/// trials.
constexpr std::uint64_t adaptive_warm_up_boxes = 500, adaptive_sampling_period = 32, adaptive_least_trials = 8;
/// The mean share of a box that each must remove to be worth its cost, where it is not the main contractor.
constexpr double polytope_hull_payoff = 0.5, shaving_payoff = 0.6, newton_payoff = 0.5;

// Minimisation.
constexpr int minimize_sweeps = 4;
/// A box that keeps less than this share of its branching weight is contracted again before it is bisected.
constexpr double reprocess_share = 0.8;
/// On a box this narrow, for its size, the error of an affine form is mostly rounding.
constexpr double tiny_relative_width = 0x1p-24;
/// Boxes that may go into nodes at a singularity or at the limit that rounding sets, before such nodes are given up;
/// and what an evaluation in high precision counts for.
constexpr double wasted_work_limit = 20'000, cost_of_high_precision = 10;
/// Node limit for improving the incumbent after the lower bound has stalled.
inline std::uint64_t boxes_after_stall(std::uint64_t boxes_before) {
  return std::max<std::uint64_t>(500, boxes_before / 2);
}
/// Boxes in the first turn of each minimisation of a range. Each later turn is half as long again.
constexpr std::uint64_t first_turn_boxes = 64;
/// A surrogate bound is tried after about 500 boxes, and each time that there are ten times as many.
constexpr int first_surrogate_turn = 4, turns_between_surrogates = 6;
constexpr double module_tolerance_share = 1.0 / 1024;
/// How often the parts of a formula are asked for more, and how often once one of them has stalled.
constexpr int tightenings_limit = 80, tightenings_after_stall = 3;
constexpr std::size_t separation_depth = 24;
constexpr std::size_t recorded_rounds = 500;
/// Boxes for each search that can only improve the inner end of a range with parameters.
constexpr std::uint64_t robust_search_boxes = 2000;

// Local search.
/// One sample point in so many starts a local search although it is no better than the incumbent.
constexpr std::uint64_t restart_period = 8, constrained_restart_period = 16;
constexpr double first_step_from_guess = 0.01;
constexpr std::size_t bfgs_memory = 10;
/// Up to this size the linear programs of sequential quadratic programming go to the dense simplex method.
constexpr std::size_t sqp_dense_entries = 12'000;

// Paths between witnesses. Efforts are evaluations of nodes, of which 100,000 take about a hundredth of a second.
constexpr std::size_t continuity_effort = 125'000, segments_effort = 400'000;
constexpr std::size_t waypoints_limit = 48;
constexpr int continuation_steps = 600;

// Roots.
/// Newton's method is tried on a box this narrow, for its size, with so many steps and inflations of the test box.
constexpr double root_isolation_width = 1e-3;
constexpr int newton_iterations = 12, inflations = 4;
/// Enough to part roots that are much closer than the tolerance.
constexpr int bisections_below_tolerance = 12;
/// The depths at which to look for a continuum of roots, and how finely one is covered.
constexpr int first_continuum_probe = 2, continuum_probe_period = 7, continuum_depth = 8, continuum_bisections = 3;
/// Some problems have infinitely many, and each takes time after the search.
constexpr std::size_t roots_limit = 100'000;

// Problems of a small scale.
/// The second search may take these boxes, this multiple of those of the first, and this share of the time left.
constexpr std::uint64_t second_boxes = 50'000, second_multiple = 4;
constexpr double second_share_of_time = 0.25;
/// Points at which a formula is evaluated to learn its size.
constexpr int scale_samples = 16;

// Pavings.
/// The boxes that are kept for the answer: 20 over the tolerance, within these limits.
inline std::uint64_t paving_boxes(double rel, std::size_t dimension) {
  const double most = 60'000 / std::max(static_cast<double>(dimension), 2.0);
  return static_cast<std::uint64_t>(std::round(std::min(std::max(20 / rel, 100.0), most)));
}
/// The sides of all those boxes. More would take too long to print.
constexpr std::size_t paving_sides_limit = 1 << 19;
/// The spread of parameters is taken to be all that is left once twice the boxes, and this many, gain so little.
constexpr std::uint64_t paving_least_stage = 8192;
constexpr double paving_least_gain = 0.02;
constexpr double paving_payoff = 0.75;
/// Input boxes for one box of an image, and how often they are refined before that box is bisected.
constexpr std::size_t image_inputs_limit = 512;
constexpr int image_refinements_limit = 16;

}  // namespace pincer::detail::tuning
