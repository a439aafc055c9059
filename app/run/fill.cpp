#include "app/run/fill.hpp"

#include <algorithm>
#include <optional>

#include "app/run/worker.hpp"

namespace pulsemill::app {
namespace {

constexpr int most_ranks_with_solving_master = 32;  // beyond, prompt answers are worth more than one rank
constexpr std::size_t block_bytes = 16'000'000;
constexpr std::uint64_t most_block_rows = 4096;

}  // namespace

Tally fill_database(const World& world, const std::filesystem::path& path, const io::Schema& schema,
                    const io::SubjectList& subjects, const std::vector<io::Status>& status, const Simulate& simulate,
                    Clock::time_point deadline) {
  const int first_worker = world.size > most_ranks_with_solving_master ? 1 : 0;
  io::RowBlock block(schema, block_bytes, std::min(most_block_rows, subjects.size()));
  io::Writer writer(path, schema, world.comm);
  Tally tally;
  together(world, [&] {
    std::optional<Master> master;
    if (world.is_master()) master.emplace(world, first_worker, writer, status, deadline);
    const auto serve = [&] {
      if (master) master->serve();
    };
    const auto error = world.rank >= first_worker ? work(world, subjects, simulate, block, writer, serve) : nullptr;
    if (master) tally = master->finish();
    if (error) std::rethrow_exception(error);
  });
  together(world, [&] { writer.close(); });
  return tally;
}

}  // namespace pulsemill::app
