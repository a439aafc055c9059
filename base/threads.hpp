#pragma once

#include <cstddef>
#include <functional>

namespace pulsemill {

/// Unwinds work that is no longer wanted. Not a std::exception, so that nothing takes it for a failure.
struct Interrupted {};

/// Calls `task` with each number below `count`, on up to `threads` threads, of which the caller is one.
/// If tasks throw, no more are begun, and the exception is the one that a plain loop would have met.
/// HDF5 is not thread-safe, so a task must not touch a Reader or a Block.
void in_parallel(std::size_t threads, std::size_t count, const std::function<void(std::size_t)>& task);

}  // namespace pulsemill
