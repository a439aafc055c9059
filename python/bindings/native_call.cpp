#include "python/bindings/native_call.hpp"

#include <atomic>
#include <chrono>
#include <thread>

namespace pulsemill::python {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

int running_calls = 0;  // under the interpreter's lock
std::atomic<std::thread::id> exiting_thread;

bool must_leave() { return exiting_thread != std::thread::id() && exiting_thread != std::this_thread::get_id(); }

void leave_at_exit() {
  if (!must_leave()) return;
  PyErr_SetNone(PyExc_SystemExit);
  throw py::error_already_set();
}

void wait_for_calls() {
  exiting_thread = std::this_thread::get_id();
  const auto deadline = Clock::now() + 30s;  // one may be reading a pipe that never ends
  while (running_calls > 0 && Clock::now() < deadline) {
    const py::gil_scoped_release without_gil;
    std::this_thread::sleep_for(1ms);
  }
}

}  // namespace

NativeCall::NativeCall() {
  leave_at_exit();
  ++running_calls;
}

NativeCall::~NativeCall() { --running_calls; }

void NativeCall::poll() {
  thread_local Clock::time_point next;
  if (Clock::now() < next && !must_leave()) return;
  next = Clock::now() + 100ms;
  const py::gil_scoped_acquire with_gil;
  leave_at_exit();
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

void NativeCall::arrange_exit() {
  py::module_::import("atexit").attr("register")(py::cpp_function(wait_for_calls));
  py::module_::import("os").attr("register_at_fork")(py::arg("after_in_child") =
                                                         py::cpp_function([] { running_calls = 0; }));
}

}  // namespace pulsemill::python
