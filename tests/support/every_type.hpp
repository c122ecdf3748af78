// Holds one generic formula to an oracle, in every arithmetic.
#pragma once

#include <functional>
#include <vector>

#include "pincer/affine.hpp"
#include "pincer/taylor.hpp"
#include "support/random.hpp"
#include "support/real.hpp"

namespace pincer::test {

struct GenericFormula {
  template <class Number>
  using On = std::function<Number(const std::vector<Number>&)>;

  template <class Body>
  GenericFormula(Body body) : intervals(body), affine(body), taylor(body), traced(body) {}

  On<Interval> intervals;
  On<Affine> affine;
  On<Taylor> taylor;
  On<Expression> traced;
};

using Oracle = std::function<Real(const std::vector<double>&)>;

/// Whether an affine form of the box's variables holds the value at a point: with its range symbols at that point.
bool holds_at(const Affine& form, const Box& box, const std::vector<double>& point, const Real& value,
              double slack = 0);

/// Checks, at some points of the box, the outer bounds, the forms, the claims of continuity and the witnesses. The
/// oracle may be off by `slack` times the larger of 1 and its value.
void check_in_every_type(const GenericFormula& f, const Oracle& exact, const Box& box, Random& random,
                         double slack = 1e-60);

}  // namespace pincer::test
