#pragma once

namespace pulsemill::io {
struct Config;
}  // namespace pulsemill::io

namespace pulsemill::app {

/// Logs the config's warnings, and throws std::invalid_argument if PETSc refuses its options.
/// That may start MPI, so a command that uses ranks calls it on one of them.
void warn_of_config(const io::Config& config);

}  // namespace pulsemill::app
