#include "app/parallel/world.hpp"

#include <chrono>
#include <numeric>
#include <thread>

#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"

namespace pulsemill::app {
namespace {

void broadcast_bytes(const World& world, void* bytes, int count, int from) {
  if (world.size == 1) return;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibcast(bytes, count, MPI_BYTE, from, world.comm, &request);
  wait_for(world, request);
}

}  // namespace

void wait_for(const World& world, MPI_Request& request) {
  for (int is_done = 0;; std::this_thread::sleep_for(std::chrono::microseconds(200))) {
    MPI_Test(&request, &is_done, MPI_STATUS_IGNORE);
    if (is_done != 0) return;
    world.heartbeat.poll();
  }
}

std::optional<int> first_rank_where(const World& world, bool holds) {
  int first = holds ? world.rank : world.size;
  if (world.size > 1) {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, world.comm, &request);
    wait_for(world, request);
  }
  return first < world.size ? std::optional(first) : std::nullopt;
}

void collectively(const World& world, const std::function<void()>& step) {
  std::string message;
  int status = exit_status::done;
  try {
    step();
  } catch (const std::exception& error) {
    const auto* const shared = dynamic_cast<const SharedError*>(&error);
    message = error_text(error);
    status = shared != nullptr ? shared->exit_status : exit_status::of(error);
  }
  const std::optional<int> culprit = first_rank_where(world, status != exit_status::done);
  if (!culprit) return;
  broadcast_bytes(world, &status, sizeof status, *culprit);
  broadcast(world, message, *culprit);
  throw SharedError(message, status);
}

void broadcast(const World& world, std::string& text, int from) {
  auto length = static_cast<int>(text.size());
  broadcast_bytes(world, &length, sizeof length, from);
  text.resize(length);
  broadcast_bytes(world, text.data(), length, from);
}

bool masters_answer(const World& world, bool answer) {
  broadcast_bytes(world, &answer, sizeof answer, 0);
  return answer;
}

std::vector<std::string> gather(const World& world, const std::string& bytes) {
  if (world.size == 1) return {bytes};
  const auto length = static_cast<int>(bytes.size());
  std::vector<int> lengths(world.size), starts(world.size);
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Igather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, 0, world.comm, &request);
  wait_for(world, request);
  std::exclusive_scan(lengths.begin(), lengths.end(), starts.begin(), 0);
  std::string all(starts.back() + lengths.back(), '\0');
  MPI_Igatherv(bytes.data(), length, MPI_BYTE, all.data(), lengths.data(), starts.data(), MPI_BYTE, 0, world.comm,
               &request);
  wait_for(world, request);
  std::vector<std::string> parts;
  for (int rank = 0; world.is_master() && rank < world.size; ++rank)
    parts.push_back(all.substr(starts[rank], lengths[rank]));
  return parts;
}

}  // namespace pulsemill::app
