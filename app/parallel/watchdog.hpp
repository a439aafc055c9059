#pragma once

#include <mpi.h>

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

namespace pulsemill::app {

using Clock = std::chrono::steady_clock;

/// How long a rank may be unresponsive before the job ends: 120 s, or PULSEMILL_PATIENCE_S. Throws InputError.
double timeout_seconds();

/// A thread that ends this process rather than let it wait for ever, whether in MPI, on the disk or for another rank.
/// That loses nothing: a row is marked done only once it is stored, so the run can be resumed.
///
/// It counts its own ticks, not the time, so a job that was suspended as a whole goes on unharmed.
class Watchdog {
 public:
  /// A rank that is `one_of_several` must call `listening` regularly. Alone, it has a deadline only for stopping.
  explicit Watchdog(bool one_of_several);

  /// The ranks that this one must hear from, as the log names them. Without `warns` it says nothing until it gives up.
  void watch(std::vector<std::string> names, bool warns);
  void listening();
  void heard(std::size_t peer);

  /// The run must checkpoint and stop at this time, on a stop signal, or on `begin_stopping`.
  void set_time_limit(Clock::time_point limit);
  void begin_stopping();

  /// For a last step that has a deadline and a message of its own.
  void extend_stop_deadline(std::chrono::seconds extra);

  /// The work is over. Should MPI not stop, this is still the exit status.
  void finish(int status);

 private:
  struct Peer {
    std::string name;
    double silence = 0;  // s
  };

  void tick();
  [[noreturn]] void give_up(const std::string& reason) const;

  const double timeout_ = timeout_seconds();
  const bool one_of_several_;
  std::mutex mutex_;
  std::vector<Peer> peers_;
  bool warns_ = true, is_stopping_ = false;
  double deafness_ = 0, stopping_time_ = 0;  // s since `listening`, and since it began to stop
  Clock::time_point time_limit_ = Clock::time_point::max();
  std::optional<int> final_status_;
  std::jthread thread_;
};

/// The messages by which rank 0 and each other rank know that the other is alive. They feed the watchdog.
class Heartbeat {
 public:
  /// For a job of one rank, which has no peer and needs no MPI.
  explicit Heartbeat(Watchdog& watchdog) : watchdog_(watchdog) {}

  /// Collective.
  Heartbeat(Watchdog& watchdog, MPI_Comm comm);

  /// Call it at least every second or so, in any loop that works or waits. It is cheap, and never blocks.
  void poll();

  /// Collective. Takes the last heartbeats, since MPI may not be stopped with a message unread.
  void finish();

  [[nodiscard]] Watchdog& watchdog() const { return watchdog_; }

 private:
  void receive();
  void send(bool is_last) const;

  Watchdog& watchdog_;
  MPI_Comm comm_ = MPI_COMM_NULL;
  int first_peer_ = 0, peers_ = 0, finished_peers_ = 0;
  Clock::time_point next_look_, next_heartbeat_;
};

}  // namespace pulsemill::app
