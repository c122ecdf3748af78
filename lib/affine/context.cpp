// Where forms begin: variables, parameters and constants.
#include "affine/combination.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

using Origin = AffineAccess::Origin;

/// A form with no terms.
Affine blank(Arena& arena, Interval range) {
  Form* form = arena.take();
  form->range_terms.clear();
  form->error_terms.clear();
  return AffineAccess::make(range, form, Regularity::smooth);
}

/// The variable that runs from one true end to the other. These are at most `doubt` inside the range.
[[gnu::always_inline]] inline Affine make_variable(Arena& arena, Interval range, double doubt) {
  if (range.is_empty()) throw Error("the range of a variable cannot be empty");
  // The exact parametrisation is (hi + lo)/2 + α·(hi - lo)/2. `lost` is twice what rounding loses (Lemma Variable).
  const Pair a = both(range.hi());
  const Pair b{range.lo(), -range.lo()};
  const Pair sum = a + b;
  const Pair b_part = sum - a;
  const Pair half = sum * 0.5;
  const Pair lost = magnitudes((a - (sum - b_part)) + (b - b_part)) + magnitudes(sum - (half + half));

  Affine x = blank(arena, range);
  Form& form = *form_of(x);
  form.centre = half[0];
  form.radius = half[1];
  form.error = lane_sum(lost) + padded(doubt);
  form.range_terms.push_back(Block::of(arena.new_range_symbol(), half[1]));
  if (!fits(form)) let_go(x);
  const Origin origin = doubt == 0 ? Origin::variable_with_exact_ends : Origin::variable;
  return AffineAccess::make(range, AffineAccess::release(x), Regularity::smooth, origin);
}

}  // namespace

Affine::Affine(Interval value) noexcept : range_(value) {
  // Flushing to zero cannot make an interval look empty.
  if (value.is_empty()) facts_.regularity = Regularity::nowhere;
}

Context::Context(const AffineOptions& options) : arena_(new Arena(options)) {}

Context::~Context() { arena_->release(); }

Affine Context::variable(Interval range) {
  return guarded([](Arena* arena, Interval x) { return make_variable(*arena, x, 0); }, arena_, range);
}

Affine Context::variable(const Bounds& bounds) {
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
  if (range.is_empty()) throw Error("the range of a parameter cannot be empty");
  return guarded([&] {
    Affine x = blank(*arena_, range);
    Form& form = *form_of(x);
    restart(form, range);
    if (form.error != 0 && fits(form)) arena_->name_error(form);
    return finish_uncut(x, range, Regularity::smooth);
  });
}

}  // namespace pincer
