#pragma once

#include <string>

namespace CLI {
class App;
}

/// Texts that are made from the command line's own definitions, so that they cannot fall behind it.
namespace pulsemill::app {

/// pulsemill(1), in roff.
std::string manual_page(const CLI::App& app);

/// A script for bash-completion.
std::string bash_completion(const CLI::App& app);

}  // namespace pulsemill::app
