#include "app/parallel/contact.hpp"

#include <array>

namespace pulsemill::app {
namespace {

constexpr int greeting_tag = 100;  // apart from those of the Mailbox
constexpr auto greeting_interval = std::chrono::seconds(2);
constexpr auto look_interval = std::chrono::milliseconds(100);

}  // namespace

Contact::Contact(Watchdog& watchdog, MPI_Comm comm) : watchdog_(watchdog), comm_(comm) {
  int rank = 0, size = 0, length = 0;
  MPI_Comm_rank(comm, &rank);
  MPI_Comm_size(comm, &size);
  using Host = std::array<char, MPI_MAX_PROCESSOR_NAME>;
  Host host{};
  MPI_Get_processor_name(host.data(), &length);
  std::vector<Host> hosts(rank == 0 ? size : 1);
  MPI_Gather(host.data(), sizeof host, MPI_CHAR, hosts.data(), sizeof host, MPI_CHAR, 0, comm);
  MPI_Bcast(hosts.data(), sizeof host, MPI_CHAR, 0, comm);

  first_peer_ = rank == 0 ? 1 : 0;
  peers_ = rank == 0 ? size - 1 : 1;
  std::vector<std::string> names;
  for (int peer = first_peer_; peer < first_peer_ + peers_; ++peer) {
    names.push_back("rank " + std::to_string(peer) + " on " + hosts[peer].data());
  }
  watchdog.watch(std::move(names), rank == 0 || rank == size - 1);  // the last is the least likely to share its node
}

void Contact::keep() {
  const Clock::time_point now = Clock::now();
  if (peers_ == 0 || now < next_look_) return;
  next_look_ = now + look_interval;
  watchdog_.listening();
  for (int misses = 0; misses < 2;) {  // the first probe may only fetch a message
    MPI_Status status;
    int waiting = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, greeting_tag, comm_, &waiting, &status);
    misses = waiting != 0 ? 0 : misses + 1;
    if (waiting == 0) continue;
    MPI_Recv(nullptr, 0, MPI_BYTE, status.MPI_SOURCE, greeting_tag, comm_, MPI_STATUS_IGNORE);
    watchdog_.heard(status.MPI_SOURCE - first_peer_);
  }
  if (now < next_greeting_) return;
  next_greeting_ = now + greeting_interval;
  for (int peer = first_peer_; peer < first_peer_ + peers_; ++peer) {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Isend(nullptr, 0, MPI_BYTE, peer, greeting_tag, comm_, &request);
    MPI_Request_free(&request);
  }
}

}  // namespace pulsemill::app
