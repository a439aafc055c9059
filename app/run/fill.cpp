#include "app/run/fill.hpp"

#include <algorithm>
#include <cstdlib>
#include <future>
#include <optional>
#include <thread>

#include "app/exit_status.hpp"
#include "app/log.hpp"
#include "app/run/worker.hpp"

namespace pulsemill::app {
namespace {

constexpr int most_ranks_with_solving_master = 32;  // beyond, prompt answers are worth more than one rank
constexpr std::size_t block_bytes = 16'000'000;
constexpr std::uint64_t most_block_rows = 4096;

/// Collective. Closing rewrites the file's first bytes as they were. If that fails on one rank, all wait for ever.
void close_in_time(io::Writer& writer, const std::filesystem::path& path) {
  std::promise<void> closed;
  const std::jthread watchdog([&path, done = closed.get_future()] {
    if (done.wait_for(std::chrono::seconds(30)) == std::future_status::ready) return;
    log_error("cannot close " + path.string() + "; the disk may be full or failing. Its finished rows are safe");
    std::_Exit(exit_status::cannot_go_on);
  });
  const auto disarmed_on_leaving = std::move(closed);
  writer.close();
}

}  // namespace

Tally fill_database(const World& world, const std::filesystem::path& path, const io::Schema& schema,
                    const io::SubjectList& subjects, const std::vector<io::Status>& status, const Simulate& simulate,
                    Clock::time_point deadline) {
  const int first_worker = world.size > most_ranks_with_solving_master ? 1 : 0;
  io::RowBlock block(schema, block_bytes, std::min(most_block_rows, subjects.size()));
  io::Writer writer(path, schema, world.comm);
  Tally tally;
  const auto take_part = [&] {
    std::optional<Master> master;
    if (world.is_master()) master.emplace(world, first_worker, writer, status, deadline);
    const auto serve = [&] {
      if (master) master->serve();
    };
    const auto error = world.rank >= first_worker ? work(world, subjects, simulate, block, writer, serve) : nullptr;
    if (master) tally = master->finish();
    if (error) std::rethrow_exception(error);
  };
  try {
    together(world, take_part);
  } catch (const SharedError& error) {
    // On a failing disk HDF5's collective close can hang. What is marked done is safe without it.
    if (world.is_master()) log_error(error.what());
    MPI_Barrier(world.comm);
    std::_Exit(error.exit_status);
  }
  close_in_time(writer, path);
  return tally;
}

}  // namespace pulsemill::app
