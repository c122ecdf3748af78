// The rounding error of a formula in floating point: a proved bound, and an input at which an error near it occurs.
// docs/roundoff.md has the model.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pincer/plot.hpp"
#include "pincer/problem.hpp"
#include "pincer/read.hpp"
#include "pincer/search.hpp"

namespace pincer {

namespace detail {
struct FloatCode;
}

enum class Precision { binary16, bfloat16, binary32, binary64 };

/// Throws Error for any other name than those four.
Precision precision_named(std::string_view name);

/// Each operation and each literal is rounded once, to nearest with ties to even.
struct FloatModel {
  /// If none is given it is binary64, or what an FPCore states. Annotations within an FPCore hold in any case.
  std::optional<Precision> precision{};
  /// Whether inputs are reals that are rounded on entry. Otherwise they are the floats in their ranges.
  bool real_inputs = false;
  /// Library functions are within so many ulps, which is at least 0.5: correct rounding.
  double function_ulps = 1;
};

/// One formula as floating point evaluates it, with the ranges and constraints of its inputs. The constructors throw
/// Error for what has no such meaning, and for a range without a float.
class FloatProgram {
 public:
  /// From statements or FPCore, evaluated as they are written.
  explicit FloatProgram(const Input& input, const FloatModel& model = {});
  /// The same, but with the ranges and constraints of `domain`, whose variables must have the same names and order.
  FloatProgram(const Input& input, const Problem& domain, const FloatModel& model = {});
  /// From a traced function. Each operation that to_string() shows of it is rounded.
  explicit FloatProgram(const Problem& problem, const FloatModel& model = {});
  FloatProgram(const Function& f, const Box& box, const FloatModel& model = {});

  const std::vector<Variable>& variables() const;
  /// Sentences that say what the bounds rest on.
  const std::vector<std::string>& assumptions() const;
  /// As Reading::notes.
  const std::vector<std::string>& notes() const;
  /// How many values are rounded, with loops unrolled and equal subexpressions shared.
  std::size_t roundings() const;

  const detail::FloatCode& code() const { return *code_; }  ///< For the library.

 private:
  std::shared_ptr<const detail::FloatCode> code_;
};

/// |computed - exact|, that over |exact|, and that over the ulp of the exact result.
enum class ErrorMeasure { absolute, relative, ulps };

struct WorstError {
  /// Encloses the worst error. The upper end is the bound, and an error of at least the lower end occurs at the
  /// witness.
  Interval error = Interval(0, std::numeric_limits<double>::infinity());
  /// A point. Where an input is a real that no double holds, its side is the two doubles around it.
  std::optional<Box> witness{};
  std::vector<std::string> exact_witness{};  ///< The same inputs as hexadecimal numbers.
};

/// Where an operation is written.
struct OperationPlace {
  std::string operation{};           ///< Such as "*", "exp", "constant" or "input x".
  std::string file{};                ///< Empty for a typed statement.
  std::size_t line = 0, column = 0;  ///< From 1; or 0, if there is no text.
  std::string text{};                ///< What is written there, shortened.
};

struct ErrorSource {
  OperationPlace place;
  double error = 0;  ///< What the operations at that place add to the bound, where that is greatest.
};

enum class Exception { overflow, division_by_zero, invalid, no_exact_value };
/// As in JSON: "division-by-zero".
std::string_view to_string(Exception exception);

struct Hazard {
  Exception exception;
  OperationPlace place;
  Box where;            ///< Inputs for which it could not be excluded.
  bool occurs = false;  ///< It is proved to happen at `where`, which is then a point.
};

struct ErrorSlice {
  Interval side;   ///< Of one variable.
  Interval error;  ///< Encloses the worst absolute error there. Empty if there is no input.
};

struct RoundoffOptions {
  /// `rel` and `abs` say how near the bound must be to the best that the method can give. The default `abs` means 0.
  SearchOptions search{.rel = 0.01};
  /// The measure that is bounded to that tolerance. The other two get a fixed effort.
  ErrorMeasure measure = ErrorMeasure::absolute;
  /// The variable over which Roundoff::profile is wanted.
  std::optional<std::size_t> profile{};
};

struct Roundoff {
  /// converged, stalled or limit; unproved, if the method gives no finite bound; or infeasible, if no input meets the
  /// constraints.
  Status status = Status::limit;
  WorstError absolute{}, relative{}, ulps{};
  /// Whether it is proved that no operation overflows, divides by zero or is invalid. If not, no bound is finite.
  bool exception_free = false;
  std::vector<Hazard> hazards{};
  std::vector<ErrorSource> sources{};  ///< The largest, in descending order; at most 20.
  std::vector<ErrorSlice> profile{};
  std::uint64_t boxes = 0;
  double seconds = 0;
};

Roundoff roundoff(const FloatProgram& program, const RoundoffOptions& options = {});

/// The profile: the bound, and the errors that occur. `variable` is that of the options.
std::string plot(const FloatProgram& program, const Roundoff& result, std::size_t variable,
                 const Captions& captions = {});

}  // namespace pincer
