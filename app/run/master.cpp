#include "app/run/master.hpp"

#include <algorithm>

#include "app/process/process.hpp"

namespace pulsemill::app {

Master::Master(const World& world, int first_worker, io::Writer& writer, const std::vector<io::Status>& status,
               Clock::time_point deadline)
    : unstored_checksums(writer.stores_checksums() ? 0 : status.size()),
      mailbox_(world, Mailbox::Side::master),
      writer_(writer),
      deadline_(deadline),
      watchdog_(world.heartbeat.watchdog()),
      progress_("Solving", status.size(), status.size() - std::ranges::count(status, io::Status::pending)),
      scheduler_(status, world.size - first_worker),
      first_worker_(first_worker),
      present_(world.size, true),
      workers_(world.size - first_worker) {
  std::fill_n(present_.begin(), first_worker, false);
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

void Master::finish() {
  for (serve(); workers_ > 0; serve()) nap();
  mailbox_.flush();
  if (error_) std::rethrow_exception(error_);
  writer_.sync();
}

void Master::assign(int worker, std::uint64_t wanted) {
  Message assignment{Message::Kind::assignment};
  if (!stopping_) assignment.rows = scheduler_.take(worker - first_worker_, wanted);
  // Towards the end no chunk is queued behind another, so that the workers finish together.
  assignment.plenty_left = scheduler_.rows_left() >= 3 * workers_ * assignment.rows.count;
  mailbox_.send(worker, assignment);
}

void Master::record(const Message& stored) {
  try {
    writer_.write_status(stored.rows.first, stored.status, stored.checksums);
  } catch (const std::exception&) {
    if (!error_) error_ = std::current_exception();
    return stop();
  }
  if (!unstored_checksums.empty()) std::ranges::copy(stored.checksums, unstored_checksums.begin() + stored.rows.first);
  if (!stored_rows.empty() && stored_rows.back().end() == stored.rows.first) {
    stored_rows.back().count += stored.rows.count;
  } else {
    stored_rows.push_back(stored.rows);
  }
  progress_.advance(stored.rows.count);
}

void Master::stop() {
  if (stopping_) return;
  stopping_ = true;
  watchdog_.begin_stopping();
  for (std::size_t rank = 0; rank < present_.size(); ++rank) {
    if (present_[rank]) mailbox_.send(static_cast<int>(rank), {Message::Kind::stop});
  }
}

}  // namespace pulsemill::app
