// Affine forms of the real value and of the error of each step. In a long recurrence intervals grow without end even
// if it is stable, as they lose how its values depend on each other. Forms keep that.
#pragma once

#include <span>

#include "pincer/affine.hpp"
#include "roundoff/code.hpp"

namespace pincer::detail {

/// For FloatCode::last_uses. Empty if too many values are needed at once.
std::vector<StepId> last_uses_in(const FloatCode& code);
/// Sets FloatCode::last_uses if forms pay for this program.
void choose_forms(FloatCode& code);

/// Scratch for one thread. Steps come in their order, and each of the two functions gives a part of its last argument.
class StepForms {
 public:
  explicit StepForms(const FloatCode& code) : code_(code) {}

  void restart();
  /// `test` is the real range of the test of a select.
  Interval real(StepId id, Interval test, Interval range);
  Interval error(StepId id, const std::array<Interval, 2>& slopes, Interval own, Interval range);
  /// Frees the forms that no later step needs.
  void leave(StepId id);

 private:
  struct Chain {
    std::optional<Context> context;
    std::vector<Affine> forms;
  };

  Affine take(Chain& chain, StepId operand, StepId user) const;

  const FloatCode& code_;
  Chain reals_, errors_;
};

}  // namespace pincer::detail
