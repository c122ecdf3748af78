// Leaving and re-entering the interpreter.
//
// Affine forms and expressions are for one thread at a time, so they are touched only under the GIL. What runs without
// it reads only what is immutable or its own.
#pragma once

#include <chrono>
#include <exception>
#include <functional>
#include <memory>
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

/// Holds the GIL while it lives, on any thread.
class Gil {
 public:
  Gil() {
    enter_python([this] { state_ = PyGILState_Ensure(); });
  }
  Gil(const Gil&) = delete;
  Gil& operator=(const Gil&) = delete;
  ~Gil() { PyGILState_Release(state_); }

 private:
  PyGILState_STATE state_{};
};

/// A Python function that any thread may copy, call and destroy, with or without the GIL.
class Callback {
 public:
  explicit Callback(const py::function& function) : function_(function.inc_ref().ptr(), release) {}

  /// What the function raises is thrown as py::error_already_set.
  template <class Result, class... Arguments>
  Result call(const Arguments&... arguments) const {
    const Gil gil;
    const py::tuple tuple = py::make_tuple(arguments...);
    PyObject* result = nullptr;
    enter_python([&] { result = PyObject_CallObject(function_.get(), tuple.ptr()); });
    if (result == nullptr) throw py::error_already_set();
    return py::reinterpret_steal<py::object>(result).cast<Result>();
  }

 private:
  static void release(PyObject* function) {
    const Gil gil;
    enter_python([function] { Py_DECREF(function); });
  }

  std::shared_ptr<PyObject> function_;
};

/// Lets Python's signal handlers run during a long computation, on the thread that started it, with or without the GIL.
class Signals {
 public:
  /// Whether a handler has raised an exception, as that of Ctrl-C does. It looks only now and then, as another thread
  /// may take milliseconds to give up the GIL.
  bool have_raised() {
    if (raised_ || Clock::now() < next_look_) return raised_ != nullptr;
    const Gil gil;
    int outcome = 0;
    enter_python([&] { outcome = PyErr_CheckSignals(); });
    // The exception is taken out of the interpreter, as callbacks may still run on this thread.
    if (outcome != 0) raised_ = std::make_exception_ptr(py::error_already_set());
    next_look_ = Clock::now() + period;
    return raised_ != nullptr;
  }

  /// Passes that exception on. Needs the GIL.
  void rethrow() const {
    if (raised_) std::rethrow_exception(raised_);
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds period{50};

  Clock::time_point next_look_ = Clock::now() + period;
  std::exception_ptr raised_;
};

}  // namespace pincer::python
