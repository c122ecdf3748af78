// Built-in numbers that a double may not hold, such as 9007199254740993 and 0.1L. The number types enclose them.
#pragma once

#include <type_traits>

namespace pincer::detail {

/// Integers and enumerations of 64 bits or more, and floating-point types wider than double.
template <class T>
concept WideNumber = !std::is_class_v<T> && !std::is_union_v<T> && !std::is_same_v<T, double> &&
                     std::is_convertible_v<T, double> && sizeof(T) >= sizeof(double);

/// Two numbers, of which at least one is wide.
template <class Hi, class Lo>
concept WideEndWith = std::is_convertible_v<const Lo&, double> && std::is_convertible_v<const Hi&, double> &&
    (WideNumber<std::remove_cv_t<Lo>> || WideNumber<std::remove_cv_t<Hi>>);

/// The nearest doubles on either side of a number. Both are the number itself if it is a double, infinite or NaN.
struct Neighbours {
  double below = 0, above = 0;
  bool is_exact = true;
  bool is_integer = false, is_odd = false;  ///< Set only if it is not exact.
};

Neighbours find_neighbours(long double x) noexcept;
Neighbours find_neighbours(__int128_t x) noexcept;
Neighbours find_neighbours(__uint128_t x) noexcept;
#if defined(__x86_64__)
Neighbours find_neighbours(__float128 x) noexcept;
#endif

template <class T>
Neighbours neighbours(const T& x) {
  if constexpr (!WideNumber<std::remove_cv_t<T>>) {
    const double value = x;
    return {value, value};
  } else if constexpr (sizeof(T) == sizeof(double)) {
    return find_neighbours(static_cast<long double>(x));  // Exact: it has at least 64 digits.
  } else {
    return find_neighbours(x);
  }
}

}  // namespace pincer::detail
