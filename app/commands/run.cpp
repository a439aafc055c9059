#include "app/commands/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iostream>
#include <limits>
#include <nlohmann/json.hpp>
#include <string_view>
#include <utility>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/parallel/launch.hpp"
#include "app/process/process.hpp"
#include "app/run/earlier_release.hpp"
#include "app/run/fill.hpp"
#include "app/run/prepare.hpp"
#include "app/run/read_back.hpp"
#include "app/run/rewrite.hpp"
#include "app/summary/run_summary.hpp"
#include "base/files/output.hpp"
#include "base/files/output_lock.hpp"
#include "base/platform/platform.hpp"
#include "base/subject_list.hpp"
#include "base/text/messages.hpp"
#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "io/config/config.hpp"
#include "io/database/reader.hpp"
#include "io/database/schema.hpp"

namespace pulsemill::app {
namespace {

namespace fs = std::filesystem;

struct RunOutcome {
  bool was_complete = false;  ///< before this run
  bool is_stopped = false;
  std::uint64_t solved = 0;
  double seconds = 0;
};

/// Prints what the run did, what its file now holds and what to try next. Returns the exit status.
int print_outcome(const RunOptions& options, const io::Reader& database, const RunOutcome& outcome) {
  constexpr std::size_t failures_shown = 3;
  const std::string file = shell_word(options.output);
  const auto count = [&](io::Status wanted) -> std::uint64_t { return std::ranges::count(database.status(), wanted); };
  const std::uint64_t done = count(io::Status::done), failed = count(io::Status::failed),
                      pending = count(io::Status::pending);
  if (outcome.was_complete && !outcome.is_stopped) {
    std::cout << file << " is already complete.\n";
  } else if (!outcome.was_complete) {
    const double rate = outcome.solved / outcome.seconds;
    std::cout << fmt::format("{} {} in {}", is_fit(database) ? "Fitted" : "Simulated",
                             count_text(outcome.solved, "subject"), duration_text(outcome.seconds))
              << (rate > 10 ? fmt::format(" ({:.0f} a second).\n", rate) : ".\n");
  }
  std::cout << fmt::format("{}: {}.\n", file, describe_status(database));
  std::cout << describe_fitted_row(database) << describe_quality(database.results(), failures_shown);
  if (outcome.is_stopped || pending > 0) {
    std::cout << (pending > 0        ? "Stopped early."
                  : options.compress ? "Stopped before the file was read back and compressed."
                                     : "Stopped before every row was read back.")
              << " To resume, run the same command again" << (options.overwrite ? " without --overwrite.\n" : ".\n");
    return exit_status::stopped;
  }
  std::cout << "Next:\n  pulsemill info " << file << '\n';
  if (options.shard) {
    std::cout << "  pulsemill merge SHARD... -o FILE\n";
  } else if (done > 0) {
    std::cout << fmt::format("  pulsemill report {0} -o report.html\n  pulsemill export {0} --format csv -o csv\n",
                             file);
  }
  return failed > 0 ? exit_status::some_failed : exit_status::done;
}

/// NaN, which fails every comparison, unless the text is a number that is not negative.
double amount(std::string_view text) {
  const double value = parse_number(text).value_or(-1);
  return value >= 0 ? value : std::numeric_limits<double>::quiet_NaN();
}

double seconds_in(std::string_view text) {
  if (std::ranges::count(text, ':') == 2) {
    const std::size_t first = text.find(':'), second = text.rfind(':');
    return 3600 * amount(text.substr(0, first)) + 60 * amount(text.substr(first + 1, second - first - 1)) +
           amount(text.substr(second + 1));
  }
  for (const auto& [unit, seconds] : {std::pair{'s', 1}, {'m', 60}, {'h', 3600}, {'d', 86400}}) {
    if (text.ends_with(unit)) return seconds * amount(text.substr(0, text.size() - 1));
  }
  return amount(text);
}

/// The part of `selection` that --shard I/N names.
SubjectList parse_shard(std::string_view text, const SubjectList& selection) {
  const std::size_t slash = text.find('/');
  const double index = amount(text.substr(0, slash));
  const double count = amount(slash == std::string_view::npos ? "" : text.substr(slash + 1));
  if (!(index >= 1 && index <= count && index == std::floor(index) && count == std::floor(count))) {
    throw InputError("--shard is " + quote(text) + "; expected I/N with I from 1 to N, such as 2/8");
  }
  if (count > selection.size()) {
    throw InputError("--shard is " + quote(text) + ", but the run has only " + count_text(selection.size(), "subject") +
                     "; use fewer shards");
  }
  return selection.shard(static_cast<std::uint64_t>(index), static_cast<std::uint64_t>(count));
}

/// Seconds, from "90", "90s", "30m", "12h", "2d" or "12:00:00".
double parse_time_limit(std::string_view text) {
  constexpr double for_ever = 1e9;  // and within the range of the clock
  const double seconds = seconds_in(text);
  if (!(seconds > 0)) {
    throw InputError("--time-limit is " + quote(text) +
                     "; expected a time above 0, such as 90 (seconds), 30m, 12h or 12:00:00");
  }
  return std::min(seconds, for_ever);
}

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
    throw InputError("the output " + options.output.string() + " may be an input; choose a name ending in .h5");
  }
  io::Config config = io::load_config(
      options.config, options.overrides,
      options.measurements ? std::optional(io::Measurements::read(*options.measurements)) : std::nullopt);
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
                       count_text(ranks, "rank"), options.output.string(), size_text(fs::file_size(options.output))));
}

/// A requeued job waits for the watchdog to end its earlier attempt. Failing that, it asks to be requeued once more.
void take_lock(std::optional<OutputLock>& lock, const World& world, const fs::path& output,
               Clock::time_point deadline) {
  const std::chrono::duration<double> longest_wait(1.5 * timeout_seconds());
  deadline = std::min(deadline, Clock::now() + std::chrono::duration_cast<Clock::duration>(longest_wait));
  bool has_said = false;
  const auto keep_waiting = [&] {
    if (!is_later_attempt()) return false;
    if (!std::exchange(has_said, true)) log_info("Waiting for an earlier attempt to let go of " + output.string());
    world.heartbeat.poll();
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
  collectively(world, [&] {
    if (world.is_master() && started_as_rank()) job = load_job(options, hooks, start);
  });
  std::string resolved = job.config.resolved;
  broadcast(world, resolved);
  std::string variables = nlohmann::json(job.schema.names()).dump();
  broadcast(world, variables);

  const auto may_go_on = [&] {
    world.heartbeat.poll();
    return Clock::now() < job.deadline;
  };
  std::optional<OutputLock> lock;
  std::vector<io::Status> status;
  std::optional<simulation::Simulator> simulator;
  collectively(world, [&] {
    if (!world.is_master()) {
      io::Config config = io::load_resolved(resolved);
      io::Schema schema = io::schema_for(config);
      schema.keep(nlohmann::json::parse(variables));
      job = plan_job({std::move(config), std::move(schema)}, options, start);
    }
    world.heartbeat.watchdog().set_time_limit(job.deadline);
    simulator.emplace(job.config, job.schema);
    if (!world.is_master()) return;
    log_warnings(all_warnings(job.config));
    simulator->check([&] { world.heartbeat.poll(); });
    take_lock(lock, world, options.output, job.deadline);
    status = prepare_database(options.output, job.schema, job.identity, options.overwrite, may_go_on);
  });

  const std::uint64_t pending = std::ranges::count(status, io::Status::pending);
  const auto simulate = [&](std::uint64_t subject, const simulation::Row& row, const auto& interruption) {
    return simulator.value().simulate(subject, row, interruption);
  };
  const RunTask task{options.output, job.schema, job.identity.subjects, simulate, job.deadline};
  RunResult written;
  if (masters_answer(world, pending > 0)) {
    collectively(world, [&] { require_shared(options.output); });
    if (world.is_master()) announce(job, options, pending, world.size);
    written = fill_database(world, task, status);
  }

  // Rows from an earlier run may have had several writers too.
  const bool had_one_writer = world.size == 1 && pending == status.size();
  ReadBack read_back;
  if (masters_answer(world, written.subjects.size() == pending && !had_one_writer)) {
    read_back = verify_written_rows(world, task, written);
  }
  int result = exit_status::done;
  collectively(world, [&] {
    if (!world.is_master()) return;
    const bool is_stopped = read_back.is_stopped || written.subjects.size() < pending ||
                            (options.compress && !compress_database(options.output, may_go_on));
    result = print_outcome(options, io::Reader(options.output, job.schema, job.identity),
                           {.was_complete = pending == 0 && read_back.repaired == 0,
                            .is_stopped = is_stopped,
                            .solved = pending > 0 ? written.subjects.size() : read_back.repaired,
                            .seconds = std::chrono::duration<double>(Clock::now() - start).count()});
    if (hooks.finish && result != exit_status::stopped) hooks.finish();
  });
  return result;
}

int dry_run(const RunOptions& options, const RunHooks& hooks) {
  const Job job = load_job(options, hooks, Clock::now());
  log_warnings(all_warnings(job.config));
  simulation::Simulator(job.config).check();
  if (!options.overwrite) check_output(options.output, job.schema, job.identity);
  std::cout << fmt::format("Would run {}: {}, into {} ({}).\n", job.config.name,
                           count_text(job.identity.subjects.size(), "subject"), options.output.string(),
                           size_text(io::file_size(job.schema, job.identity.subjects.size())));
  return exit_status::done;
}

/// Unlike CLI11's own handling of an optional, this keeps an empty value, which a script's unset variable gives.
void add_text(CLI::App& command, const char* flag, std::optional<std::string>& value, const char* type,
              const char* help) {
  command
      .add_option_function<std::string>(
          flag, [&value](const std::string& text) { value = text; }, help)
      ->type_name(type);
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

void add_run_options(CLI::App& command, RunOptions& options) {
  command
      .add_option("-o,--output", options.output,
                  "The database to write (HDF5); an unfinished one is resumed, and one of\na smaller sample is grown")
      ->required()
      ->type_name("FILE");
  add_text(command, "--subjects", options.subjects, "LIST", "Only these subjects, such as 1-78,462 (default: all)");
  command
      .add_option("--set", options.overrides,
                  "Change one key of the config, such as output.sample_rate_hz=250;\nmay be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command.add_option("--ranks", options.ranks, "The number of MPI processes to start (default: one for each core)")
      ->check(CLI::Range(1, 4096).description(""))
      ->type_name("N");
  add_text(command, "--shard", options.shard, "I/N",
           "Only part I of N of the subjects, from 1; every command reads the parts\ntogether, and `pulsemill merge` "
           "joins them");
  add_text(command, "--time-limit", options.time_limit, "TIME",
           "Checkpoint and stop after this wall-clock time, such as 90 (seconds), 30m,\n12h or 12:00:00 (default: no "
           "limit)");
  command.add_flag("--compress", options.compress, "Compress the database once its last subject is finished");
  command.add_flag("--overwrite", options.overwrite, "Replace the output instead of resuming it");
  command.add_flag("--dry-run", options.dry_run,
                   "Check the config, these options and the output file, but solve nothing");
}

void add_run(CLI::App& app, Action& action) {
  const auto options = std::make_shared<RunOptions>();
  CLI::App& command = *app.add_subcommand("run", "Simulate a population into a database, or resume an unfinished run");
  command
      .add_option("config", options->config,
                  "A YAML config, a model of openBF or svOneDSolver, or a built-in\nname from `pulsemill list`")
      ->required();
  add_run_options(command, *options);
  add_example(command, "run pwdb -o pwdb.h5 --subjects 1-78");
  when_chosen(command, action, [options] { return run(*options); });
}

}  // namespace pulsemill::app
