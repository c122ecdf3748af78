#include "simd/dispatch.hpp"

namespace pincer::detail {

Target active_target = best_target();

#if defined(__x86_64__)

Target best_target() noexcept {
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2")) {
    return Target::fallback;
  }
  const bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                          __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  return has_avx512 ? Target::avx512 : Target::vector;
}

constexpr std::string_view vector_name = "AVX2";

#else

Target best_target() noexcept { return Target::vector; }

constexpr std::string_view vector_name = "NEON";

#endif

std::string_view name_of(Target target) noexcept {
  if (target == Target::fallback) return "fallback";
  return target == Target::vector ? vector_name : "AVX-512";
}

}  // namespace pincer::detail
