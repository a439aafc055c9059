// How fast subjects can be handed out, recorded and written when solving them costs nothing.
//   cmake --build build --target dispatch_benchmark && build/dispatch_benchmark [FOLDER]
#include <algorithm>
#include <cstdio>
#include <ctime>
#include <filesystem>

#include "app/parallel/launch.hpp"
#include "app/run/fill.hpp"
#include "app/run/prepare.hpp"
#include "io/config/config.hpp"
#include "io/database/schema.hpp"

namespace pulsemill::app {
namespace {

namespace fs = std::filesystem;

/// Collective. Times `step` on a new database, and prints the rate by the clock and by rank 0's CPU time.
void measure(const World& world, const char* label, const fs::path& path, const io::Schema& schema, std::uint64_t size,
             const std::function<void(const SubjectList&, const std::vector<io::Status>&)>& step) {
  const auto subjects = SubjectList::all(size);
  std::vector<io::Status> status;
  collectively(world, [&] {
    if (world.is_master()) status = prepare_database(path, schema, {"benchmark", "", subjects, subjects}, true, {});
  });
  const auto start = Clock::now();
  const std::clock_t cpu_start = std::clock();
  step(subjects, status);
  if (!world.is_master()) return;
  const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
  const double cpu_seconds = static_cast<double>(std::clock() - cpu_start) / CLOCKS_PER_SEC;
  std::printf("%-40s %12.0f %16.0f %8.0f\n", label, size / seconds, size / cpu_seconds,
              fs::file_size(path) / seconds / 1e6);
  fs::remove(path);
}

/// Stands in for many workers: it keeps that many requests open, and reports each chunk at once.
void imitate_workers(const World& world, std::uint64_t chunk) {
  using Kind = Message::Kind;
  Mailbox mailbox(world, Mailbox::Side::worker);
  int open_requests = 64;
  for (int i = 0; i < open_requests; ++i) mailbox.send(0, {Kind::request, {0, chunk}});
  for (;;) {
    const auto message = mailbox.receive();
    if (!message) continue;
    if (message->kind == Kind::goodbye) return mailbox.flush();
    if (message->rows.count > 0) {
      const std::size_t count = message->rows.count;
      mailbox.send(0, {Kind::stored, message->rows, false, std::vector(count, io::Status::done),
                       std::vector<io::Checksum>(count)});
      mailbox.send(0, {Kind::request, {0, chunk}});
    } else if (--open_requests == 0) {
      mailbox.send(0, {Kind::goodbye});
    }
  }
}

int benchmark(const World& world, const fs::path& path) {
  const io::Schema tiny{{.variables = {{{"value", "1", "nothing"}, simulation::Type::int32}}}};
  const io::Schema pwdb = io::schema_for(io::load_config("pwdb"));
  if (world.is_master()) std::printf("%-40s %12s %16s %8s\n", "", "subjects/s", "per CPU second", "MB/s");

  const auto master_alone = [&](const char* label, std::uint64_t chunk) {
    measure(world, label, path, tiny, 50'000 * chunk, [&](const auto& /*subjects*/, const auto& status) {
      io::Writer writer(path, tiny, world.comm);
      if (world.is_master()) {
        Master(world, 1, writer, status, Clock::time_point::max()).finish();
      } else {
        imitate_workers(world, chunk);
      }
      writer.close();
    });
  };
  master_alone("master alone, chunks of 1", 1);
  master_alone("master alone, chunks of 100", 100);

  const Simulate nothing = [](auto&&...) { return io::Status::done; };
  const auto whole_path = [&](const char* label, const io::Schema& schema, std::uint64_t size) {
    measure(world, label, path, schema, size, [&](const auto& subjects, const auto& status) {
      fill_database(world, {path, schema, subjects, nothing}, status);
    });
  };
  whole_path("2 ranks with syncs, 4-byte rows", tiny, 5'000'000);
  whole_path("2 ranks with syncs, PWDB rows", pwdb, 10'000);
  return 0;
}

}  // namespace
}  // namespace pulsemill::app

int main(int argc, char** argv) try {
  const auto path = std::filesystem::path(argc > 1 ? argv[1] : ".") / "dispatch-benchmark.h5";
  pulsemill::app::settle_environment();
  return pulsemill::app::run_on_ranks(2, [&](const auto& world) { return pulsemill::app::benchmark(world, path); });
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
