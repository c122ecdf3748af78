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

/// A form with no error terms, and the rest to be filled in. The arena has a spare one.
SparseForm& new_form(Arena& arena) {
  arena.renumber_if_idle();
  SparseForm& form = arena.take_spare();
  form.error_terms.clear();
  return form;
}

/// The form of the variable that runs from one true end to the other, or none if it overflows.
struct NewVariable {
  static SharedForm* compute(Arena& arena, Interval range) {
    // The exact parametrisation is (hi + lo)/2 + α·(hi - lo)/2. `lost` is twice what rounding loses (Lemma Variable).
    const Pair a = both(range.hi());
    const Pair b = negate_second(both(range.lo()));
    const Pair sum = a + b;
    const Pair b_part = sum - a;
    const Pair half = sum * 0.5;
    const Pair lost = magnitudes((a - (sum - b_part)) + (b - b_part)) + magnitudes(sum - (half + half));

    SparseForm& form = new_form(arena);
    const std::uint64_t symbol = arena.new_range_symbol();
    form.signature = std::uint64_t{1} << symbol % 32;
    form.range_terms.assign(Block::of(symbol, half[1]));
    form.centre = half[0];
    form.radius = half[1];
    form.error = lane_sum(lost);
    // An overflow of the centre shows in `lost`.
    if (bits_of(form.radius + form.error) <= bits_of(0x1p1020)) [[likely]] {
      return &form;
    }
    drop(form);
    return nullptr;
  }

  static SharedForm* quick(auto otherwise, Arena* arena, EndPair ends) {
    return arena->spare() != nullptr && !as_interval(ends).is_empty() ? compute(*arena, as_interval(ends))
                                                                      : otherwise();
  }

  static SharedForm* general(auto /*path*/, Arena* arena, EndPair ends) {
    if (as_interval(ends).is_empty()) refuse_empty("variable");
    arena->provide_spare();
    return compute(*arena, as_interval(ends));
  }
};

/// The true ends are at most `end_width` inside the range.
Affine make_variable(Arena& arena, Interval range, double end_width) {
  SparseForm* form = as_sparse(variable_form(&arena, range));
  if (form != nullptr) {
    form->error += padded(end_width);
    if (!fits(*form)) drop(*std::exchange(form, nullptr));
  }
  return AffineAccess::make(range, form, Regularity::smooth,
                            end_width == 0 ? Origin::variable_with_exact_ends : Origin::variable);
}

Affine make_parameter(Arena& arena, Interval range) {
  arena.provide_spare();
  SparseForm& form = new_form(arena);
  Affine x = AffineAccess::make(range, &form, Regularity::smooth);
  reset_to_interval(form, range);
  if (form.error != 0 && fits(form)) arena.name_error(form);
  if (!fits(form)) return range;
  return x;
}

}  // namespace

SharedForm* detail::variable_form(Arena* arena, Interval range) {
  return dispatch<NewVariable>(arena, IntervalAccess::ends(range));
}

Affine::Affine(Interval value) noexcept : range_(value) {
  // Flushing to zero cannot make an interval look empty.
  if (value.is_empty()) regularity_ = Regularity::nowhere;
}

Context::Context(const AffineOptions& options) : arena_(new Arena(options)) {}

Context::~Context() { arena_->release(); }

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
