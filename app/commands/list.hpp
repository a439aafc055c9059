#pragma once

#include <string>

namespace pulsemill::app {

/// Prints the built-in configs, one on each line; or, given a name, the text of that config, part or table.
/// Returns the exit status.
int list(const std::string& name);

}  // namespace pulsemill::app
