// The floating-point environment. All arithmetic in lib/ assumes the standard one: round to nearest, subnormals kept.
// Every public entry point that computes or compares doubles goes through guarded().
#pragma once

#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>

#if defined(__x86_64__)
#include <emmintrin.h>
#endif

namespace pincer::detail {

#if defined(__x86_64__)
using ControlWord = std::uint32_t;
constexpr ControlWord control_bits = 0xffc0, standard_control = 0x1f80, upward_control = 0x5f80;

/// On AMD processors, where it costs as much as two interval operations and a trial sum costs next to nothing.
[[gnu::visibility("hidden")]] extern const bool control_is_slow_to_read;

inline ControlWord read_control() noexcept {
  ControlWord word;
  asm volatile("stmxcsr %0" : "=m"(word));
  return word;
}
inline void write_control(ControlWord word) noexcept { asm volatile("ldmxcsr %0" : : "m"(word) : "memory"); }
#elif defined(__aarch64__)
using ControlWord = std::uint64_t;
constexpr ControlWord control_bits = 0x1c09f07, standard_control = 0, upward_control = 0x400000;

inline ControlWord read_control() noexcept {
  ControlWord word;
  asm volatile("mrs %0, fpcr" : "=r"(word));
  return word;
}
inline void write_control(ControlWord word) noexcept { asm volatile("msr fpcr, %0" : : "r"(word) : "memory"); }
#else
#error "pincer knows the floating-point environments of x86-64 and aarch64 only"
#endif

inline bool environment_is_standard() noexcept {
#if defined(__x86_64__)
  if (control_is_slow_to_read) {
    // 1 + 3/4 ulp and 1 + 1/4 ulp tell the rounding modes apart, and a subnormal plus zero shows flushing.
    __m128 x = _mm_setr_ps(1, 1, 0x1p-140F, 0);
    asm volatile("" : "+x"(x));
    const __m128i sums = _mm_castps_si128(_mm_add_ps(x, _mm_setr_ps(0x3p-25F, 0x1p-25F, 0, 0)));
    return _mm_movemask_epi8(_mm_cmpeq_epi32(sums, _mm_setr_epi32(0x3f800001, 0x3f800000, 0x200, 0))) == 0xffff;
  }
#endif
  return (read_control() & control_bits) == standard_control;
}

/// Calls task(data) under `control`, then restores the caller's environment, also if it throws. It is out of line so
/// that no optimiser can move arithmetic across the switch.
void run_under(ControlWord control, void (*task)(void*), void* data);

template <class Body>
void run_under(ControlWord control, Body body) {
  run_under(
      control, [](void* data) { (*static_cast<Body*>(data))(); }, &body);
}

template <class Body, class... Arguments>
[[gnu::noinline, gnu::cold]] auto switch_and_call(Body body, Arguments... arguments) {
  using Result = decltype(body(arguments...));
  if constexpr (std::is_void_v<Result>) {
    run_under(standard_control, [&] { body(arguments...); });
  } else {
    std::optional<Result> result;
    run_under(standard_control, [&] { result.emplace(body(arguments...)); });
    return std::move(*result);
  }
}

/// body(arguments...) in the standard environment. Hot callers pass their operands as arguments, which stay in
/// registers; others capture them.
template <class Body, class... Arguments>
[[gnu::always_inline]] inline auto guarded(Body body, Arguments... arguments) {
  if (environment_is_standard()) [[likely]] {
    return body(arguments...);
  }
  return switch_and_call(body, arguments...);
}

}  // namespace pincer::detail
