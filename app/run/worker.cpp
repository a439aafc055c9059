#include "app/run/worker.hpp"

#include <algorithm>
#include <chrono>
#include <future>
#include <memory>
#include <utility>

#include "app/process/process.hpp"
#include "app/run/mailbox.hpp"
#include "base/platform/platform.hpp"
#include "base/threads.hpp"

namespace pulsemill::app {
namespace {

using namespace std::chrono_literals;
using Kind = Message::Kind;

constexpr auto chunk_duration = 250ms;    // long enough to pay for a write to each variable; little to lose in a kill
constexpr auto sync_interval = 1s;        // so that the chunks of a small variable reach the disk in one piece
constexpr std::size_t most_unsynced = 4;  // blocks, so that a slow disk cannot delay a stop for long

class Worker {
 public:
  Worker(const World& world, const SubjectList& subjects, const Simulate& simulate, io::RowBlock& block,
         io::Writer& writer, const std::function<void()>& meanwhile)
      : mailbox_(world, Mailbox::Side::worker),
        subjects_(subjects),
        simulate_(simulate),
        block_(block),
        writer_(writer),
        meanwhile_(meanwhile) {}

  std::exception_ptr run() {
    try {
      solve_chunks();
    } catch (const std::exception&) {
      fail();
    }
    is_near_end_ = true;
    wait_until([&] { return written_.empty() && syncing_.empty(); });
    mailbox_.send(0, {Kind::goodbye});
    said_goodbye_ = true;
    wait_until([&] { return dismissed_; });
    mailbox_.flush();
    return error_;
  }

 private:
  void solve_chunks() {
    ask();
    for (;;) {
      wait_until([&] { return stopping_ || (assignment_ && unsynced_rows_ < most_unsynced * block_.capacity()); });
      if (stopping_) return;
      const Message assignment = std::exchange(assignment_, std::nullopt).value_or(Message{});
      if (assignment.rows.count == 0) return;
      is_near_end_ = !assignment.plenty_left;
      const bool ask_first = assignment.plenty_left && wanted_ > 1;
      if (ask_first) ask();
      Message report = solve(assignment.rows);
      if (!ask_first) ask();
      if (report.rows.count == 0) continue;
      writer_.write(block_, report.rows);
      unsynced_rows_ += report.rows.count;
      written_.push_back(std::move(report));
    }
  }

  /// Solves these rows into the block, or as many as it can before the run stops.
  Message solve(Interval rows) {
    const simulation::Interruption interruption = [&] {
      if (Clock::now() >= next_poll_) poll();
      if (stopping_) throw Interrupted{};
    };
    const auto start = Clock::now();
    Message report{Kind::stored, {rows.first, 0}};
    try {
      for (std::uint64_t& row = report.rows.count; row < rows.count; ++row) {
        interruption();
        const std::uint64_t subject = subjects_.at(rows.first + row);
        const simulation::Row values = block_.row(row);
        report.status.push_back(simulate_(subject, values, interruption));
        report.checksums.push_back(io::checksum_of(values, subject));
      }
    } catch (const Interrupted&) {
      return report;
    }
    const std::uint64_t would_fit = rows.count * chunk_duration / (Clock::now() - start + 1ns);
    wanted_ = std::clamp<std::uint64_t>(would_fit, 1, block_.capacity());
    return report;
  }

  void ask() { mailbox_.send(0, {Kind::request, {0, wanted_}}); }

  template <class Condition>
  void wait_until(const Condition& met) {
    for (poll(); !met(); poll()) nap();
  }

  void poll() {
    if (stop_signalled()) stop_all();
    tend_sync();
    meanwhile_();
    while (auto message = mailbox_.receive()) {
      stopping_ |= message->kind == Kind::stop;
      dismissed_ |= message->kind == Kind::goodbye;
      if (message->kind == Kind::assignment) assignment_ = std::move(message);
    }
    next_poll_ = Clock::now() + 1ms;
  }

  /// Another thread waits for the disk while this one solves. A sync vouches for the rows written before it began.
  void tend_sync() {
    if (sync_.valid() && sync_.wait_for(0s) != std::future_status::ready) return;
    try {
      if (sync_.valid()) sync_.get();
      for (const Message& report : syncing_) {
        mailbox_.send(0, report);
        unsynced_rows_ -= report.rows.count;
      }
      syncing_.clear();
      if (written_.empty() || !is_sync_due()) return;
      syncing_ = std::exchange(written_, {});
      next_sync_ = Clock::now() + sync_interval;
      sync_ = std::async(std::launch::async, [this] { writer_.sync(); });
    } catch (const std::exception&) {
      syncing_.clear();
      written_.clear();
      fail();
    }
  }

  /// Before its time, if this thread would otherwise have to wait.
  [[nodiscard]] bool is_sync_due() const {
    return is_near_end_ || Clock::now() >= next_sync_ || 2 * unsynced_rows_ >= most_unsynced * block_.capacity();
  }

  void fail() {
    if (!error_) error_ = std::current_exception();
    stop_all();
  }

  void stop_all() {
    if (!stopping_ && !said_goodbye_) mailbox_.send(0, {Kind::stop});
    stopping_ = true;
  }

  Mailbox mailbox_;
  const SubjectList& subjects_;
  const Simulate& simulate_;
  io::RowBlock& block_;
  io::Writer& writer_;
  const std::function<void()>& meanwhile_;

  std::uint64_t wanted_ = 1;  // rows in a chunk, once the cost of a subject is known
  std::optional<Message> assignment_;
  std::vector<Message> written_, syncing_;
  std::uint64_t unsynced_rows_ = 0;
  std::future<void> sync_;
  Clock::time_point next_poll_, next_sync_;
  bool is_near_end_ = false, stopping_ = false, said_goodbye_ = false, dismissed_ = false;
  std::exception_ptr error_;
};

}  // namespace

std::exception_ptr work(const World& world, const SubjectList& subjects, const Simulate& simulate, io::RowBlock& block,
                        io::Writer& writer, const std::function<void()>& meanwhile) {
  prefer_huge_pages();
  return Worker(world, subjects, simulate, block, writer, meanwhile).run();
}

}  // namespace pulsemill::app
