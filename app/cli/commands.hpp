#pragma once

#include <functional>

namespace CLI {
class App;
}

namespace pulsemill::app {

/// The command that the user chose. It runs after parsing, and returns the exit status.
using Action = std::function<int()>;

/// The flag of a command whose output is not a database.
void add_overwrite(CLI::App& command, bool& overwrite);

/// Each adds its subcommands, and sets `action` when one of them is parsed.
void add_run_commands(CLI::App& app, Action& action);      ///< run, info, verify, merge
void add_config_commands(CLI::App& app, Action& action);   ///< check, list
void add_result_commands(CLI::App& app, Action& action);   ///< export, analyse, report
void add_central_commands(CLI::App& app, Action& action);  ///< central, assess

}  // namespace pulsemill::app
