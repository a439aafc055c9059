#include "app/commands/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <nlohmann/json.hpp>
#include <utility>

#include "app/commands/run_outcome.hpp"
#include "app/exit_status.hpp"
#include "app/log.hpp"
#include "app/parallel/launch.hpp"
#include "app/parallel/stop_signal.hpp"
#include "app/run/earlier_release.hpp"
#include "app/run/fill.hpp"
#include "app/run/flags.hpp"
#include "app/run/prepare.hpp"
#include "app/run/proof.hpp"
#include "app/run/warnings.hpp"
#include "base/files/output.hpp"
#include "base/files/output_lock.hpp"
#include "base/text/words.hpp"
#include "base/threads.hpp"
#include "io/config/config.hpp"
#include "io/database/schema.hpp"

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

Job plan_job(Continuation study, const RunOptions& options, Clock::time_point start) {
  Job job{std::move(study.config), std::move(study.schema)};
  const std::uint64_t size = job.config.population.size();
  const auto selection = options.subjects ? SubjectList::parse(*options.subjects, size) : SubjectList::all(size);
  job.identity = {job.config.name, job.config.resolved,
                  options.shard ? parse_shard(*options.shard, selection) : selection, selection};
  if (options.time_limit) {
    const std::chrono::duration<double> limit(parse_time_limit(*options.time_limit));
    job.deadline = start + std::chrono::duration_cast<Clock::duration>(limit);
  }
  return job;
}

Job load_job(const RunOptions& options, const RunHooks& hooks, Clock::time_point start) {
  require_file_name(options.output);
  refuse_to_replace(options.config, options.output);
  const std::string kind = lower_case(options.output.extension().string());
  if ((kind == ".csv" || kind == ".tsv" || kind == ".dat" || kind == ".yaml" || kind == ".yml") &&
      fs::exists(options.output)) {
    throw std::invalid_argument("the output " + options.output.string() +
                                " may be an input; choose a name ending in .h5");
  }
  io::Config config = io::load_config(options.config, options.overrides, options.measurements);
  if (options.overwrite) require_replaceable(options.output, true);  // before any rank starts
  Job job = plan_job(options.overwrite ? Continuation{config, io::schema_for(config)}
                                       : continuation_of(std::move(config), options.output),
                     options, start);
  if (hooks.check) hooks.check(job.identity.subjects.size());
  return job;
}

int ranks_to_start(const RunOptions& options, const Job& job) {
  const auto cores = static_cast<int>(std::min<std::uint64_t>(usable_cores(), job.identity.subjects.size()));
  const int ranks = options.ranks > 0 ? options.ranks : cores;
  const auto is_pipe = [](const std::string& path) {
    std::error_code built_in;
    return path == "/dev/stdin" || fs::is_fifo(path, built_in);
  };
  if (ranks > 1 && (is_pipe(options.config) || is_pipe(options.measurements.value_or("")))) {
    log_warning("a config or a table from a pipe can be read only once, so only one core is used; save it as a file");
    return 1;
  }
  return ranks;
}

void announce(const Job& job, const RunOptions& options, std::uint64_t pending, int ranks) {
  const std::uint64_t rows = job.identity.subjects.size();
  if (options.ranks > 0 && options.ranks != ranks && started_as_rank()) {
    log_warning("--ranks is ignored under mpirun and srun");
  }
  log_info(fmt::format("{} {}: {}{} on {}, into {} ({})",
                       pending < rows   ? "Resuming"
                       : job.config.fit ? "Fitting"
                                        : "Running",
                       job.config.name, pending < rows ? count_text(pending) + " of " : "", count_text(rows, "subject"),
                       count_text(ranks, "rank"), options.output.string(),
                       io::size_text(fs::file_size(options.output))));
}

/// A requeued job waits for the watchdog to end its earlier attempt. Failing that, it asks to be requeued once more.
void take_lock(std::optional<OutputLock>& lock, const World& world, const fs::path& output,
               Clock::time_point deadline) {
  const std::chrono::duration<double> longest_wait(1.5 * patience_seconds());
  deadline = std::min(deadline, Clock::now() + std::chrono::duration_cast<Clock::duration>(longest_wait));
  bool has_said = false;
  const auto keep_waiting = [&] {
    if (!is_later_attempt()) return false;
    if (!std::exchange(has_said, true)) log_info("Waiting for an earlier attempt to let go of " + output.string());
    world.contact.keep();
    return !stop_signalled() && Clock::now() < deadline;
  };
  try {
    if (!lock.emplace(output, keep_waiting).effective())
      log_warning("this file system has no locks to keep other jobs out");
  } catch (const OutputBusy&) {
    if (!is_later_attempt()) throw;
    throw SharedError("an earlier attempt is still writing " + output.string() + "; run the same command again later",
                      exit_status::stopped);
  }
}

/// Collective. Only rank 0 reads the user's files, so all ranks are sure to solve the same config.
int run_job(const World& world, const RunOptions& options, const RunHooks& hooks, Job& job, Clock::time_point start) {
  together(world, [&] {
    if (world.is_master() && started_as_rank()) job = load_job(options, hooks, start);
  });
  std::string resolved = job.config.resolved;
  broadcast(world, resolved);
  std::string variables = nlohmann::json(job.schema.names()).dump();
  broadcast(world, variables);

  std::optional<OutputLock> lock;
  std::vector<io::Status> status;
  std::optional<simulation::Simulator> simulator;
  together(world, [&] {
    if (!world.is_master()) {
      io::Config config = io::load_resolved(resolved);
      io::Schema schema = io::schema_for(config);
      schema.keep(nlohmann::json::parse(variables));
      job = plan_job({std::move(config), std::move(schema)}, options, start);
    }
    world.contact.watchdog().set_time_limit(job.deadline);
    simulator.emplace(job.config, job.schema);
    if (!world.is_master()) return;
    warn_of_config(job.config);
    simulator->check([&] { world.contact.keep(); });
    take_lock(lock, world, options.output, job.deadline);
    status = prepare_database(options.output, job.schema, job.identity, options.overwrite);
  });

  const std::uint64_t pending = std::ranges::count(status, io::Status::pending);
  const auto simulate = [&](std::uint64_t subject, const simulation::Row& row, const auto& interruption) {
    return simulator.value().simulate(subject, row, interruption);
  };
  const Filling filling{options.output, job.schema, job.identity.subjects, simulate, job.deadline};
  Filled filled;
  if (masters_answer(world, pending > 0)) {
    together(world, [&] { require_shared(options.output); });
    if (world.is_master()) announce(job, options, pending, world.size);
    filled = fill_database(world, filling, status);
  }

  // Rows from an earlier run may have had several writers too.
  const bool had_one_writer = world.size == 1 && pending == status.size();
  Proof proof;
  if (masters_answer(world, filled.subjects.size() == pending && !had_one_writer)) {
    proof = prove_database(world, filling, filled);
  }
  int result = exit_status::done;
  together(world, [&] {
    if (!world.is_master()) return;
    result = print_outcome(options, {.was_complete = pending == 0 && proof.repaired == 0,
                                     .is_stopped = proof.is_stopped || filled.subjects.size() < pending,
                                     .solved = pending > 0 ? filled.subjects.size() : proof.repaired,
                                     .seconds = std::chrono::duration<double>(Clock::now() - start).count()});
    if (hooks.finish && result != exit_status::stopped) hooks.finish();
  });
  return result;
}

int dry_run(const RunOptions& options, const RunHooks& hooks) {
  const Job job = load_job(options, hooks, Clock::now());
  warn_of_config(job.config);
  simulation::Simulator(job.config).check();
  if (!options.overwrite) check_output(options.output, job.schema, job.identity);
  std::cout << fmt::format("Would run {}: {}, into {} ({}).\n", job.config.name,
                           count_text(job.identity.subjects.size(), "subject"), options.output.string(),
                           io::size_text(io::file_size(job.schema, job.identity.subjects.size())));
  return exit_status::done;
}

}  // namespace

int run(const RunOptions& options, const RunHooks& hooks) {
  if (options.dry_run) return dry_run(options, hooks);
  const auto start = Clock::now();
  catch_stop_signals();
  Job job;
  if (!started_as_rank()) job = load_job(options, hooks, start);  // bad input is then refused before any rank starts
  return run_on_ranks(started_as_rank() ? 0 : ranks_to_start(options, job),
                      [&](const World& world) { return run_job(world, options, hooks, job, start); });
}

}  // namespace pulsemill::app
