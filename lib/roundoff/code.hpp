// A floating-point program as a list of steps. Operations are exact, and each rounding is a step of its own.
#pragma once

#include <optional>
#include <vector>

#include "formats/rounder.hpp"
#include "interval/access.hpp"
#include "pincer/plan.hpp"
#include "pincer/roundoff.hpp"

namespace pincer::detail {

using StepId = std::uint32_t;
constexpr std::uint32_t no_site = -1;

/// A branch is a fork, the steps that only its first side needs, those that only its second needs, and a select.
struct FloatStep {
  enum class Kind : std::uint8_t {
    input,      ///< Number a.
    constant,   ///< Number a.
    operation,  ///< f(a, b), where b = a if f has one operand.
    rounding,   ///< Of a.
    fork,       ///< The second side starts at b, and the select is c.
    select,     ///< a < 0 ? b : c.
  };
  Kind kind;
  bool is_loose = false;  ///< A rounding that is only within FloatCode::function_ulps.
  bool is_fixed = false;  ///< Its computed value is the same in every run.
  Operation f{Op::constant};
  StepId a = 0, b = 0, c = 0;
  std::uint32_t site = no_site;
  const FloatFormat* format = nullptr;
  /// For a fixed rounding: its result, and that less its operand.
  double result = 0;
  Interval error{};

  /// The operand to which slope k belongs.
  StepId sloped(std::size_t k) const { return kind == Kind::select ? (k == 0 ? b : c) : k == 0 ? a : b; }

  /// Calls visit(step) for each operand.
  template <class Visit>
  void for_operands(Visit visit) const {
    if (kind != Kind::operation && kind != Kind::rounding && kind != Kind::select) return;
    visit(a);
    if (kind != Kind::rounding) visit(b);
    if (kind == Kind::select) visit(c);
  }
};

struct FloatInput {
  const FloatFormat* format = nullptr;  ///< To which it is rounded, if it is.
  bool is_float = false;                ///< It takes only the numbers of that format.
  bool is_used = false;
  /// These hold all its values, and only values of it. If it is a float, so are their ends. `inner` may be empty.
  Interval outer{}, inner{};
};

struct FloatCode {
  FloatCode(RoundedReading reading, const FloatModel& model);

  std::vector<FloatStep> steps;  ///< The last is the result.
  std::vector<Constant> constants;
  std::vector<FloatInput> inputs;
  const FloatFormat* result_format;
  double function_ulps;
  bool has_loose_steps = false;

  /// The constraints, which are over the reals: an output for each.
  Graph constraints;
  std::vector<Relation> relations;

  /// Its outputs are the real values of these steps, and then the constraints.
  std::optional<Plan> plan;
  std::vector<StepId> planned;
  /// For each step, the last that reads it. Empty unless the analysis is to use StepForms.
  std::vector<StepId> last_uses;

  std::vector<Variable> variables;
  std::vector<std::string> assumptions, notes;
  SourceSites sites;

  Box whole_box() const;
  OperationPlace place_of(std::uint32_t site) const;
};

/// Holds the function of a constraint where that is met.
inline Interval allowed_by(Relation relation) {
  return relation == Relation::equal ? Interval() : unchecked(-infinity, 0);
}

/// The steps of a formula, in lowering.cpp. It rewrites some nodes of the graph.
std::vector<FloatStep> steps_of(RoundedFormula& formula, bool has_loose_library);

/// An exception at a step.
struct StepFault {
  StepId step = 0;
  Exception exception = Exception::invalid;

  bool operator==(const StepFault&) const = default;
  static auto fields(auto& self) { return std::tie(self.step, self.exception); }
};

/// What it is called if an operation has no value at some of these operands.
Exception exception_of(Operation f, Interval a, Interval b);

}  // namespace pincer::detail
