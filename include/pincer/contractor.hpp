// Contractors: the steps that narrow a box without losing what a search looks for. See docs/search.md.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "pincer/interval.hpp"
#include "pincer/problem.hpp"

namespace pincer {

namespace detail {
struct ContractorFactory;
}

/// A box of a search, with what is known about it.
struct Subproblem {
  Box box;
  /// A lower bound of the objective at the points that are kept. Infinity says that no point is left.
  double lower = -std::numeric_limits<double>::infinity();
  /// Where the objective seems to be least, or nothing. It need not be right: a search checks it before using it.
  std::vector<double> guess{};

  bool is_discarded() const { return lower == std::numeric_limits<double>::infinity(); }
  void discard() { lower = std::numeric_limits<double>::infinity(); }
};

/// Where to cut a box in two. `at` must lie strictly inside that side.
struct Split {
  std::size_t variable = 0;
  double at = 0;
};

/// What a contractor never removes from a box. Each kind keeps all that the later ones do. A point is feasible if it
/// is within the variables' bounds, meets the constraints, and gives every formula a value.
enum class Keeps {
  feasible_points,
  better_points,  ///< The feasible points at which the objective is at most the cutoff.
  one_minimiser,  ///< If the box holds a global minimiser whose value is at most the cutoff, it still holds one.
};

/// Narrows boxes and raises their lower bounds. The objective is the formula of a problem that has exactly one.
/// A contractor is immutable, cheap to copy, and may be used from several threads.
class Contractor {
 public:
  /// Forward-backward propagation (HC4), repeated up to `sweeps` times while a side shrinks by a tenth. It also
  /// cuts the sides of discrete variables to their values.
  static Contractor hc4(int sweeps = 8);
  /// Cuts sides into slices, propagates on each, and takes the hull (constructive interval disjunction).
  static Contractor shaving();
  /// Evaluates affine forms and bounds by them. The next four use the latest forms, and evaluate them if there are
  /// none.
  static Contractor affine();
  /// The monotonicity and concavity tests, and a Newton step on the gradient. It keeps one minimiser.
  static Contractor optimality();
  /// Bounds the objective by the linear program of the forms, and narrows the box by its reduced costs.
  static Contractor relaxation();
  /// Minimises and maximises the nonlinear variables over that program (optimisation-based bound tightening).
  static Contractor bound_tightening();
  /// Bounds the objective by a convex quadratic model of the Lagrangian.
  static Contractor quadratic();
  /// Takes the hull of a linear relaxation in which terms that several constraints share can cancel.
  static Contractor polytope_hull();
  /// Bounds the objective by a sparse linear program of McCormick envelopes, tangents and convex quadratic parts.
  static Contractor envelopes();
  /// One preconditioned interval Newton step on the equalities, by a Gauss-Seidel sweep.
  static Contractor newton();
  /// Compares rates of growth on boxes that reach infinity, a pole or 0/0.
  static Contractor growth();

  /// Gets a few subproblems at a time and the cutoff, and may be called from several threads at once. What it does to
  /// one must not depend on earlier calls, or the answer of a search depends on the number of threads.
  using Body = std::function<void(std::span<Subproblem> subproblems, double cutoff)>;
  /// A contractor of your own, which is trusted to keep what it declares. `name` stands for it in statistics.
  static Contractor custom(std::string name, Keeps keeps, Body body);

  /// One after another.
  static Contractor sequence(std::vector<Contractor> parts);
  /// The hull of what each leaves of a box: for a disjunction, with each part on() the problem of one alternative.
  static Contractor any_of(std::vector<Contractor> parts);
  /// Repeats this one for as long as it leaves less than `fraction` of some side, at most `passes` times.
  Contractor fixpoint(double fraction = 0.8, int passes = 30) const;
  /// Within a search, runs this one on a sample of the boxes, and on all while it removes at least `share` of their
  /// volume on average. Outside a search it always runs.
  Contractor adaptive(double share = 0.5) const;

  /// Those of minimize() and of solve().
  static Contractor for_minimize();
  static Contractor for_solve();

  /// The same contractor for a fixed problem, which is analysed once. Without this, it works on the problem of the
  /// search that it is given to.
  Contractor on(const Problem& problem) const;

  Keeps keeps() const noexcept;

  /// Works on several subproblems at once, one in each SIMD lane. Throws Error unless this is the result of on() and
  /// each box has a side for each variable.
  void contract(std::span<Subproblem> subproblems, double cutoff = std::numeric_limits<double>::infinity()) const;

 private:
  friend struct detail::ContractorFactory;
  explicit Contractor(std::shared_ptr<const detail::ContractorFactory> factory) : factory_(std::move(factory)) {}

  std::shared_ptr<const detail::ContractorFactory> factory_;
};

/// Σ coefficients[j]·x_j lies in `range`.
struct LinearConstraint {
  std::vector<double> coefficients;
  Interval range;
};

/// A lower bound of cost·x at the points of a bounded box that meet the constraints, with all rounding counted, by the
/// method of Neumaier and Shcherbina. The box of the result keeps the points at which cost·x is at most `cutoff`.
/// `multipliers` may come from an LP solver of your own, one for each constraint, positive where its lower end binds.
/// They need not be right, and without them pincer finds its own. Throws Error for sizes that differ, or numbers that
/// are not finite.
Subproblem bound_linear_program(std::span<const double> cost, std::span<const LinearConstraint> constraints,
                                const Box& box, double cutoff = std::numeric_limits<double>::infinity(),
                                std::span<const double> multipliers = {});

}  // namespace pincer
