#include "app/run/mailbox.hpp"

#include <array>
#include <chrono>
#include <cstring>
#include <thread>

namespace pulsemill::app {
namespace {

using Header = std::array<std::uint64_t, 4>;

}  // namespace

void Mailbox::send(int rank, const Message& message) {
  for (int gone = 1; gone != 0 && !outgoing_.empty();) {
    MPI_Test(&outgoing_.front().request, &gone, MPI_STATUS_IGNORE);
    if (gone != 0) outgoing_.pop_front();
  }
  const Header header{static_cast<std::uint64_t>(message.kind), message.rows.first, message.rows.count,
                      message.plenty_left};
  Parcel& parcel = outgoing_.emplace_back();
  parcel.bytes.assign(reinterpret_cast<const char*>(header.data()), sizeof header).append(message.body);
  const Side addressee = side_ == Side::master ? Side::worker : Side::master;
  MPI_Isend(parcel.bytes.data(), static_cast<int>(parcel.bytes.size()), MPI_BYTE, rank, static_cast<int>(addressee),
            comm_, &parcel.request);
}

std::optional<Message> Mailbox::receive() {
  MPI_Status status;
  int waiting = 0;
  for (int attempt = 0; attempt < 2 && waiting == 0; ++attempt) {  // the first probe may only fetch the message
    MPI_Iprobe(MPI_ANY_SOURCE, static_cast<int>(side_), comm_, &waiting, &status);
  }
  if (waiting == 0) return std::nullopt;

  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  std::string bytes(size, '\0');
  MPI_Recv(bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, comm_, MPI_STATUS_IGNORE);
  Header header{};
  std::memcpy(header.data(), bytes.data(), sizeof header);
  return Message{static_cast<Message::Kind>(header[0]),
                 {header[1], header[2]},
                 header[3] != 0,
                 bytes.substr(sizeof header),
                 status.MPI_SOURCE};
}

void Mailbox::flush() {
  for (Parcel& parcel : outgoing_) MPI_Wait(&parcel.request, MPI_STATUS_IGNORE);
  outgoing_.clear();
}

void nap() { std::this_thread::sleep_for(std::chrono::microseconds(500)); }

}  // namespace pulsemill::app
