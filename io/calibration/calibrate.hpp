#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/table/table.hpp"
#include "simulation/calibration/calibration.hpp"

namespace pulsemill::io {

struct CalibrateOptions {
  std::string config = "parts/people";  ///< the model, whose correlated factors are the prior
  std::vector<std::string> overrides;   ///< each "KEY=VALUE"
  std::optional<std::int64_t> seed;
  std::filesystem::path output;  ///< where the caller will write the config, if anywhere; checked before the work
  bool overwrite = false;
  std::size_t threads = 1;

  /// Both are called on the caller's thread, and may throw. The first has what there is to say of the input, before the
  /// work begins. The second is told, often, how many subjects are solved and of how many.
  std::function<void(const Warnings&)> warn;
  std::function<void(std::uint64_t, std::uint64_t)> progress;
};

struct Calibration {
  std::string config;  ///< YAML, which extends the options' config
  std::size_t people = 0;
  simulation::calibration::Problem problem;
  simulation::calibration::Outcome outcome;
};

/// The entry point of `pulsemill calibrate` and its Python counterpart. The same table and options give the same
/// config, on any number of threads. Throws InputError, also for a cohort that the model cannot reach.
Calibration calibrate(const Table& table, const CalibrateOptions& options);

}  // namespace pulsemill::io
