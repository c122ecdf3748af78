// Leaving and re-entering the interpreter.
//
// Affine forms and expressions are for one thread at a time, so they are touched only under the GIL. What runs without
// it reads only what is immutable or its own.
#pragma once

#include <chrono>
#include <exception>
#include <functional>
#include <thread>

#include "bindings.hpp"

namespace pincer::python {

/// Calls a function of Python's C interface. At exit Python ends a daemon thread by unwinding its stack, which would
/// run destructors without the GIL; here the thread sleeps instead, until the process is gone.
template <class Call>
void enter_python(Call call) {
  struct Sleeper {
    bool has_returned = false;
    ~Sleeper() {
      while (!has_returned) std::this_thread::sleep_for(std::chrono::hours(1));
    }
  } sleeper;
  call();
  sleeper.has_returned = true;
}

inline void without_gil(const std::function<void()>& job) {
  std::exception_ptr failure;
  PyThreadState* const state = PyEval_SaveThread();
  try {
    job();
  } catch (...) {
    failure = std::current_exception();
  }
  enter_python([state] { PyEval_RestoreThread(state); });
  if (failure) std::rethrow_exception(failure);
}

/// Lets Python's signal handlers run during a long computation, on the thread that started it, with or without the GIL.
class Signals {
 public:
  /// Whether a handler has raised an exception, as that of Ctrl-C does. It looks only now and then, as another thread
  /// may take milliseconds to give up the GIL.
  bool have_raised() {
    if (have_raised_ || Clock::now() < next_look_) return have_raised_;
    enter_python([this] {
      const PyGILState_STATE state = PyGILState_Ensure();
      have_raised_ = PyErr_CheckSignals() != 0;
      PyGILState_Release(state);
    });
    next_look_ = Clock::now() + period;
    return have_raised_;
  }

  /// Passes that exception on. Needs the GIL.
  void rethrow() const {
    if (have_raised_) throw py::error_already_set();
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds period{50};

  Clock::time_point next_look_ = Clock::now() + period;
  bool have_raised_ = false;
};

}  // namespace pincer::python
