// The functions whose range over an interval is found at its ends. Their domains come from the catalogue.
#include "elementary/points.hpp"
#include "elementary/tightest.hpp"
#include "functions/entries.hpp"
#include "rounding/environment.hpp"

namespace pincer {

using namespace detail;

namespace {

template <Op op>
constexpr Shape monotone_shape = numbers::entries<Entry>[place_of(op)].shape;

template <Op op>
Interval range_from_ends(Interval x) {
  constexpr Shape shape = monotone_shape<op>;
  static_assert(shape.curvature != Curvature::unknown, "the catalogue must show that the function is monotone");
  if constexpr (shape.lo > -infinity || shape.hi < infinity) {
    if (!shape.is_closed && (x.hi() <= shape.lo || x.lo() >= shape.hi)) return Interval::empty();
    x = meet(x, unchecked(shape.lo, shape.hi));
  }
  if (x.is_empty()) return x;
  constexpr bool is_quick = has_kernel(op);
  const auto [first, second] =
      is_quick ? enclose_ends(op, x) : AtEnds{enclose_tightest(op, x.lo()), enclose_tightest(op, x.hi())};
  return shape.decreases ? unchecked(second.lo(), first.hi()) : unchecked(first.lo(), second.hi());
}

template <Op op>
Interval monotone_range(Interval x) {
  return guarded([](Interval a) { return range_from_ends<op>(a); },
                 monotone_shape<op>.curvature == Curvature::valley ? abs(x) : x);
}

}  // namespace

#define PINCER_RANGE_ends(name) \
  Interval name(Interval x) { return monotone_range<Op::name>(x); }
#define PINCER_RANGE_own(name)
#define PINCER_DEFINE(name, values, range, ...) PINCER_RANGE_##range(name)
PINCER_ELEMENTARY_FUNCTIONS(PINCER_DEFINE)
#undef PINCER_DEFINE

}  // namespace pincer
