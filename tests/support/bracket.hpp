// An oracle that knows its own error. A formula in Real rounds at every step, so after cancellation, or beside a step
// or an edge of a domain, it may be far off; a Bracket never is.
#pragma once

#include <iosfwd>
#include <span>
#include <vector>

#include "support/real.hpp"

namespace pincer::test {

/// What is certain of the exact value of a formula at a point. If it has one, that lies in [lo, hi], whose ends are
/// usually some 2^-300 of their size apart. They are crossed if it has none.
struct Bracket {
  Bracket(const Real& exact = 0) : lo(exact), hi(exact) {}

  bool is_undefined() const { return lo > hi; }
  bool may_be_in(Interval claim) const;
  bool may_be_at_most(const Real& bound) const { return !is_undefined() && lo <= bound; }
  bool may_be_at_least(const Real& bound) const { return !is_undefined() && hi >= bound; }
  /// With the claims that any value lies in `range`, and that there is one.
  bool agrees_with(Interval range, bool has_value) const { return may_be_in(range) || (!is_defined && !has_value); }

  Real lo, hi;
  bool is_defined = true;  ///< For certain.
};

std::ostream& operator<<(std::ostream& stream, const Bracket& x);

Bracket apply(detail::Operation f, const Bracket& a, const Bracket& b);
Bracket select(const Bracket& condition, const Bracket& then, const Bracket& otherwise);
inline Bracket operator+(const Bracket& x, const Bracket& y) { return apply({detail::Op::add}, x, y); }
inline Bracket operator-(const Bracket& x, const Bracket& y) { return apply({detail::Op::sub}, x, y); }
inline Bracket operator*(const Bracket& x, const Bracket& y) { return apply({detail::Op::mul}, x, y); }
inline Bracket operator/(const Bracket& x, const Bracket& y) { return apply({detail::Op::div}, x, y); }

/// The outputs of a graph. The point has a value for each variable, and then for each parameter.
std::vector<Bracket> bracket(const detail::Graph& graph, std::span<const Real> point);
Bracket bracket(const Function& f, std::span<const double> point);

/// The value of the range symbol of a bounded side, which is not a point, where the variable is x.
Bracket symbol_at(Interval side, double x);

}  // namespace pincer::test
