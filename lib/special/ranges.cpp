#include "special/ranges.hpp"

#include <cmath>
#include <string>

#include "interval/access.hpp"
#include "rounding/directed.hpp"
#include "rounding/environment.hpp"
#include "special/values.hpp"

namespace pincer {
namespace detail {
namespace {

// The least double above -1/e, where the domain of Lambert's function starts.
constexpr double lambert_edge = -0x1.78b56362cef37p-2;
// An interval with more poles is not taken branch by branch.
constexpr double most_poles = 4;
constexpr int extremum_bisections = 28;
// An oscillating function is taken in pieces on an interval up to this wide, and bisected so often near an extremum.
constexpr double widest_oscillation = 32;
constexpr int oscillation_bisections = 4;

constexpr Interval plus_infinity = unchecked(largest, infinity), minus_infinity = unchecked(-infinity, -largest);

bool is_pole(double x) { return x <= 0 && x == std::floor(x); }

// The range of a monotone function, given its values or limits at the ends.
template <class AtEnd>
Interval between_ends(Interval x, AtEnd at) {
  return x.lo() == x.hi() ? at(x.lo()) : join(at(x.lo()), at(x.hi()));
}

// The gamma functions between two neighbouring poles, or right of the last.
class GammaBranch {
 public:
  GammaBranch(Op op, int order, Interval x) : op_(op), order_(order), x_(x) {}

  Interval range() const {
    const auto at = [this](double t) { return value_at(t); };
    const Interval ends = between_ends(x_, at);
    const bool rises = (op_ == Op::digamma || op_ == Op::polygamma) && order_ % 2 == 0;
    if (rises || x_.lo() == x_.hi() || (op_ == Op::polygamma && x_.lo() >= 0)) return ends;
    const std::optional<Interval> least = interior_minimum();
    if (!least) return ends;
    return join(ends, op_ != Op::gamma ? *least : is_negative() ? -exp(*least) : exp(*least));
  }

 private:
  bool is_negative() const { return x_.lo() < 0 && std::fmod(std::floor(x_.lo()), 2) != 0; }

  Interval value_at(double t) const {
    if (t == infinity) return op_ == Op::polygamma && order_ > 0 ? Interval() : plus_infinity;
    if (!is_pole(t)) return special_value(op_, order_, t);
    if (op_ == Op::gamma) return is_negative() ? minus_infinity : plus_infinity;
    return op_ != Op::lgamma && order_ % 2 == 0 && t == x_.lo() ? minus_infinity : plus_infinity;
  }

  // Of lgamma or of a polygamma function of odd order, which are convex.
  Interval slope_at(double t) const {
    if (t == infinity || is_pole(t)) return t == x_.lo() ? minus_infinity : plus_infinity;
    return special_value(Op::polygamma, op_ == Op::polygamma ? order_ + 1 : 0, t);
  }

  // Holds the minimum of the convex function, unless that is proved to lie at an end. It lies above each tangent.
  std::optional<Interval> interior_minimum() const {
    if (slope_at(x_.lo()).lo() >= 0 || slope_at(x_.hi()).hi() <= 0) return std::nullopt;
    double lo = x_.lo(), hi = std::min(x_.hi(), 2.0), middle = lo;
    Interval slope = Interval::entire();
    for (int step = 0; step < extremum_bisections; ++step) {
      if (const double next = lo / 2 + hi / 2; !is_pole(next)) slope = slope_at(middle = next);
      if (holds_zero(slope)) break;
      (slope.hi() < 0 ? lo : hi) = middle;
    }
    if (is_pole(middle)) return Interval::entire();
    const Interval value = special_value(op_ == Op::gamma ? Op::lgamma : op_, order_, middle);
    return value + slope * (unchecked(lo, hi) - middle);
  }

  Op op_;
  int order_;
  Interval x_;
};

Interval gamma_range(Op op, int order, Interval x) {
  const Interval signs = op == Op::polygamma && order % 2 == 1 ? unchecked(0, infinity) : Interval::entire();
  if (x.lo() == x.hi() && is_pole(x.lo())) return Interval::empty();
  if (x.lo() < -0x1p52 || std::min(x.hi(), 0.0) - x.lo() > most_poles) return signs;
  Interval range = Interval::empty();
  double from = x.lo();
  do {
    const double to = from < 0 ? std::min(std::floor(from) + 1, x.hi()) : x.hi();
    range = join(range, GammaBranch(op, order, unchecked(from, to)).range());
    from = to;
  } while (from < x.hi());
  return meet(range, signs);
}

// J, Y and the spherical j, for x >= 0.
class Oscillation {
 public:
  Oscillation(Op op, int order) : op_(op), order_(order) {}

  Interval range(Interval x) const {
    if (x.lo() == x.hi()) return value_at(x.lo());
    // Up to here the function is monotone.
    const double turn = std::max(order_, op_ == Op::bessely || order_ == 0 ? 2 : 0);
    const auto at = [this](double t) { return value_at(t); };
    const Interval first = x.lo() < turn ? between_ends(meet(x, unchecked(0, turn)), at) : Interval::empty();
    if (x.hi() <= turn) return first;
    const double lo = std::max(x.lo(), turn), hi = std::min(x.hi(), add_down(lo, widest_oscillation));
    const Interval near = piece({lo, value_at(lo)}, {hi, value_at(hi)}, amplitude(order_ + 2, lo).hi(),
                                std::min(hi - lo, 1.0) / (1 << oscillation_bisections));
    return join(join(first, near), x.hi() > hi ? amplitude(order_, hi) : Interval::empty());
  }

 private:
  struct Sample {
    double x;
    Interval value;
  };

  Interval value_at(double t) const {
    return op_ == Op::bessely && t == 0 ? minus_infinity : special_value(op_, order_, t);
  }

  // Holds the functions of this kind up to that order, from x on.
  Interval amplitude(int order, double x) const {
    const int n = op_ == Op::sph_bessel ? order + 1 : order;
    Interval most = hypot(special_value(Op::besselj, n, x), special_value(Op::bessely, n, x));
    if (op_ == Op::sph_bessel) most *= sqrt(Interval::pi() * 0.5 / x);
    const double bound = op_ == Op::bessely ? most.hi() : std::min(most.hi(), 1.0);
    return unchecked(-bound, bound);
  }

  // With |f''| <= bend on a width w, f is within bend·w²/8 of its chord, and monotone if that rises by bend·w²/2.
  Interval piece(const Sample& left, const Sample& right, double bend, double narrow) const {
    const double width = sub_up(right.x, left.x), middle = left.x / 2 + right.x / 2;
    const double sag = mul_up(mul_up(mul_up(bend, width), width), 0.125);
    const Interval ends = join(left.value, right.value);
    if ((right.value - left.value).mignitude() >= 4 * sag) return ends;
    if (width <= narrow || middle <= left.x || middle >= right.x) return ends + unchecked(-sag, sag);
    const Sample centre{middle, value_at(middle)};
    return join(piece(left, centre, bend, narrow), piece(centre, right, bend, narrow));
  }

  Op op_;
  int order_;
};

Interval bessel_range(Op op, int order, Interval x) {
  // The functions of order -n are those of order n, with the sign (-1)^n for J and Y.
  const double sign = order % 2 == 0 ? 1 : -1;
  if (order < 0) return bessel_range(op, -order, x) * (op == Op::besselj || op == Op::bessely ? sign : 1);
  const bool has_parity = op != Op::bessely && op != Op::besselk;
  if (has_parity && x.lo() < 0) {
    const Interval mirrored = bessel_range(op, order, meet(-x, unchecked(0, infinity))) * sign;
    return x.hi() > 0 ? join(mirrored, bessel_range(op, order, unchecked(0, x.hi()))) : mirrored;
  }
  if (!has_parity && x.hi() <= 0) return Interval::empty();
  x = meet(x, unchecked(0, infinity));
  if (op != Op::besseli && op != Op::besselk) {
    const Interval range = Oscillation(op, order).range(x);
    return has_parity ? meet(range, unchecked(-1, 1)) : range;
  }
  const auto at = [&](double t) {
    if (t == infinity) return op == Op::besseli ? plus_infinity : Interval();
    return op == Op::besselk && t == 0 ? plus_infinity : special_value(op, order, t);
  };
  return meet(between_ends(x, at), unchecked(0, infinity));
}

Interval lambert_range(Interval x) {
  if (x.hi() < lambert_edge) return Interval::empty();
  const auto at = [](double t) {
    return t < lambert_edge ? Interval(-1) : t == infinity ? plus_infinity : special_value(Op::lambertw, 0, t);
  };
  return meet(between_ends(x, at), unchecked(-1, infinity));
}

}  // namespace

void require_order(Op op, long order) {
  const long least = op == Op::polygamma || op == Op::sph_bessel ? 0 : -max_function_order;
  if (order >= least && order <= max_function_order) return;
  throw Error("the order must be from " + std::to_string(least) + " to " + std::to_string(max_function_order) +
              ", not " + std::to_string(order));
}

Interval special_range(Op op, int order, Interval x) {
  if (x.is_empty()) return x;
  if (op == Op::lambertw) return lambert_range(x);
  if (op == Op::gamma || op == Op::lgamma || op == Op::digamma) return gamma_range(op, 0, x);
  return op == Op::polygamma ? gamma_range(op, order, x) : bessel_range(op, order, x);
}

Regularity special_regularity(Op op, Interval x) {
  using enum Regularity;
  switch (op) {
    case Op::besselj:
    case Op::besseli:
    case Op::sph_bessel: return smooth;
    case Op::bessely:
    case Op::besselk: return x.lo() > 0 ? smooth : x.hi() > 0 ? partial : nowhere;
    case Op::lambertw: return x.lo() >= lambert_edge ? smooth : x.hi() >= lambert_edge ? partial : nowhere;
    default: return std::ceil(x.lo()) > std::min(x.hi(), 0.0) ? smooth : x.lo() < x.hi() ? partial : nowhere;
  }
}

}  // namespace detail

#define PINCER_DEFINE(name, ...)                                                   \
  Interval name(Interval x) {                                                      \
    return detail::guarded([&] { return special_range(detail::Op::name, 0, x); }); \
  }
PINCER_SPECIAL_FUNCTIONS(PINCER_DEFINE)
#undef PINCER_DEFINE

#define PINCER_DEFINE(name, ...)                                                       \
  Interval name(int order, Interval x) {                                               \
    require_order(detail::Op::name, order);                                            \
    return detail::guarded([&] { return special_range(detail::Op::name, order, x); }); \
  }
PINCER_FUNCTIONS_OF_ORDER(PINCER_DEFINE)
#undef PINCER_DEFINE

}  // namespace pincer
