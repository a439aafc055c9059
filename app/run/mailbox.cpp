#include "app/run/mailbox.hpp"

#include <array>
#include <chrono>
#include <deque>
#include <span>
#include <thread>

namespace pulsemill::app {
namespace {

using Header = std::array<std::uint64_t, 5>;

/// Like MPI's own queues, these belong to the process. One for each side.
std::array<std::deque<Message>, 2> local_queues;

std::string encode(const Message& message) {
  const Header header{static_cast<std::uint64_t>(message.kind), message.rows.first, message.rows.count,
                      message.plenty_left, message.status.size()};
  std::string bytes;
  for (const auto part : {std::as_bytes(std::span<const std::uint64_t>(header)),
                          std::as_bytes(std::span(message.status)), std::as_bytes(std::span(message.checksums))}) {
    bytes.append(reinterpret_cast<const char*>(part.data()), part.size());
  }
  return bytes;
}

Message decode(std::string_view bytes, int sender) {
  const auto take = [&](auto& values) {
    bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(values.data()), std::span(values).size_bytes()));
  };
  Header header{};
  take(header);
  Message message{static_cast<Message::Kind>(header[0]),
                  {header[1], header[2]},
                  header[3] != 0,
                  std::vector<io::Status>(header[4]),
                  std::vector<io::Checksum>(header[4]),
                  sender};
  take(message.status);
  take(message.checksums);
  return message;
}

}  // namespace

void Mailbox::send(int rank, const Message& message) {
  const auto addressee = static_cast<int>(side_ == Side::master ? Side::worker : Side::master);
  if (world_.size == 1) return local_queues[addressee].push_back(message);
  for (int gone = 1; gone != 0 && !outgoing_.empty();) {
    MPI_Test(&outgoing_.front().request, &gone, MPI_STATUS_IGNORE);
    if (gone != 0) outgoing_.pop_front();
  }
  Parcel& parcel = outgoing_.emplace_back(Parcel{encode(message)});
  MPI_Isend(parcel.bytes.data(), static_cast<int>(parcel.bytes.size()), MPI_BYTE, rank, addressee, world_.comm,
            &parcel.request);
}

std::optional<Message> Mailbox::receive() {
  world_.heartbeat.poll();
  if (world_.size == 1) {
    std::deque<Message>& queue = local_queues[static_cast<int>(side_)];
    if (queue.empty()) return std::nullopt;
    Message message = std::move(queue.front());
    queue.pop_front();
    return message;
  }
  MPI_Status status;
  int waiting = 0;
  for (int attempt = 0; attempt < 2 && waiting == 0; ++attempt) {  // the first probe may only fetch the message
    MPI_Iprobe(MPI_ANY_SOURCE, static_cast<int>(side_), world_.comm, &waiting, &status);
  }
  if (waiting == 0) return std::nullopt;

  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  std::string bytes(size, '\0');
  MPI_Recv(bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, world_.comm, MPI_STATUS_IGNORE);
  return decode(bytes, status.MPI_SOURCE);
}

void Mailbox::flush() {
  for (Parcel& parcel : outgoing_) wait_for(world_, parcel.request);
  outgoing_.clear();
}

void nap() { std::this_thread::sleep_for(std::chrono::microseconds(500)); }

}  // namespace pulsemill::app
