// A task analysed for the search: its derivatives, compiled beside it for the SIMD path.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "optimise/linear_nodes.hpp"
#include "optimise/task.hpp"
#include "plan/batch.hpp"

namespace pincer::detail::optimise {

inline bool is_wave(Op op) { return op == Op::sin || op == Op::cos; }

/// Immutable; threads share one. The task must outlive it.
struct Model {
  explicit Model(const Task& source);

  /// Where a derivative that is not identically zero stands among the outputs of `with_derivatives`.
  struct Slope {
    std::uint32_t function;  ///< 0 for the objective, k + 1 for constraint k.
    std::uint32_t output;
  };

  const Task& task;
  Targets targets;                                  ///< For propagation.
  std::shared_ptr<const Program> values;            ///< The task's outputs.
  std::shared_ptr<const Program> with_derivatives;  ///< The same, and then derivatives.
  std::size_t outputs;                              ///< How many that makes.
  bool has_slopes = false;                          ///< Not so if the task is too large.
  bool has_waves = false;                           ///< Some node is a sine or a cosine.
  bool has_real_powers = false;                     ///< Some node is an Op::pow.
  std::vector<std::vector<Slope>> slopes;           ///< For each variable, in the order of the functions.
  /// For each variable, the output with the objective's second derivative by it, if that is worth having.
  std::vector<std::optional<std::uint32_t>> curvatures;
};

/// The forms of a model on one box.
struct Survey {
  const Model& model;
  std::span<const Interval> box;
  std::span<const Form> forms;
  /// For each function, whether it matters here: all but the constraints that hold on a neighbourhood of the box.
  const std::vector<bool>& is_active;
};

}  // namespace pincer::detail::optimise
