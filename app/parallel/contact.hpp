#pragma once

#include <mpi.h>

#include "app/parallel/watchdog.hpp"

namespace pulsemill::app {

/// The greetings by which rank 0 and each other rank know that the other is alive. They feed the watchdog.
class Contact {
 public:
  /// For a job of one rank, which has nobody to greet and needs no MPI.
  explicit Contact(Watchdog& watchdog) : watchdog_(watchdog) {}

  /// Collective.
  Contact(Watchdog& watchdog, MPI_Comm comm);

  /// Call it at least every second or so, in any loop that works or waits. It is cheap, and never blocks.
  void keep();

  [[nodiscard]] Watchdog& watchdog() const { return watchdog_; }

 private:
  Watchdog& watchdog_;
  MPI_Comm comm_ = MPI_COMM_NULL;
  int first_peer_ = 0, peers_ = 0;
  Clock::time_point next_look_, next_greeting_;
};

}  // namespace pulsemill::app
