#pragma once

#include "python/bindings/bindings.hpp"

namespace pulsemill::python {

/// Marks a call that lets go of the interpreter's lock. Make it, and end it, with the lock held.
///
/// Python ends a daemon thread that asks for the lock during its shutdown, and doing so within C++ aborts the process.
/// So at exit the calls of other threads raise SystemExit, which ends a thread quietly, and the exit waits for them.
class NativeCall {
 public:
  NativeCall();
  NativeCall(const NativeCall&) = delete;
  NativeCall& operator=(const NativeCall&) = delete;
  ~NativeCall();

  /// Call it often, without the lock. It throws Python's error on Ctrl-C and at exit.
  static void poll();

  /// Once, when the module is loaded.
  static void arrange_exit();
};

/// For a function that touches nothing of Python's.
using WithoutGil = py::call_guard<NativeCall, py::gil_scoped_release>;

}  // namespace pulsemill::python
