#include "app/cli/commands.hpp"

namespace pulsemill::app {

void add_run_commands(CLI::App& /*app*/, Action& /*action*/) {}

}  // namespace pulsemill::app
