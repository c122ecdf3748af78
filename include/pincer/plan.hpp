// Affine arithmetic on many boxes at once. docs/affine.md shows how to use the forms.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "pincer/enclosure.hpp"
#include "pincer/function.hpp"
#include "pincer/interval.hpp"

namespace pincer {

namespace detail {
struct Program;
}

/// The affine form of one output on one box. The range symbol of a side [lo, hi] is the real number
///
///     α = (2x - lo - hi) / (hi - lo),
///
/// so it is -1 at lo and 1 at hi; on a side that is a point it may be anything in [-1, 1]. At every point of the box
/// where the output has a value, and for every value of the parameters, these hold in exact arithmetic:
///
///     value ∈ range
///     value ∈ centre + Σ coefficients[k]·α_variables[k] ± error
///     value ∈ centre + Σ coefficients[k]·α_variables[k] + Σ error_coefficients[k]·ε_error_symbols[k] ± private_error
///
/// Each error symbol ε has an unknown value in [-1, 1], which at one point is the same for all outputs. Nothing is NaN.
/// An unbounded side has the coefficient zero. Where there is no form (a pole, overflow) both errors are infinite, and
/// the centre and all coefficients are zero.
struct Form {
  Interval range;  ///< Empty exactly when the regularity is Regularity::nowhere.
  Regularity regularity = Regularity::partial;
  double centre = 0, error = 0;
  std::span<const std::uint32_t> variables{};  ///< Ascending, and the same on every box. It omits only zeros.
  std::span<const double> coefficients{};
  std::span<const std::uint32_t> error_symbols{};  ///< Ascending, and the same on every box.
  std::span<const double> error_coefficients{};
  double private_error = 0;
};

/// The results of Plan::evaluate(), for one thread. Keep it between calls, so that its storage is used again. Its
/// functions throw Error if there is no such box or output.
class Forms {
 public:
  Forms() noexcept;
  Forms(Forms&& other) noexcept;
  Forms& operator=(Forms&& other) noexcept;
  ~Forms();

  /// The number of boxes.
  std::size_t size() const noexcept;

  /// Its spans are valid until this object is filled again or destroyed.
  Form form(std::size_t box, std::size_t output = 0) const;
  Estimate estimate(std::size_t box, std::size_t output = 0) const;
  /// Points of the box at which the output, if it is at least Regularity::defined, is at most the estimate's min.hi()
  /// and at least its max.lo(). They are corners, except along unbounded sides. An empty box has empty witnesses.
  Corners witnesses(std::size_t box, std::size_t output = 0) const;
  /// The side whose halving is expected to tighten the output's form most, or nothing if no side that it depends on
  /// has a double inside. This is a heuristic, and costs an enclosure of the gradient.
  std::optional<std::size_t> side_to_cut(std::size_t box, std::size_t output = 0) const;

 private:
  friend class Plan;
  struct State;
  const State& checked(std::size_t box, std::size_t output) const;

  std::unique_ptr<State> state_;
};

/// A function analysed once for affine arithmetic on many boxes, one box per SIMD lane. It is immutable, cheap to
/// copy, and may be used from several threads. It computes on the calling thread.
class Plan {
 public:
  explicit Plan(const Function& function);

  std::size_t arity() const noexcept;
  std::size_t outputs() const noexcept;
  /// The error symbols that the outputs share are numbered from zero up to this count.
  std::size_t error_symbols() const noexcept;

  /// `boxes` holds arity() intervals for each box, and `results` gets outputs() estimates for each, box after box.
  void estimate(std::span<const Interval> boxes, std::span<Estimate> results) const;
  /// Fills `forms` for the boxes, which are stored as above; without variables there is one box. No output has a value
  /// on a box with an empty side. The cost is that of whole SIMD vectors, so pass eight or more boxes where you can.
  void evaluate(std::span<const Interval> boxes, Forms& forms) const;

 private:
  Function function_;
  std::shared_ptr<const detail::Program> program_;
};

}  // namespace pincer
