#include <CLI/CLI.hpp>
#include <memory>

#include "app/cli/commands.hpp"
#include "app/commands/check.hpp"
#include "app/commands/list.hpp"

namespace pulsemill::app {
namespace {

void add_check(CLI::App& app, Action& action) {
  const auto options = std::make_shared<CheckOptions>();
  CLI::App& command =
      *app.add_subcommand("check", "Validate a config, and show its settings, subjects, file size and run time");
  command.add_option("CONFIG", options->config, "A built-in name, a YAML file or an openBF file")->required();
  command.add_option("--set", options->overrides, "Change one key; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  when_chosen(command, action, [options] { return check(*options); });
}

void add_list(CLI::App& app, Action& action) {
  const auto name = std::make_shared<std::string>();
  CLI::App& command = *app.add_subcommand("list", "List the built-in configs, or print one");
  command.add_option("NAME", *name, "A config, a part (parts/...) or a table (tables/...csv) to print");
  when_chosen(command, action, [name] { return list(*name); });
}

}  // namespace

void add_config_commands(CLI::App& app, Action& action) {
  add_check(app, action);
  add_list(app, action);
}

}  // namespace pulsemill::app
