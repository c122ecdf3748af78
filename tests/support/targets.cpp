#include "support/targets.hpp"

#include <doctest/doctest.h>

#include <cfenv>
#include <string>

#include "rounding/environment.hpp"
#include "simd/dispatch.hpp"

namespace pincer::test {

void for_each_target(const std::function<void()>& body) {
  using detail::Target;
  struct Restore {
    ~Restore() { detail::active_target = detail::best_target(); }
  } const restore;
  for (const Target target : {Target::fallback, Target::vector, Target::avx512}) {
    if (target > detail::best_target()) break;
    const std::string name(detail::name_of(target));
    INFO("SIMD target ", name);
    detail::active_target = target;
    body();
  }
}

void for_each_environment(const std::function<void()>& body) {
#if defined(__x86_64__)
  constexpr detail::ControlWord flush_to_zero = 0x8040;
#else
  constexpr detail::ControlWord flush_to_zero = 0x1000000;
#endif
  for (const int mode : {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    for (const bool flush : {false, true}) {
      std::fesetround(mode);
      const detail::ControlWord wanted = (detail::read_control() & detail::control_bits) | (flush ? flush_to_zero : 0);
      std::fesetround(FE_TONEAREST);
      detail::ControlWord found = 0;
      detail::run_under(wanted, [&] {
        body();
        found = detail::read_control() & detail::control_bits;
      });
      CHECK(found == wanted);
    }
  }
}

}  // namespace pincer::test
