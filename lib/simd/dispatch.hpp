// Chooses among the Highway targets at run time. Highway's own dispatcher lives in its shared library, which spends
// 7 ms calibrating a timer when it is loaded: more than most searches take. So only its headers are used.
#pragma once

#include <string_view>

namespace pincer::detail {

/// Each is better than those before it. `vector` is AVX2 with FMA on x86-64, and NEON on aarch64.
enum class Target : unsigned char { fallback, vector, avx512 };

/// The best that this machine has.
Target best_target() noexcept;
std::string_view name_of(Target target) noexcept;

/// The fallback until static initialisation, then best_target(). Only tests change it.
[[gnu::visibility("hidden")]] extern Target active_target;

template <class Pointer>
Pointer choose(Pointer fallback, Pointer vector, Pointer avx512) noexcept {
  if (active_target == Target::avx512 && avx512 != nullptr) return avx512;
  return active_target != Target::fallback && vector != nullptr ? vector : fallback;
}

}  // namespace pincer::detail

/// The active target's version of a function that hwy/foreach_target.h compiled for each: PINCER_DISPATCH(f)(x).
#if defined(__x86_64__)
#define PINCER_CHOOSE_VECTOR HWY_CHOOSE_AVX2
#else
#define PINCER_CHOOSE_VECTOR(name) &HWY_STATIC_DISPATCH(name)  // NEON is the baseline, under one name or another.
#endif
#define PINCER_DISPATCH(name)                                                                                          \
  ::pincer::detail::choose<decltype(HWY_CHOOSE_FALLBACK(name))>(HWY_CHOOSE_FALLBACK(name), PINCER_CHOOSE_VECTOR(name), \
                                                                HWY_CHOOSE_AVX3(name))
