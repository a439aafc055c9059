#pragma once

#include <CLI/CLI.hpp>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace pulsemill::app {

/// The command that the user chose. It runs after parsing, and returns the exit status.
using Action = std::function<int()>;

/// Makes `work` the action if this command is parsed.
inline void when_chosen(CLI::App& command, Action& action, Action work) {
  command.callback([&action, work = std::move(work)] { action = work; });
}

/// The options of a command that reads a recording.
inline void add_stretch(CLI::App& command, std::optional<double>& from, std::optional<double>& to) {
  command.add_option("--from", from, "Use the recording from this time on; dates count from its first sample")
      ->type_name("SECONDS");
  command.add_option("--to", to, "Use it up to this time")->type_name("SECONDS");
}

/// The flag of a command whose output is not a database.
inline void add_overwrite(CLI::App& command, bool& overwrite) {
  command.add_flag("--overwrite", overwrite, "Replace the output file even if it is a database or read-only");
}

/// The argument of a command that reads a database.
inline void add_files(CLI::App& command, std::vector<std::filesystem::path>& files, const std::string& description) {
  command.add_option("FILE", files, description + ", or its shards")->required()->type_name("");
}

/// Ends a command's help. `arguments` are those after the program's name.
inline std::string example_text(const std::string& arguments) { return "Example:\n  pulsemill " + arguments; }
inline void add_example(CLI::App& command, const std::string& arguments) { command.footer(example_text(arguments)); }

inline void add_methods(CLI::App& command, std::vector<std::string>& methods, const std::string& description) {
  command.add_option("--methods", methods, description)->type_name("NAME,...")->delimiter(',')->allow_extra_args(false);
}

/// Each adds its subcommand, and sets `action` if that is parsed.
void add_run(CLI::App& app, Action& action);
void add_fit(CLI::App& app, Action& action);
void add_calibrate(CLI::App& app, Action& action);
void add_info(CLI::App& app, Action& action);
void add_verify(CLI::App& app, Action& action);
void add_merge(CLI::App& app, Action& action);
void add_select(CLI::App& app, Action& action);
void add_sensitivity(CLI::App& app, Action& action);
void add_check(CLI::App& app, Action& action);
void add_list(CLI::App& app, Action& action);
void add_import(CLI::App& app, Action& action);
void add_export(CLI::App& app, Action& action);
void add_analyse(CLI::App& app, Action& action);
void add_report(CLI::App& app, Action& action);
void add_central(CLI::App& app, Action& action);
void add_assess(CLI::App& app, Action& action);

}  // namespace pulsemill::app
