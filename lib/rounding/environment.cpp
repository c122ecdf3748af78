#include "rounding/environment.hpp"

// The build puts flags that prevent these after all others. This stops a build that goes round it.
#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    defined(__NO_SIGNED_ZEROS__)
#error "pincer's bounds would be false with -ffast-math or any of its parts"
#endif
#if !defined(__OPTIMIZE__) || defined(__NO_INLINE__)
#error "pincer must be optimised and inlined, or the linker may give it a caller's copy of std::isfinite and the like"
#endif
static_assert(__FLT_EVAL_METHOD__ == 0, "pincer's bounds would be false with -mfpmath=387");
static_assert(std::is_same_v<decltype(0.1), double>, "pincer's bounds would be false with -fsingle-precision-constant");

namespace pincer::detail {

#if defined(__x86_64__)
const bool control_is_slow_to_read = [] {
  __builtin_cpu_init();
  return __builtin_cpu_is("amd") != 0;
}();
#endif

[[gnu::noinline]] void run_under(ControlWord control, void (*task)(void*), void* data) {
  struct Restore {
    ControlWord saved = read_control();
    ~Restore() { write_control(saved); }
  } const restore;
  write_control((restore.saved & ~control_bits) | control);
  task(data);
}

}  // namespace pincer::detail
