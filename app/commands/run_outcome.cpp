#include "app/commands/run_outcome.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "app/exit_status.hpp"
#include "app/summary/doubts.hpp"
#include "app/summary/fit_summary.hpp"
#include "base/text/words.hpp"
#include "io/database/reader.hpp"

namespace pulsemill::app {

int print_outcome(const RunOptions& options, const RunOutcome& outcome) {
  constexpr std::size_t failures_shown = 3;
  const std::string file = shell_word(options.output);
  const io::Reader database(options.output);
  const auto count = [&](io::Status wanted) -> std::uint64_t { return std::ranges::count(database.status(), wanted); };
  const std::uint64_t done = count(io::Status::done), failed = count(io::Status::failed),
                      pending = count(io::Status::pending);
  if (outcome.was_complete && !outcome.is_stopped) {
    std::cout << file << " is already complete.\n";
  } else {
    const double rate = outcome.solved / outcome.seconds;
    std::cout << fmt::format("{} {} in {}", is_fit(database) ? "Fitted" : "Simulated",
                             count_text(outcome.solved, "subject"), duration_text(outcome.seconds))
              << (rate > 10 ? fmt::format(" ({:.0f} a second).\n", rate) : ".\n");
  }
  std::cout << fmt::format("{}: {} done, {} failed, {} pending.\n", file, count_text(done), count_text(failed),
                           count_text(pending));
  std::cout << describe_fitted_row(database) << describe_failures(database, failures_shown)
            << describe_doubts(database);
  if (outcome.is_stopped || pending > 0) {
    std::cout << (pending > 0 ? "Stopped early." : "Stopped before every row was read back.")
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

}  // namespace pulsemill::app
