#include "pincer/conversion.hpp"

#include <cmath>
#include <limits>

#include "rounding/directed.hpp"
#include "rounding/environment.hpp"

namespace pincer::detail {
namespace {

static_assert(std::numeric_limits<long double>::digits >= 64);

/// For an integral T, `overflow` is the power of two just beyond its largest value.
template <class T>
Neighbours neighbours_of(T x, double overflow = std::numeric_limits<double>::quiet_NaN()) noexcept {
  return guarded([x, overflow] {
    // In every rounding mode this is one of the two neighbours, and it converts back exactly.
    const auto near = static_cast<double>(x);
    const bool is_above = near >= overflow || static_cast<T>(near) > x;
    if (!is_above && !(static_cast<T>(near) < x)) return Neighbours{near, near};
    Neighbours result{is_above ? next_down(near) : near, is_above ? near : next_up(near), false};
    if (std::abs(near) < 0x1p126) {
      const auto whole = static_cast<__int128_t>(x);
      result.is_integer = static_cast<T>(whole) == x;
      result.is_odd = result.is_integer && whole % 2 != 0;
    } else {
      // No floating-point type has 126 digits, so such a number is even unless its type is integral.
      result.is_integer = true;
      if constexpr (static_cast<T>(0.5) == 0) result.is_odd = x % 2 != 0;
    }
    return result;
  });
}

}  // namespace

Neighbours find_neighbours(long double x) noexcept { return neighbours_of(x); }
Neighbours find_neighbours(__int128_t x) noexcept { return neighbours_of(x, 0x1p127); }
Neighbours find_neighbours(__uint128_t x) noexcept { return neighbours_of(x, 0x1p128); }
#if defined(__x86_64__)
Neighbours find_neighbours(__float128 x) noexcept { return neighbours_of(x); }
#endif

}  // namespace pincer::detail
