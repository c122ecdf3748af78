// The forms of variables, parameters and constants.
#include "affine/apply.hpp"
#include "affine/combination.hpp"
#include "interval/discrete.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

using Origin = AffineAccess::Origin;

[[noreturn, gnu::noinline]] void refuse_empty(const char* what) {
  throw Error(std::string("the range of a ") + what + " cannot be empty");
}

/// A form with no error terms, and the rest to be filled in.
[[gnu::always_inline]] inline Affine new_form(Arena& arena, Interval range) {
  arena.renumber_if_idle();
  SparseForm* form = arena.take();
  form->error_terms.clear();
  return AffineAccess::make(range, form, Regularity::smooth);
}

/// The variable that runs from one true end to the other. These are at most `end_width` inside the range.
[[gnu::always_inline]] inline Affine make_variable(Arena& arena, Interval range, double end_width) {
  if (range.is_empty()) refuse_empty("variable");
  // The exact parametrisation is (hi + lo)/2 + α·(hi - lo)/2. `lost` is twice what rounding loses (Lemma Variable).
  const Pair a = both(range.hi());
  const Pair b{range.lo(), -range.lo()};
  const Pair sum = a + b;
  const Pair b_part = sum - a;
  const Pair half = sum * 0.5;
  const Pair lost = magnitudes((a - (sum - b_part)) + (b - b_part)) + magnitudes(sum - (half + half));

  Affine x = new_form(arena, range);
  SparseForm& form = *form_of(x);
  form.centre = half[0];
  form.radius = half[1];
  form.error = lane_sum(lost) + padded(end_width);
  const std::uint64_t symbol = arena.new_range_symbol();
  form.signature = std::uint64_t{1} << symbol % 32;
  resize(form.range_terms, 1);
  form.range_terms[0] = Block::of(symbol, half[1]);
  if (!fits(form)) drop_form(x);
  const Origin origin = end_width == 0 ? Origin::variable_with_exact_ends : Origin::variable;
  return AffineAccess::make(range, AffineAccess::release(x), Regularity::smooth, origin);
}

Affine make_parameter(Arena& arena, Interval range) {
  Affine x = new_form(arena, range);
  SparseForm& form = *form_of(x);
  reset_to_interval(form, range);
  if (form.error != 0 && fits(form)) arena.name_error(form);
  return finish_with_range(x, range, Regularity::smooth);
}

constexpr auto exact_variable = [](Arena* arena, Interval range) { return make_variable(*arena, range, 0); };

}  // namespace

Affine::Affine(Interval value) noexcept : range_(value) {
  // Flushing to zero cannot make an interval look empty.
  if (value.is_empty()) facts_.regularity = Regularity::nowhere;
}

Context::Context(const AffineOptions& options) : arena_(new Arena(options)) {}

Context::~Context() { arena_->release(); }

Affine Context::variable(Interval range) { return dispatch<exact_variable>(arena_, range); }

Affine Context::variable(const Bounds& bounds) {
  require_continuous(bounds, "an affine form");
  return guarded(
      [&] { return make_variable(*arena_, bounds.outer(), std::max(bounds.lower().width(), bounds.upper().width())); });
}

std::vector<Affine> Context::variables(std::span<const Interval> box) {
  std::vector<Affine> result;
  result.reserve(box.size());
  for (const Interval side : box) result.push_back(variable(side));
  return result;
}

Affine Context::parameter(Interval range) {
  if (range.is_empty()) refuse_empty("parameter");
  return guarded([&] { return make_parameter(*arena_, range); });
}

Affine detail::parameter_beside(std::span<const Affine> forms, Interval range) {
  for (const Affine& x : forms) {
    if (form_of(x) != nullptr) return make_parameter(*form_of(x)->arena, range);
  }
  return range;
}

}  // namespace pincer
