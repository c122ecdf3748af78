// Looks operations up in the catalogue.
#include <algorithm>

#include "functions/entries.hpp"

namespace pincer::detail {
namespace {

constexpr const auto& catalogue = numbers::entries<Entry>;
static_assert(std::ranges::all_of(catalogue,
                                  [](const Entry& entry) { return &entry == &catalogue[place_of(entry.op)]; }));

// clang-format off
#define PINCER_NAME(name, ...) {#name, Op::name},
constexpr NamedFunction function_names[] = {
  {"sqr", Op::sqr}, PINCER_UNARY_FUNCTIONS(PINCER_NAME) PINCER_FUNCTIONS_OF_ORDER(PINCER_NAME)
  {"pow", Op::pow}, {"atan2", Op::atan2}, {"hypot", Op::hypot}, {"min", Op::min}, {"max", Op::max}};
#undef PINCER_NAME
// clang-format on

const Entry& entry_of(Operation f) { return catalogue[place_of(f.op)]; }

Regularity regularity_of(const Entry& entry, Interval a, Interval b, int n) {
  return entry.regularity != nullptr ? entry.regularity(a, b, n) : entry.shape.regularity(a);
}

bool lacks_operand(Operation f, Interval a, Interval b) {
  return a.is_empty() || (operand_count(f.op) == 2 && b.is_empty());
}

}  // namespace

Shape shape_of(Op op) noexcept { return entry_of({op}).shape; }

std::span<const NamedFunction> named_functions() { return function_names; }

std::optional<Operation> integer_power(double y) {
  if (floor(Interval(y)) != Interval(y)) return std::nullopt;
  if (std::abs(y) > max_integer_exponent)
    throw Error("the exponent is too large: the limit for an integer power is 1e9");
  return Operation{Op::pown, static_cast<int>(y)};
}

Interval enclose(Operation f, Interval a, Interval b) { return entry_of(f).enclose(a, b, f.exponent); }

Regularity regularity(Operation f, Interval a, Interval b) {
  return lacks_operand(f, a, b) ? Regularity::nowhere : regularity_of(entry_of(f), a, b, f.exponent);
}

double approximate(Operation f, double a, double b) {
  constexpr double no_value = std::numeric_limits<double>::quiet_NaN();
  if (std::isnan(a) || (operand_count(f.op) == 2 && std::isnan(b))) return no_value;
  const Entry& entry = entry_of(f);
  const double value = entry.approximate(a, b, f.exponent);
  // Outside the domain the C library gives NaN or an infinity, but for some arguments of these two.
  if (std::isfinite(value) && f.op != Op::pow && f.op != Op::atan2) return value;
  return regularity_of(entry, unchecked(a, a), unchecked(b, b), f.exponent) == Regularity::nowhere ? no_value : value;
}

std::array<Interval, 2> derivatives(Operation f, Interval a, Interval b, Interval value) {
  return entry_of(f).interval_partials(a, b, value, f.exponent);
}

std::array<double, 2> derivatives(Operation f, double a, double b, double value) {
  return entry_of(f).double_partials(a, b, value, f.exponent);
}

void narrow_operands(Operation f, Interval value, Interval& a, Interval& b) {
  if (value.is_empty() || lacks_operand(f, a, b)) {
    a = Interval::empty();
  } else {
    entry_of(f).narrow(value, a, b, f.exponent);
  }
}

}  // namespace pincer::detail
