// A problem as every solver sees it.
#pragma once

#include <cmath>
#include <memory>
#include <mutex>
#include <typeindex>
#include <utility>
#include <vector>

#include "expression/graph.hpp"
#include "pincer/problem.hpp"

namespace pincer::detail {

/// What is asked of one output of a model.
struct Condition {
  Interval target = Interval::entire();  ///< [-inf, 0] for an inequality, [-eq_tol, eq_tol] for an equality.
  bool is_strict = false;                ///< The upper end is left out.
  Regularity regularity = Regularity::defined;

  bool is_equality() const { return std::isfinite(target.lo()); }
  bool is_exact_equality() const { return target.lo() == target.hi(); }
  /// The end for which multiplier·(value - end) <= 0 wherever it holds.
  double end_for(double multiplier) const { return multiplier > 0 ? target.hi() : target.lo(); }
  /// Whether an equality allows less than the rounding error of its value at a point, so that evaluation cannot prove
  /// it.
  bool needs_exact_solution(Interval value) const {
    return is_equality() && 2 * (value.hi() - value.lo()) >= target.hi();
  }
  /// Whether all of these values meet it, of which there must be some.
  bool holds_for_all(Interval values) const {
    return target.lo() <= values.lo() && (is_strict ? values.hi() < target.hi() : values.hi() <= target.hi());
  }
  /// Whether it holds on a box, given a Decorated or a Form there.
  bool holds_on(const auto& value) const { return value.regularity >= regularity && holds_for_all(value.range); }
  bool fails_for_all(Interval values) const {
    return values.is_empty() || values.hi() < target.lo() ||
           (is_strict ? values.lo() >= target.hi() : values.lo() > target.hi());
  }
};

/// The outputs of the graph are the formulas, and then a function for each condition. A point is feasible if it is
/// within the bounds, gives every formula a value, and meets the conditions. A single formula is the objective, which
/// is to be minimised. A model is immutable, and threads may share one.
class Model {
 public:
  Model(Graph functions, std::vector<Bounds> ranges, std::vector<Condition> constraints = {}, std::size_t freed = 0);
  /// Equalities need hold only within `eq_tol`. Throws Error if a function has another arity than the problem.
  static Model of(const Problem& problem, double eq_tol);

  const Graph graph;
  const std::vector<Bounds> bounds;
  const std::vector<Condition> conditions;
  /// How many of the last variables stand for parameters: see with_free_parameters().
  const std::size_t free_parameters;

  std::size_t arity() const { return bounds.size(); }
  std::size_t outputs() const { return graph.outputs.size(); }
  std::size_t formulas() const { return outputs() - conditions.size(); }
  bool has_objective() const { return formulas() == 1; }
  bool has_equalities() const;
  Condition condition_of(std::size_t output) const {
    return output < formulas() ? Condition{} : conditions[output - formulas()];
  }
  /// Of each output. That of the objective is [-inf, cutoff].
  Box targets(double cutoff = HUGE_VAL) const;
  /// Around and within the ranges of the variables. A side of the inner box may be empty.
  Box outer_box() const;
  Box inner_box() const;

  /// The same model with its parameters as further variables.
  Model with_free_parameters() const;

  /// An object that is constructed from this model when it is first asked for, such as its Jacobian. It must not refer
  /// to the model, since copies share it.
  template <class Analysis>
  const Analysis& analysis() const {
    const std::scoped_lock lock(analyses_->mutex);
    for (const auto& [type, object] : analyses_->objects) {
      if (type == typeid(Analysis)) return *static_cast<const Analysis*>(object.get());
    }
    auto object = std::make_shared<const Analysis>(*this);
    analyses_->objects.emplace_back(typeid(Analysis), object);
    return *object;
  }

 private:
  struct Analyses {
    std::recursive_mutex mutex;  // One analysis may ask for another.
    std::vector<std::pair<std::type_index, std::shared_ptr<const void>>> objects;
  };
  std::shared_ptr<Analyses> analyses_ = std::make_shared<Analyses>();
};

struct Program;

/// The outputs of a model, compiled for a Batch.
struct CompiledModel {
  explicit CompiledModel(const Model& model);
  std::shared_ptr<const Program> program;
};

}  // namespace pincer::detail
