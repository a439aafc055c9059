#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

namespace pulsemill::io {
class Reader;
}

namespace pulsemill::app {

struct InfoOptions {
  std::filesystem::path file;
  bool config_only = false;
};

/// Prints a database's progress, failures, missing indices and provenance. Returns the exit status.
int info(const InfoOptions& options);

/// A line for each failed subject, or for each kind of failure if there are more than `most_lines`.
std::string describe_failures(const io::Reader& file, std::size_t most_lines);

}  // namespace pulsemill::app
