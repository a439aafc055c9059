#pragma once

#include <CLI/CLI.hpp>
#include <functional>
#include <utility>

namespace pulsemill::app {

/// The command that the user chose. It runs after parsing, and returns the exit status.
using Action = std::function<int()>;

/// Makes `work` the action if this command is parsed.
inline void when_chosen(CLI::App& command, Action& action, Action work) {
  command.callback([&action, work = std::move(work)] { action = work; });
}

/// The flag of a command whose output is not a database.
inline void add_overwrite(CLI::App& command, bool& overwrite) {
  command.add_flag("--overwrite", overwrite, "Replace the output even if it is a database, or read-only");
}

/// Each adds its subcommands, and sets `action` when one of them is parsed.
void add_run_commands(CLI::App& app, Action& action);      ///< run, fit, info, verify, merge
void add_config_commands(CLI::App& app, Action& action);   ///< check, list
void add_result_commands(CLI::App& app, Action& action);   ///< export, analyse, report
void add_central_commands(CLI::App& app, Action& action);  ///< central, assess

}  // namespace pulsemill::app
