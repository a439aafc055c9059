#include <CLI/CLI.hpp>
#include <memory>

#include "app/cli/commands.hpp"
#include "app/commands/fit.hpp"
#include "app/commands/info.hpp"
#include "app/commands/merge.hpp"
#include "app/commands/run.hpp"
#include "app/commands/verify.hpp"

namespace pulsemill::app {
namespace {

/// Unlike CLI11's own handling of an optional, this keeps an empty value, which a script's unset variable gives.
void add_text(CLI::App& command, const char* flag, std::optional<std::string>& value, const char* type,
              const char* help) {
  command
      .add_option_function<std::string>(
          flag, [&value](const std::string& text) { value = text; }, help)
      ->type_name(type);
}

void add_run_options(CLI::App& command, RunOptions& options) {
  command.add_option("-o,--output", options.output, "The database")->required()->type_name("FILE");
  add_text(command, "--subjects", options.subjects, "LIST", "Only these subjects, such as 1-78,462");
  command.add_option("--set", options.overrides, "Change one key of the config; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command.add_option("--ranks", options.ranks, "Processes to start; by default, one for each core")
      ->check(CLI::Range(1, 4096).description(""))
      ->type_name("N");
  add_text(command, "--shard", options.shard, "I/N", "Only part I of N, counting from 1; see merge");
  add_text(command, "--time-limit", options.time_limit, "TIME", "Stop after 90 (seconds), 30m, 12h or 12:00:00");
  command.add_flag("--overwrite", options.overwrite, "Replace the output instead of resuming it");
  command.add_flag("--dry-run", options.dry_run, "Only check the config, these options and the output");
}

void add_run(CLI::App& app, Action& action) {
  const auto options = std::make_shared<RunOptions>();
  CLI::App& command = *app.add_subcommand("run", "Simulate a population into a database, or resume doing so");
  command.add_option("config", options->config, "A config file, or a name from `pulsemill list`")->required();
  add_run_options(command, *options);
  when_chosen(command, action, [options] { return run(*options); });
}

void add_fit(CLI::App& app, Action& action) {
  const auto options = std::make_shared<FitOptions>();
  CLI::App& command = *app.add_subcommand("fit", "Fit a model to each row of a table of measurements");
  command.add_option("measurements", options->measurements, "A table with a row for each person or case")->required();
  command.add_option("--config", options->run.config, "What to fit: a config with a `fit` section; twin by default")
      ->type_name("CONFIG");
  add_run_options(command, options->run);
  command.add_option("--save-config", options->saved_config, "Also write one row's fitted model, as a config for run")
      ->type_name("FILE");
  when_chosen(command, action, [options] { return fit(*options); });
}

void add_info(CLI::App& app, Action& action) {
  const auto options = std::make_shared<InfoOptions>();
  CLI::App& command = *app.add_subcommand("info", "Show a database's progress, failures and provenance");
  command.add_option("file", options->file, "The database")->required();
  command.add_flag("--config", options->config_only, "Print only its resolved config, which `run` takes");
  when_chosen(command, action, [options] { return info(*options); });
}

void add_verify(CLI::App& app, Action& action) {
  const auto file = std::make_shared<std::string>();
  CLI::App& command = *app.add_subcommand("verify", "Read every finished row of a database against its checksum");
  command.add_option("file", *file, "The database")->required();
  when_chosen(command, action, [file] { return verify(*file); });
}

void add_merge(CLI::App& app, Action& action) {
  const auto options = std::make_shared<MergeOptions>();
  CLI::App& command = *app.add_subcommand("merge", "Join shards into one database, or compress one");
  command.add_option("files", options->inputs, "Databases of one config")->required();
  command.add_option("-o,--output", options->output, "The merged database")->required()->type_name("FILE");
  command.add_flag("--compress", options->compress, "Write a compressed archive, which every command reads");
  command.add_flag("--overwrite", options->overwrite, "Replace the output if it exists");
  command.add_flag("--require-complete", options->require_complete, "Fail, and write nothing, if a subject is missing");
  when_chosen(command, action, [options] { return merge(*options); });
}

}  // namespace

void add_run_commands(CLI::App& app, Action& action) {
  add_run(app, action);
  add_fit(app, action);
  add_info(app, action);
  add_verify(app, action);
  add_merge(app, action);
}

}  // namespace pulsemill::app
