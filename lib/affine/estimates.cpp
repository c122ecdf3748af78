// What a form proves, and read access to its parts.
#include "affine/apply.hpp"
#include "affine/combination.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

using Origin = AffineAccess::Origin;

/// At least E = Σ|e_j| + the private error.
double total_error(const SparseForm& x) {
  return (lane_sum(magnitude(x.error_terms)) + x.error) * (1 + summation_error(x.error_terms.size()));
}

/// [at least the infimum, at most the supremum], whose ends may be crossed.
Pair reached(const Affine& x) {
  const Interval range = x.outer();
  const SparseForm* form = form_of(x);
  if (AffineAccess::origin(x) == Origin::variable_with_exact_ends && range.is_bounded()) {
    return IntervalAccess::ends(range);
  }
  const Pair trivial{range.hi(), -range.lo()};
  if (form == nullptr || AffineAccess::regularity(x) < Regularity::defined) return Pair{range.hi(), range.lo()};
  // Theorem Inner: centre ∓ (A - E), with A rounded down.
  const double a = lane_sum(magnitude(form->range_terms)) * (1 - summation_error(form->range_terms.size()));
  const Pair ends = add_up(Pair{form->centre, -form->centre}, add_up(both(total_error(*form)), both(-a)));
  const Pair best = lesser(ends, trivial);
  return Pair{best[0], -best[1]};
}

std::optional<Interval> inner_of(const Affine& x, Pair reached_ends) {
  if (x.is_continuous() && reached_ends[0] <= reached_ends[1]) return as_interval(reached_ends);
  return std::nullopt;
}

void require_variable(const Affine& x, const Affine& variable) {
  if (AffineAccess::origin(variable) == Origin::computed) {
    throw Error("expected a result of Context::variable(), but this form was computed or is a constant");
  }
  if (form_of(x) != nullptr && form_of(variable) != nullptr && form_of(x)->arena != form_of(variable)->arena) {
    refuse_mixed_contexts();
  }
}

double coefficient_of(const Affine& x, const Affine& variable) {
  require_variable(x, variable);
  double result = 0;
  if (form_of(x) == nullptr || form_of(variable) == nullptr) return result;
  const TermList& terms = form_of(x)->range_terms;
  for_each_term(form_of(variable)->range_terms, [&](std::uint64_t index, double /*radius*/) {
    const auto block = find_block(terms.begin(), terms.end(), index / Block::width);
    if (block != terms.end() && block->key == index / Block::width) result = (*block)[index % Block::width];
  });
  return result;
}

Corners witnesses_of(const Affine& x, std::span<const Affine> variables) {
  Corners corners;
  for (const Affine& variable : variables) {
    const bool rises = coefficient_of(x, variable) >= 0;
    Estimate ends = estimate_of(variable);
    // No form depends on an unbounded variable, so any point of it will do.
    if (AffineAccess::origin(variable) == Origin::variable_with_exact_ends && !ends.outer.is_bounded()) {
      ends.min = ends.max = ends.outer.mid();
    }
    corners.min.push_back(rises ? ends.min : ends.max);
    corners.max.push_back(rises ? ends.max : ends.min);
  }
  return corners;
}

Estimate guarded_estimate(const Affine& x) {
  return guarded([](const Affine* a) { return estimate_of(*a); }, &x);
}

}  // namespace

Regularity detail::regularity_of(const Affine& x) noexcept { return AffineAccess::regularity(x); }

Estimate detail::estimate_of(const Affine& x) {
  const Interval range = x.outer();
  if (range.is_empty()) return {.outer = range, .min = range, .max = range};
  const Pair ends = reached(x);
  Estimate result{.outer = range,
                  .min = unchecked(range.lo(), ends[0]),
                  .max = unchecked(ends[1], range.hi()),
                  .continuous = x.is_continuous()};
  result.inner = inner_of(x, ends);
  return result;
}

std::optional<Interval> Affine::inner() const {
  return guarded([](const Affine* x) { return x->outer().is_empty() ? std::nullopt : inner_of(*x, reached(*x)); },
                 this);
}

Interval Affine::min() const { return guarded_estimate(*this).min; }
Interval Affine::max() const { return guarded_estimate(*this).max; }

double Affine::error_bound() const {
  return guarded([this] {
    const Estimate estimate = estimate_of(*this);
    return range_.is_empty() ? 0 : std::max(estimate.min.width(), estimate.max.width());
  });
}

bool Affine::is_continuous() const noexcept { return regularity_ >= Regularity::continuous; }

double Affine::centre() const {
  if (form_ != nullptr) return form_of(*this)->centre;
  return range_.is_empty() ? 0 : range_.mid();
}

double Affine::private_error() const {
  if (form_ != nullptr) return form_of(*this)->error;
  return range_.is_empty() ? 0 : range_.radius();
}

std::vector<Term> Affine::terms() const {
  std::vector<Term> result;
  if (form_ == nullptr) return result;
  const auto collect = [&](Symbol symbol, const TermList& part) {
    const std::uint64_t first = form_of(*this)->arena->first_index(symbol);
    for_each_term(part, [&](std::uint64_t index, double value) { result.push_back({symbol, first + index, value}); });
  };
  guarded([&] {
    collect(Symbol::range, form_of(*this)->range_terms);
    collect(Symbol::error, form_of(*this)->error_terms);
  });
  return result;
}

double Affine::coefficient(const Affine& variable) const {
  return guarded([&] { return coefficient_of(*this, variable); });
}

double Affine::contribution(const Affine& variable) const {
  return guarded([&] {
    const double size = std::abs(coefficient_of(*this, variable));
    return size == 0 ? 0 : size / (form_of(*this)->radius + form_of(*this)->error);
  });
}

Corners Affine::witnesses(std::span<const Affine> variables) const {
  return guarded([&] { return witnesses_of(*this, variables); });
}

}  // namespace pincer
