#include "formats/tolerances.hpp"

namespace pincer::detail {
namespace {

using Kind = Syntax::Kind;

bool is_sum(const Syntax& syntax) {
  return syntax.kind == Kind::chain &&
         (syntax.parts[1].joint == Symbol::plus || syntax.parts[1].joint == Symbol::minus);
}

const Syntax& without_sign(const Syntax& syntax) { return syntax.kind == Kind::negation ? syntax.parts[0] : syntax; }

bool is_number(const Syntax& syntax) {
  return without_sign(syntax).kind == Kind::number || without_sign(syntax).kind == Kind::suffixed;
}

// 0.02/-0.01 and 0.02/+0.01.
bool is_slashed_pair(const Syntax& syntax) {
  return syntax.kind == Kind::chain && syntax.parts.size() == 2 && syntax.parts[1].joint == Symbol::divide &&
         syntax.parts[1].is_signed && is_number(syntax.parts[0]) && is_number(syntax.parts[1]);
}

bool is_deviation(const Syntax& term) { return term.style == JointStyle::sign; }

// Whether three numbers have the sizes of a value and its deviations.
bool has_small_deviations(const Syntax& sum, Terms& terms) {
  const auto size = [&](int k) {
    const Syntax& number = without_sign(sum.parts[k]);
    if (number.kind == Kind::suffixed) return 0.0;
    return terms.constant(terms.literal(number.text)).value_or(Interval(0)).lo();
  };
  return size(0) == 0 || (size(1) < size(0) && size(2) < size(0));
}

}  // namespace

bool looks_like_tolerance(const Syntax& syntax) {
  if (!is_sum(syntax) || syntax.parts.size() > 3 || !is_number(syntax.parts[0])) return false;
  const Syntax &first = syntax.parts[1], &last = syntax.parts.back();
  if (syntax.parts.size() == 3) return is_number(first) && is_number(last) && is_deviation(first) && is_deviation(last);
  return first.style == JointStyle::plus_minus ? is_number(first) : is_deviation(first) && is_slashed_pair(first);
}

void refuse_ambiguous_range(const Syntax& range, Terms& terms) {
  if (!is_sum(range)) return;
  const std::vector<Syntax>& parts = range.parts;
  const Syntax &last = parts.back(), &before = parts[parts.size() - 2];
  const bool ends_in_numbers = is_number(before) && is_number(last);
  bool is_ambiguous = is_slashed_pair(last) || looks_like_tolerance(range);
  if (parts.size() == 2) {
    is_ambiguous = is_ambiguous || (is_number(before) && is_deviation(last) &&
                                    !holds_anywhere(last, [](const Syntax& s) { return s.kind == Kind::name; }));
  } else {
    is_ambiguous = is_ambiguous || is_deviation(before) || (is_deviation(last) && ends_in_numbers) ||
                   (parts.size() == 3 && is_number(parts[0]) && ends_in_numbers && has_small_deviations(range, terms));
  }
  if (is_ambiguous) {
    fail(parts[1].at,
         "this could be a tolerance or arithmetic: write a value and two deviations as in 25 +0.1 -0.05, or give the "
         "ends as in [24.95, 25.1]");
  }
  const bool is_dash = last.joint == Symbol::minus && last.style == JointStyle::tight;
  if (parts.size() == 2 && ends_in_numbers && is_dash && range.joint == Symbol::in) {
    fail(last.at, "this could be two ends or a difference: write [3, 5] for a range, or 3 - 5 for one value");
  }
}

}  // namespace pincer::detail
