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

/// A line about the finished subjects whose waves are too sharp for the solver's resolution; empty if there are none.
std::string describe_roughness(const io::Reader& file);

}  // namespace pulsemill::app
