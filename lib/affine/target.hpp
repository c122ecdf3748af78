// The hot operations on forms are written once, and compiled for three paths. A path is the first argument of each.
#pragma once

#include "affine/block.hpp"
#include "rounding/environment.hpp"
#include "rounding/pair.hpp"

namespace pincer::detail {

/// For every processor.
struct PortablePath {
  static constexpr bool is_short = false;
  /// a·b + c, with at most two roundings.
  static double mul_add(double a, double b, double c) noexcept { return a * b + c; }
  static Pair folded(const Block& x) noexcept { return x.folded(); }
};

/// For the vector target.
struct VectorPath : PortablePath {
#if defined(__x86_64__)
  PINCER_WITH_FMA static Pair folded(const Block& x) noexcept {
    return _mm256_castpd256_pd128(x.lanes) + _mm256_extractf128_pd(x.lanes, 1);
  }
#endif
  static double mul_add(double a, double b, double c) noexcept { return __builtin_fma(a, b, c); }
};

/// For the vector target, and forms of at most one block of each kind. It has no loop, and calls nothing before its
/// end, so that all stays in registers.
struct ShortPath : VectorPath {
  static constexpr bool is_short = true;
};

template <class Step, class... Operands>
[[gnu::flatten, gnu::noinline, gnu::aligned(64)]] PINCER_WITH_FMA auto on_vector_path(Operands... operands) {
  return Step::general(VectorPath{}, operands...);
}

template <class Step, class... Operands>
[[gnu::flatten, gnu::noinline, gnu::aligned(64)]] PINCER_WITH_FMA auto on_short_path(Operands... operands) {
  return Step::quick([=] { return on_vector_path<Step>(operands...); }, operands...);
}

/// dispatch() for a caller that is guarded already.
template <class Step, class... Operands>
[[gnu::always_inline]] inline auto in_standard_environment(Operands... operands) {
  return has_fma() ? on_short_path<Step>(operands...) : Step::general(PortablePath{}, operands...);
}

template <class Step, class... Operands>
[[gnu::noinline]] auto on_any_path(Operands... operands) {
  return guarded([](Operands... same) { return in_standard_environment<Step>(same...); }, operands...);
}

/// guarded() for a hot operation. It tries Step::quick(otherwise, operands...) on the short path, which may decline by
/// returning otherwise(), and then Step::general(path, operands...).
template <class Step, class... Operands>
[[gnu::always_inline]] inline auto dispatch(Operands... operands) {
  if (has_fma() && environment_is_standard()) [[likely]] {
    return on_short_path<Step>(operands...);
  }
  return on_any_path<Step>(operands...);
}

}  // namespace pincer::detail
