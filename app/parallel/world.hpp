#pragma once

#include <mpi.h>

#include <functional>
#include <stdexcept>
#include <string>

namespace pulsemill::app {

/// The ranks of this job. An MPI call that fails ends the job (MPI_ERRORS_ARE_FATAL), so none returns an error.
struct World {
  MPI_Comm comm = MPI_COMM_WORLD;
  int rank = 0;
  int size = 1;

  [[nodiscard]] bool is_master() const { return rank == 0; }
};

/// An error that every rank throws at the same point, so that the job can end in good order.
struct SharedError : std::runtime_error {
  SharedError(const std::string& message, int status) : std::runtime_error(message), exit_status(status) {}
  int exit_status;
};

/// Collective. Runs `step`; if it throws on any rank, all throw a SharedError with the lowest such rank's message.
/// Ranks that finish first sleep rather than spin.
void together(const World& world, const std::function<void()>& step);

/// Collective. Gives every rank the text of rank `from`.
void broadcast(const World& world, std::string& text, int from = 0);

}  // namespace pulsemill::app
