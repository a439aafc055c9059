#pragma once

#include <filesystem>
#include <vector>

namespace pulsemill::app {

struct MergeOptions {
  std::vector<std::filesystem::path> inputs;
  std::filesystem::path output;
  bool compress = false;
  bool overwrite = false;
  bool require_complete = false;
};

/// Joins databases of one config into a file with a row for every subject that their runs selected. Those that no
/// input has finished are pending there. Returns the exit status.
int merge(const MergeOptions& options);

}  // namespace pulsemill::app
