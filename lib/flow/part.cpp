#include "flow/part.hpp"

#include "taylor/bounds.hpp"

namespace pincer::detail::ode {
namespace {

// The highest orders at which a step still takes milliseconds, as most terms are swept.
int order_for(std::size_t symbols) {
  constexpr std::array<int, 13> orders{1, 10, 8, 7, 6, 6, 6, 6, 5, 5, 4, 4, 4};
  return symbols < orders.size() ? orders[symbols] : symbols <= 20 ? 3 : symbols <= 48 ? 2 : 1;
}

std::vector<std::size_t> symbol_sides(const FlowTask& task) {
  std::vector<std::size_t> sides;
  for (std::size_t side = 0; side < task.ranges.size(); ++side) {
    if (task.is_symbol(side)) sides.push_back(side);
  }
  return sides;
}

}  // namespace

Interval FlowTask::member_near(std::size_t side, Interval part, double x) const {
  const Bounds& range = ranges[side];
  if (range.lower().hi() >= range.upper().lo()) return range.outer();
  const double point = std::clamp(x, part.lo(), part.hi());
  return point < range.lower().hi() ? range.lower() : point > range.upper().lo() ? range.upper() : Interval(point);
}

StartPart::StartPart(const FlowTask& task, Box box, bool has_symbols)
    : task_(task),
      box_(std::move(box)),
      symbol_sides_(has_symbols ? symbol_sides(task) : std::vector<std::size_t>()),
      arithmetic_(Monomials::of(std::max<std::size_t>(symbol_sides_.size(), 1), order_for(symbol_sides_.size()))) {
  for (const Interval side : box_) sides_.push_back(TaylorArithmetic::constant(side));
  for (std::size_t k = 0; k < symbol_sides_.size(); ++k)
    sides_[symbol_sides_[k]] = TaylorArithmetic::variable(k, box_[symbol_sides_[k]]);
}

StartPart::Least StartPart::least(const TaylorForm& x, double enough, int bisections) const {
  const double quick = quick_bound(x, arithmetic_.monomials()).lo();
  if (quick >= enough) return {quick, {}};
  if (symbol_sides_.empty()) return {quick, {0}};
  PolynomialEnd end = polynomial_end(x, arithmetic_.monomials(), false, bisections);
  return {end.bound, std::move(end.symbols)};
}

Attained StartPart::attained(const TaylorForm& x, const std::vector<double>& symbols, Interval time) const {
  Box start = box_, values(symbols.size());
  for (std::size_t k = 0; k < symbol_sides_.size(); ++k) {
    const std::size_t side = symbol_sides_[k];
    const Interval part = box_[side];
    const double near = std::abs(symbols[k]) < 1 ? part.mid() + part.radius() * symbols[k] : symbols[k] * infinity;
    start[side] = task_.member_near(side, part, near);
    values[k] = (start[side] - part.mid()) / part.radius();
  }
  return {value_on(x, arithmetic_.monomials(), values).hi(), {std::move(start), time}};
}

// Where the terms of the highest degree vanish, as at a kink, the linear ones decide.
void StartPart::blame(const TaylorForm& x, double weight, std::vector<double>& shares) const {
  const Monomials& monomials = arithmetic_.monomials();
  const double linear_share = 0.01 * weight * total_error(x);
  for (const auto& [key, coefficient] : x.terms) {
    const double size = weight * std::abs(coefficient);
    if (key <= symbol_sides_.size()) {
      shares[symbol_sides_[key - 1]] += linear_share * size;
    } else if (key >= monomials.first(monomials.order()) && !is_error_symbol(key) && monomials.has_tables()) {
      for (std::size_t k = 0; k < symbol_sides_.size(); ++k)
        shares[symbol_sides_[k]] += monomials.exponents(k)[key] * size;
    }
  }
}

}  // namespace pincer::detail::ode
