#include "app/cli/commands.hpp"

namespace pulsemill::app {

void add_result_commands(CLI::App& /*app*/, Action& /*action*/) {}

}  // namespace pulsemill::app
