#include "rounding/environment.hpp"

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
