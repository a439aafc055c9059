#pragma once

#include <mpi.h>

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "app/parallel/watchdog.hpp"

namespace pulsemill::app {

/// The ranks of this job. A world of one makes no MPI call, so MPI need not be running.
/// An MPI call that fails ends the job (MPI_ERRORS_ARE_FATAL), so none returns an error.
struct World {
  Heartbeat& heartbeat;
  MPI_Comm comm = MPI_COMM_NULL;
  int rank = 0;
  int size = 1;

  [[nodiscard]] bool is_master() const { return rank == 0; }

  /// This rank as a world of one, which still exchanges heartbeats with the others.
  [[nodiscard]] World alone() const { return {heartbeat}; }
};

/// An error that every rank throws at the same point, so that the job can end in good order.
struct SharedError : std::runtime_error {
  SharedError(const std::string& message, int status) : std::runtime_error(message), exit_status(status) {}
  int exit_status;
};

/// Waits for a request, asleep between heartbeats. MPI_Wait would burn a core, and could not tell who is missing.
void wait_for(const World& world, MPI_Request& request);

/// Collective. The lowest rank on which this holds, if any.
std::optional<int> first_rank_where(const World& world, bool holds);

/// Collective. Runs `step`; if it throws on any rank, all throw a SharedError with the lowest such rank's message.
void collectively(const World& world, const std::function<void()>& step);

/// Collective. Gives every rank the text of rank `from`, or rank 0's answer.
void broadcast(const World& world, std::string& text, int from = 0);
bool masters_answer(const World& world, bool answer);

/// Collective. Every rank's bytes, in order, on rank 0; nothing on the others.
std::vector<std::string> gather(const World& world, const std::string& bytes);

}  // namespace pulsemill::app
