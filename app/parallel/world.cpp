#include "app/parallel/world.hpp"

#include <chrono>
#include <thread>

#include "app/exit_status.hpp"

namespace pulsemill::app {

void together(const World& world, const std::function<void()>& step) {
  std::string message;
  int status = exit_status::done;
  try {
    step();
  } catch (const std::exception& error) {
    message = error.what();
    status = exit_status::of(error);
  }

  int culprit = status == exit_status::done ? world.size : world.rank;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &culprit, 1, MPI_INT, MPI_MIN, world.comm, &request);
  for (int arrived = 0;;) {  // MPI_Wait would burn a core
    MPI_Test(&request, &arrived, MPI_STATUS_IGNORE);
    if (arrived != 0) break;
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
  if (culprit == world.size) return;

  MPI_Bcast(&status, 1, MPI_INT, culprit, world.comm);
  broadcast(world, message, culprit);
  throw SharedError(message, status);
}

void broadcast(const World& world, std::string& text, int from) {
  auto length = static_cast<int>(text.size());
  MPI_Bcast(&length, 1, MPI_INT, from, world.comm);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, from, world.comm);
}

}  // namespace pulsemill::app
