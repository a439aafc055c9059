#pragma once

#include <filesystem>

namespace pulsemill::app {

struct InfoOptions {
  std::filesystem::path file;
  bool config_only = false;
};

/// Prints a database's progress, failures, missing indices and provenance. Returns the exit status.
int info(const InfoOptions& options);

}  // namespace pulsemill::app
