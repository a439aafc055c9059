#include "app/parallel/watchdog.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/process/process.hpp"
#include "base/text/messages.hpp"
#include "base/text/number.hpp"
#include "base/text/words.hpp"

namespace pulsemill::app {
namespace {

// All in seconds.
constexpr double tick_seconds = 0.25;
constexpr double usual_timeout = 120;
constexpr double warning_silence = 10;
constexpr double longest_stop = 15;  // cloud services kill 30 s after their TERM
constexpr double noticeable = 5;     // longer than two heartbeats
constexpr double lately = 1;         // a rank that has not listened for longer cannot judge the others

constexpr int heartbeat_tag = 100;  // apart from those of the Mailbox
constexpr auto heartbeat_interval = std::chrono::seconds(2);
constexpr auto look_interval = std::chrono::milliseconds(100);

}  // namespace

double timeout_seconds() {
  const char* const given = std::getenv("PULSEMILL_PATIENCE_S");
  if (given == nullptr) return usual_timeout;
  const double seconds = parse_number(given).value_or(0);
  if (!(seconds >= noticeable)) {
    throw InputError("PULSEMILL_PATIENCE_S is " + quote(given) + "; expected seconds, 5 or more");
  }
  return seconds;
}

Watchdog::Watchdog(bool one_of_several)
    : one_of_several_(one_of_several), thread_([this](const std::stop_token& stop) {
        std::condition_variable_any sleep;
        std::unique_lock lock(mutex_);
        while (!sleep.wait_for(lock, stop, std::chrono::duration<double>(tick_seconds),
                               [&] { return stop.stop_requested(); })) {
          tick();
        }
      }) {}

void Watchdog::watch(std::vector<std::string> names, bool warns) {
  const std::scoped_lock lock(mutex_);
  for (std::string& name : names) peers_.push_back({std::move(name)});
  warns_ = warns;
}

void Watchdog::listening() {
  const std::scoped_lock lock(mutex_);
  deafness_ = 0;
}

void Watchdog::heard(std::size_t peer) {
  const std::scoped_lock lock(mutex_);
  if (warns_ && peers_[peer].silence >= warning_silence) log_info(peers_[peer].name + " responds again.");
  peers_[peer].silence = 0;
}

void Watchdog::set_time_limit(Clock::time_point limit) {
  const std::scoped_lock lock(mutex_);
  time_limit_ = limit;
}

void Watchdog::begin_stopping() {
  const std::scoped_lock lock(mutex_);
  is_stopping_ = true;
}

void Watchdog::extend_stop_deadline(std::chrono::seconds extra) {
  const std::scoped_lock lock(mutex_);
  stopping_time_ -= extra.count();
}

void Watchdog::finish(int status) {
  const std::scoped_lock lock(mutex_);
  final_status_ = status;
  stopping_time_ = 0;
}

void Watchdog::tick() {
  is_stopping_ = is_stopping_ || final_status_ || stop_signalled() || Clock::now() >= time_limit_;
  if (is_stopping_) stopping_time_ += tick_seconds;
  // A longer timeout is for a slow disk, which needs longer to checkpoint and stop too.
  const double stop_deadline = timeout_ > usual_timeout ? timeout_ : std::min(timeout_, longest_stop);
  if (stopping_time_ > stop_deadline) {
    if (!final_status_) give_up(fmt::format("could not checkpoint and stop within {:g} s", stop_deadline));
    if (warns_) log_warning("MPI did not stop; the results are not affected");
    std::_Exit(*final_status_);
  }
  if (!one_of_several_ || final_status_) return;

  deafness_ += tick_seconds;
  if (deafness_ > timeout_) give_up(fmt::format("this rank has waited {:g} s for MPI or the disk", timeout_));
  if (deafness_ > lately) return;
  std::vector<std::string> newly_unresponsive;
  for (Peer& peer : peers_) {
    peer.silence += tick_seconds;
    if (peer.silence == warning_silence) newly_unresponsive.push_back(peer.name);
    if (peer.silence > timeout_) give_up("the job cannot go on without every rank");
  }
  if (warns_ && !newly_unresponsive.empty()) {
    log_warning(fmt::format("nothing heard for {:g} s from {}", warning_silence, some_of(newly_unresponsive, 8)));
  }
}

void Watchdog::give_up(const std::string& reason) const {
  std::vector<std::string> unresponsive;
  for (const Peer& peer : peers_) {
    if (peer.silence >= noticeable) unresponsive.push_back(fmt::format("{} for {:.0f} s", peer.name, peer.silence));
  }
  if (warns_) {
    log_error(reason + (unresponsive.empty() ? "" : "; nothing heard from " + some_of(unresponsive, 8)) +
              ". The finished rows are safe: run the same command again to go on");
  } else {
    std::this_thread::sleep_for(std::chrono::seconds(2));  // the first to leave ends the job, so let others speak
  }
  std::_Exit(exit_status::stopped);
}

Heartbeat::Heartbeat(Watchdog& watchdog, MPI_Comm comm) : watchdog_(watchdog), comm_(comm) {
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

void Heartbeat::poll() {
  const Clock::time_point now = Clock::now();
  if (peers_ == 0 || now < next_look_) return;
  next_look_ = now + look_interval;
  watchdog_.listening();
  receive();
  if (now < next_heartbeat_) return;
  next_heartbeat_ = now + heartbeat_interval;
  send(/*is_last=*/false);
}

void Heartbeat::finish() {
  send(/*is_last=*/true);
  for (receive(); finished_peers_ < peers_; receive()) std::this_thread::sleep_for(std::chrono::microseconds(200));
}

void Heartbeat::receive() {
  for (int misses = 0; misses < 2;) {  // the first probe may only fetch a message
    MPI_Status status;
    int waiting = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, heartbeat_tag, comm_, &waiting, &status);
    misses = waiting != 0 ? 0 : misses + 1;
    if (waiting == 0) continue;
    int is_last = 0;
    MPI_Recv(&is_last, 1, MPI_INT, status.MPI_SOURCE, heartbeat_tag, comm_, MPI_STATUS_IGNORE);
    finished_peers_ += is_last;
    watchdog_.heard(status.MPI_SOURCE - first_peer_);
  }
}

void Heartbeat::send(bool is_last) const {
  static constexpr std::array<int, 2> contents{0, 1};  // they outlive the sends, for which nothing waits
  for (int peer = first_peer_; peer < first_peer_ + peers_; ++peer) {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Isend(&contents[is_last ? 1 : 0], 1, MPI_INT, peer, heartbeat_tag, comm_, &request);
    MPI_Request_free(&request);
  }
}

}  // namespace pulsemill::app
