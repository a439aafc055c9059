#pragma once

#include <cstdint>
#include <list>
#include <optional>
#include <string>

#include "app/parallel/world.hpp"
#include "base/subject_list.hpp"
#include "io/database/schema.hpp"

namespace pulsemill::app {

/// All that the master and its workers say to each other.
struct Message {
  enum class Kind : std::uint64_t {
    request,     ///< worker: give me up to `rows.count` rows
    assignment,  ///< master: solve `rows`; with none, no work is left
    stored,      ///< worker: `rows` are on the disk, with this `status` and these `checksums`
    stop,        ///< either: checkpoint and stop
    goodbye,     ///< the last message each way
  };

  Kind kind = Kind::stop;
  Interval rows;
  bool plenty_left = false;  ///< of an assignment: ask for the next before starting it
  std::vector<io::Status> status;
  std::vector<io::Checksum> checksums;
  int sender = 0;
};

/// Messages that never block, so that rank 0 can be a worker of its own master. Those from one sender keep their order.
/// In a world of one they pass through memory.
class Mailbox {
 public:
  enum class Side : std::uint8_t { master, worker };

  Mailbox(const World& world, Side side) : world_(world), side_(side) {}
  Mailbox(const Mailbox&) = delete;
  Mailbox& operator=(const Mailbox&) = delete;

  /// To the other side on that rank.
  void send(int rank, const Message& message);
  std::optional<Message> receive();

  /// Waits until all that was sent has gone. Call it once both sides have said goodbye.
  void flush();

 private:
  struct Parcel {
    std::string bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  const World& world_;
  Side side_;
  std::list<Parcel> outgoing_;
};

/// What to do when there is no message: blocking MPI calls would spin instead.
void nap();

}  // namespace pulsemill::app
