#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "app/commands/commands.hpp"

namespace pulsemill::app {

struct RunOptions {
  std::string config;
  std::vector<std::string> overrides;
  std::optional<std::string> measurements;  ///< a table, whose rows are to be fitted
  std::filesystem::path output;
  std::optional<std::string> subjects;    ///< "1-78,462"
  std::optional<std::string> shard;       ///< "2/8"
  std::optional<std::string> time_limit;  ///< "90", "30m", "12h" or "12:00:00"
  int ranks = 0;                          ///< 0 for every core
  bool compress = false;
  bool overwrite = false;
  bool dry_run = false;
};

/// What another command adds to a run. Rank 0 calls those that are given.
struct RunHooks {
  std::function<void(std::uint64_t subjects)> check;  ///< before any work; it throws to refuse
  std::function<void()> finish;                       ///< once no row is pending
};

/// The flags that `run` and `fit` share.
void add_run_options(CLI::App& command, RunOptions& options);

/// Simulates a population into a database, or resumes doing so. Collective under mpirun. Returns the exit status.
int run(const RunOptions& options, const RunHooks& hooks = {});

}  // namespace pulsemill::app
