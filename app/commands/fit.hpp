#pragma once

#include <filesystem>
#include <string>

#include "app/commands/run.hpp"

namespace pulsemill::app {

struct FitOptions {
  std::string measurements;
  RunOptions run{.config = "twin"};
  std::filesystem::path saved_config;  ///< empty for none
};

/// A run whose subjects are the rows of a table of measurements. Collective under mpirun. Returns the exit status.
int fit(const FitOptions& options);

}  // namespace pulsemill::app
