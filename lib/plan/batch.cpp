#include "plan/batch.hpp"

#include <algorithm>
#include <cmath>

#include "interval/access.hpp"
#include "limits/budget.hpp"
#include "plan/program.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"

namespace pincer::detail {
namespace {

using namespace tape;

// The numbers kept of each result; its coefficients follow, and then those of its error symbols.
enum Field : std::size_t { lo, hi, level, centre, error, private_error, fields };

void copy_result(const Result& result, const double* lane, double* numbers) {
  const Rows& rows = result.rows;
  numbers[lo] = -lane[rows.head + below_row];
  numbers[hi] = lane[rows.head + above_row];
  numbers[level] = numbers[lo] <= numbers[hi] ? lane[result.regularity] : static_cast<double>(Regularity::nowhere);
  const bool has_form = std::isfinite(lane[rows.head + radius_row]) && std::isfinite(lane[rows.head + centre_row]);
  numbers[centre] = has_form ? lane[rows.head + centre_row] : 0;
  numbers[error] = has_form ? lane[rows.error] : infinity;
  numbers[private_error] = has_form ? lane[result.private_error] : infinity;
  double* coefficient = numbers + fields;
  for (const Row row : result.coefficients) *coefficient++ = has_form ? lane[row] : 0;
  for (const Row row : result.error_coefficients) *coefficient++ = has_form ? lane[row] : 0;
}

}  // namespace

Interval part_of(Interval side, Interval alpha) {
  alpha = meet(alpha, unchecked(-1, 1));
  if (alpha.is_empty()) return alpha;
  // x = lo + rad·(1 + α) = hi - rad·(1 - α), and a smaller radius moves each toward its own end.
  const double radius = std::max(sub_down(mul_down(0.5, side.hi()), mul_up(0.5, side.lo())), 0.0);
  const auto raised = [radius](double end, double symbol) {
    const double step = mul_down(radius, add_down(1, symbol));
    return step < largest ? add_down(end, step) : add_down(add_down(end, radius), mul_down(radius, symbol));
  };
  return meet(side, unchecked(raised(side.lo(), alpha.lo()), -raised(-side.hi(), -alpha.hi())));
}

Batch::Batch(std::shared_ptr<const Program> program) : program_(std::move(program)), offsets_{0} {
  for (const Result& result : program_->results)
    offsets_.push_back(offsets_.back() + fields + result.variables.size() + result.error_symbols.size());
}

void Batch::evaluate(std::span<const Interval> boxes, std::size_t count, Estimate* estimates) {
  const Program& program = *program_;
  const std::size_t stride = offsets_.back();
  require_memory((count * stride + (std::min(count, block_size) + max_lanes - 1) / max_lanes * program.frame_size) *
                 sizeof(double));
  frames_.reserve(program, count);
  if (numbers_.size() < count * stride) numbers_.resize(count * stride);
  for (std::size_t first = 0; first < count; first += block_size) {
    const std::size_t size = std::min(count - first, block_size);
    spend(size * (program.steps.size() + stride) / 4);
    Estimate* const block = estimates == nullptr ? nullptr : estimates + first * program.outputs.size();
    run_under(upward_control,
              [&] { replay(program, boxes.data() + first * program.arity, size, frames_.data(), block); });
    for (std::size_t k = 0; k < program.results.size(); ++k) {
      for (std::size_t i = 0; i < size; ++i) {
        copy_result(program.results[k], frames_.data() + i / max_lanes * program.frame_size + i % max_lanes,
                    &numbers_[(first + i) * stride + offsets_[k]]);
      }
    }
  }
}

Form Batch::form(std::size_t box, std::size_t output) const {
  const std::size_t k = program_->outputs[output];
  const double* const numbers = &numbers_[box * offsets_.back() + offsets_[k]];
  const Result& result = program_->results[k];
  const auto regularity = static_cast<Regularity>(static_cast<int>(numbers[level]));
  return {regularity == Regularity::nowhere ? Interval::empty() : unchecked(numbers[lo], numbers[hi]),
          regularity,
          numbers[centre],
          numbers[error],
          result.variables,
          {numbers + fields, result.variables.size()},
          result.error_symbols,
          {numbers + fields + result.variables.size(), result.error_symbols.size()},
          numbers[private_error]};
}

}  // namespace pincer::detail
