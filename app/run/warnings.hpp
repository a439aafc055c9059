#pragma once

#include <string>

namespace pulsemill::io {
struct Config;
class Reader;
}  // namespace pulsemill::io

namespace pulsemill::app {

/// Logs the config's warnings, and throws std::invalid_argument if PETSc refuses its options.
/// That may start MPI, so a command that uses ranks calls it on one of them.
void warn_of_config(const io::Config& config);

/// A line for each reason to doubt finished subjects: waves too sharp for the resolution, or a pressure below 0.
std::string describe_doubts(const io::Reader& file);

}  // namespace pulsemill::app
