// The binary formats of which every number is a double, and rounding to them.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "rounding/directed.hpp"

namespace pincer::detail {

/// The e with 2^e <= |x| < 2^(e+1), for x other than zero. It is 1024 for an infinity.
inline int binade_of(double x) noexcept {
  const int biased = static_cast<int>(std::bit_cast<std::uint64_t>(x) >> 52 & 0x7ff);
  return biased == 0 ? std::ilogb(x) : biased - 1023;
}

/// 2^e, rounded up.
inline double two_to_the(int e) noexcept {
  if (e > 1023) return infinity;
  return std::bit_cast<double>(e >= -1022 ? static_cast<std::uint64_t>(e + 1023) << 52
                                          : std::uint64_t{1} << std::max(e + 1074, 0));
}

struct FloatFormat {
  std::string_view name;
  int bits;   ///< Of the significand, with the leading one.
  int least;  ///< The least positive number is 2^least.
  double most;

  /// The numbers next to x are multiples of 2^spacing(x), which is ulp(x).
  int spacing(double x) const noexcept { return x == 0 ? least : std::max(binade_of(x) - bits + 1, least); }
  bool holds(const FloatFormat& other) const noexcept {
    return bits >= other.bits && least <= other.least && most >= other.most;
  }

  /// With ties to even. These three may give an infinity.
  double nearest(double x) const noexcept {
    const double y = on_grid(x, [](double t) { return std::nearbyint(t); });
    return std::abs(y) > most ? std::copysign(infinity, y) : y;
  }
  double up(double x) const noexcept {
    const double y = on_grid(x, [](double t) { return std::ceil(t); });
    return y > most ? infinity : std::max(y, -most);
  }
  double down(double x) const noexcept { return -up(-x); }

 private:
  template <class ToInteger>
  double on_grid(double x, ToInteger to_integer) const noexcept {
    if (bits == 53 || std::isinf(x)) return x;
    const int e = spacing(x);
    return to_integer(x * two_to_the(-e)) * two_to_the(e);
  }
};

inline constexpr std::array<FloatFormat, 4> float_formats{{{"binary16", 11, -24, 65504},
                                                           {"bfloat16", 8, -133, 0x1.fep127},
                                                           {"binary32", 24, -149, 0x1.fffffep127},
                                                           {"binary64", 53, -1074, largest}}};

/// Null if there is none of that name.
inline const FloatFormat* float_format_named(std::string_view name) {
  const auto* found = std::ranges::find(float_formats, name, &FloatFormat::name);
  return found == float_formats.end() ? nullptr : found;
}

}  // namespace pincer::detail
