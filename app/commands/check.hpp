#pragma once

#include <string>
#include <vector>

namespace pulsemill::app {

struct CheckOptions {
  std::string config;
  std::vector<std::string> overrides;
};

/// Validates a config, and prints its resolved settings and what a run would make. Returns the exit status.
int check(const CheckOptions& options);

}  // namespace pulsemill::app
