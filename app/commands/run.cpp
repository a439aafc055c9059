#include "app/commands/run.hpp"

#include <spdlog/fmt/fmt.h>

#include <algorithm>
#include <iostream>

#include "app/commands/info.hpp"
#include "app/exit_status.hpp"
#include "app/log.hpp"
#include "app/parallel/launch.hpp"
#include "app/parallel/stop_signal.hpp"
#include "app/run/earlier_release.hpp"
#include "app/run/fill.hpp"
#include "app/run/flags.hpp"
#include "app/run/prepare.hpp"
#include "app/run/provenance.hpp"
#include "app/run/warnings.hpp"
#include "io/config/config.hpp"
#include "io/database/layout.hpp"
#include "io/database/reader.hpp"
#include "io/files/output_lock.hpp"
#include "io/files/staged_file.hpp"
#include "io/text/words.hpp"

namespace pulsemill::app {
namespace {

namespace fs = std::filesystem;

/// What the options ask for, checked.
struct Job {
  io::Config config;
  io::Schema schema;
  io::Identity identity;
  Clock::time_point deadline = Clock::time_point::max();
};

Job plan_job(io::Config config, const RunOptions& options, Clock::time_point start) {
  Job job{.config = std::move(config)};
  job.schema = io::schema_for(job.config);
  const std::uint64_t size = job.config.population.size();
  const auto selection =
      options.subjects ? io::SubjectList::parse(*options.subjects, size) : io::SubjectList::all(size);
  job.identity = {job.config.name, job.config.resolved,
                  options.shard ? parse_shard(*options.shard, selection) : selection, selection};
  if (options.time_limit) {
    const std::chrono::duration<double> limit(parse_time_limit(*options.time_limit));
    job.deadline = start + std::chrono::duration_cast<Clock::duration>(limit);
  }
  return job;
}

Job load_job(const RunOptions& options, Clock::time_point start) {
  io::refuse_to_replace(options.config, options.output);
  const std::string kind = io::lower_case(options.output.extension().string());
  if ((kind == ".csv" || kind == ".tsv" || kind == ".dat" || kind == ".yaml" || kind == ".yml") &&
      fs::exists(options.output)) {
    throw std::invalid_argument("the output " + options.output.string() +
                                " may be an input; choose a name ending in .h5");
  }
  io::Config config = io::load_config(options.config, options.overrides);
  if (!options.overwrite) config = config_for_resuming(std::move(config), options.output);
  return plan_job(std::move(config), options, start);
}

int ranks_to_start(const RunOptions& options, const Job& job) {
  const auto cores = static_cast<int>(std::min<std::uint64_t>(usable_cores(), job.identity.subjects.size()));
  const int ranks = options.ranks > 0 ? options.ranks : cores;
  std::error_code built_in;
  if (ranks > 1 && (options.config == "/dev/stdin" || fs::is_fifo(options.config, built_in))) {
    log_warning("a config from a pipe can be read only once, so only one core is used; save it as a file");
    return 1;
  }
  return ranks;
}

void announce(const Job& job, const RunOptions& options, const Tally& before, int ranks) {
  const std::uint64_t rows = job.identity.subjects.size();
  if (options.ranks > 0 && options.ranks != ranks && started_as_rank()) {
    log_warning("--ranks is ignored under mpirun and srun");
  }
  log_info(fmt::format("{} {}: {}{} on {}, into {} ({})", before.pending < rows ? "Resuming" : "Running",
                       job.config.name, before.pending < rows ? count_text(before.pending) + " of " : "",
                       count_text(rows, "subject"), count_text(ranks, "rank"), options.output.string(),
                       io::size_text(fs::file_size(options.output))));
}

/// Prints the outcome and what to try next, and returns the exit status.
int summarise(const RunOptions& options, const Tally& before, const Tally& after, double seconds) {
  const std::string file = shell_word(options.output);
  const std::uint64_t solved = before.pending - after.pending;
  if (before.pending == 0) {
    std::cout << file << " is already complete.\n";
  } else {
    std::cout << fmt::format("Simulated {} in {}", count_text(solved, "subject"), duration_text(seconds))
              << (solved > 10 * seconds ? fmt::format(" ({:.0f} a second).\n", solved / seconds) : ".\n");
  }
  std::cout << fmt::format("{}: {} done, {} failed, {} pending.\n", file, count_text(after.done),
                           count_text(after.failed), count_text(after.pending));
  const io::Reader database(options.output);
  std::cout << describe_failures(database, 3) << describe_roughness(database);

  if (after.pending > 0) {
    std::cout << "Stopped early. To resume, run the same command again"
              << (options.overwrite ? " without --overwrite.\n" : ".\n");
    return exit_status::stopped;
  }
  std::cout << "Next:\n  pulsemill info " << file << '\n';
  if (options.shard) {
    std::cout << "  pulsemill merge SHARD... -o FILE\n";
  } else if (after.done > 0) {
    std::cout << fmt::format("  pulsemill report {0} -o report.html\n  pulsemill export {0} --format csv -o csv\n",
                             file);
  }
  return after.failed > 0 ? exit_status::some_failed : exit_status::done;
}

/// Collective. Only rank 0 reads the user's files, so all ranks are sure to solve the same config.
int run_job(const World& world, const RunOptions& options, Job& job, Clock::time_point start) {
  std::optional<io::OutputLock> lock;
  std::vector<io::Status> status;
  together(world, [&] {
    if (world.is_master() && started_as_rank()) job = load_job(options, start);
  });
  std::string resolved = job.config.resolved;
  broadcast(world, resolved);

  Simulate simulate;
  together(world, [&] {
    if (!world.is_master()) job = plan_job(io::load_resolved(resolved), options, start);
    simulate = simulator_for(job.config, job.schema);
    if (!world.is_master()) return;
    warn_of_config(job.config);
    if (!lock.emplace(options.output).effective()) log_warning("this file system has no locks to keep other jobs out");
    status = prepare_database(options.output, job.schema, job.identity, options.overwrite);
  });

  Tally before = tally_of(status);
  MPI_Bcast(&before.pending, 1, MPI_UINT64_T, 0, world.comm);
  Tally after = before;
  if (before.pending > 0) {
    together(world, [&] { io::require_shared(options.output); });
    if (world.is_master()) announce(job, options, before, world.size);
    after = fill_database(world, options.output, job.schema, job.identity.subjects, status, simulate, job.deadline);
  }
  if (!world.is_master()) return exit_status::done;
  return summarise(options, before, after, std::chrono::duration<double>(Clock::now() - start).count());
}

}  // namespace

int run(const RunOptions& options) {
  const auto start = Clock::now();
  catch_stop_signals();
  Job job;
  if (!started_as_rank()) job = load_job(options, start);  // bad input is then refused before any rank starts
  return run_on_ranks(started_as_rank() ? 0 : ranks_to_start(options, job),
                      [&](const World& world) { return run_job(world, options, job, start); });
}

}  // namespace pulsemill::app
