#include "app/run/fill.hpp"

#include <algorithm>
#include <cstdlib>
#include <future>
#include <optional>
#include <thread>

#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"

namespace pulsemill::app {
namespace {

constexpr int most_ranks_with_solving_master = 32;  // beyond, prompt answers are worth more than one rank
constexpr std::uint64_t most_block_rows = 4096;
constexpr std::chrono::seconds longest_close(30);

/// Collective. Closing rewrites the file's first bytes as they were. If that fails on one rank, all wait for ever.
void close_in_time(io::Writer& writer, const std::filesystem::path& path) {
  std::promise<void> closed;
  const std::jthread watchdog([&path, done = closed.get_future()] {
    if (done.wait_for(longest_close) == std::future_status::ready) return;
    log_error("cannot close " + path.string() + "; the disk may be full or failing. Its finished rows are safe");
    std::_Exit(exit_status::cannot_go_on);
  });
  const auto disarmed_on_leaving = std::move(closed);
  writer.close();
}

SubjectList subjects_in(const SubjectList& subjects, const SubjectList& rows) {
  std::vector<Interval> found;
  for (const Interval range : rows.ranges()) {
    for (std::uint64_t row = range.first; row < range.end(); row += found.back().count) {
      found.push_back(subjects.run_from(row, range.end() - row));
    }
  }
  return SubjectList(std::move(found));
}

}  // namespace

RunResult fill_database(const World& world, const RunTask& task, const std::vector<io::Status>& status) {
  const auto& path = task.path;
  const SubjectList& subjects = task.subjects;
  const int first_worker = world.size > most_ranks_with_solving_master ? 1 : 0;
  io::RowBlock block(task.schema, io::RowBlock::usual_bytes, std::min(most_block_rows, subjects.size()));
  io::Writer writer = world.size == 1 ? io::Writer(path, task.schema) : io::Writer(path, task.schema, world.comm);
  RunResult result;
  const auto take_part = [&] {
    std::optional<Master> master;
    if (world.is_master()) master.emplace(world, first_worker, writer, status, task.deadline);
    const auto serve = [&] {
      if (master) master->serve();
    };
    const auto error =
        world.rank >= first_worker ? work(world, subjects, task.simulate, block, writer, serve) : nullptr;
    if (master) {
      master->finish();
      result = {subjects_in(subjects, SubjectList(std::move(master->stored_rows))),
                std::move(master->unstored_checksums)};
    }
    if (error) std::rethrow_exception(error);
  };
  try {
    collectively(world, take_part);
  } catch (const SharedError& error) {
    if (world.size == 1) throw;
    // On a failing disk HDF5's collective close can hang. What is marked done is safe without it.
    collectively(world, [&] {
      if (world.is_master()) log_error(error.what());
    });
    std::_Exit(error.exit_status);
  }
  world.heartbeat.watchdog().extend_stop_deadline(longest_close);
  close_in_time(writer, path);
  return result;
}

}  // namespace pulsemill::app
