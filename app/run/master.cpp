#include "app/run/master.hpp"

#include <algorithm>

#include "app/parallel/stop_signal.hpp"

namespace pulsemill::app {

Tally tally_of(const std::vector<io::Status>& status) {
  const auto count = [&](io::Status wanted) -> std::uint64_t { return std::ranges::count(status, wanted); };
  return {count(io::Status::pending), count(io::Status::done), count(io::Status::failed)};
}

Master::Master(const World& world, int first_worker, io::Writer& writer, const std::vector<io::Status>& status,
               Clock::time_point deadline)
    : mailbox_(world, Mailbox::Side::master),
      writer_(writer),
      deadline_(deadline),
      tally_(tally_of(status)),
      progress_("Solving", status.size(), status.size() - tally_.pending),
      unassigned_rows_(tally_.pending),
      present_(world.size, true),
      workers_(world.size - first_worker) {
  std::fill_n(present_.begin(), first_worker, false);
  std::vector<io::Interval> pending;
  for (std::uint64_t row = 0; row < status.size(); ++row) {
    if (status[row] == io::Status::pending) io::append(pending, {row, 1});
  }
  unassigned_.assign(pending.begin(), pending.end());
}

void Master::serve() {
  for (;;) {
    if (stop_signalled() || Clock::now() >= deadline_) stop();
    const auto message = mailbox_.receive();
    if (!message) return progress_.advance(0);
    if (message->kind == Message::Kind::request) {
      assign(message->sender, message->rows.count);
    } else if (message->kind == Message::Kind::stored) {
      record(*message);
    } else if (message->kind == Message::Kind::stop) {
      stop();
    } else {
      mailbox_.send(message->sender, {Message::Kind::goodbye});
      present_[message->sender] = false;
      --workers_;
    }
  }
}

Tally Master::finish() {
  for (serve(); workers_ > 0; serve()) nap();
  mailbox_.flush();
  if (error_) std::rethrow_exception(error_);
  writer_.sync();
  return tally_;
}

void Master::assign(int worker, std::uint64_t wanted) {
  Message assignment{Message::Kind::assignment};
  if (!stopping_ && !unassigned_.empty()) {
    // Chunks shrink towards the end, and none is then queued behind another, so that the workers finish together.
    const std::uint64_t share = 1 + (unassigned_rows_ - 1) / (2 * workers_ - 1);
    io::Interval& next = unassigned_.front();
    const std::uint64_t count = std::min({wanted, share, next.count});
    assignment.rows = {next.first, count};
    next = {next.first + count, next.count - count};
    if (next.count == 0) unassigned_.pop_front();
    unassigned_rows_ -= count;
    assignment.plenty_left = unassigned_rows_ >= 3 * workers_ * count;
  }
  mailbox_.send(worker, assignment);
}

void Master::record(const Message& stored) {
  const std::span status(reinterpret_cast<const io::Status*>(stored.body.data()), stored.body.size());
  try {
    writer_.write_status(stored.rows.first, status);
  } catch (const std::exception&) {
    if (!error_) error_ = std::current_exception();
    return stop();
  }
  for (const io::Status one : status) ++(one == io::Status::done ? tally_.done : tally_.failed);
  tally_.pending -= status.size();
  progress_.advance(status.size());
}

void Master::stop() {
  if (stopping_) return;
  stopping_ = true;
  for (std::size_t rank = 0; rank < present_.size(); ++rank) {
    if (present_[rank]) mailbox_.send(static_cast<int>(rank), {Message::Kind::stop});
  }
}

}  // namespace pulsemill::app
