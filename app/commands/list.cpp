#include <algorithm>
#include <iomanip>
#include <iostream>
#include <string>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "base/files/input.hpp"
#include "base/text/words.hpp"
#include "base/yaml/config_node.hpp"
#include "io/config/document.hpp"

namespace pulsemill::app {
namespace {

/// Prints the built-in configs, one on each line; or, given a name, the text of that config, part or table.
/// Returns the exit status.
int list(const std::string& name) {
  const std::vector<std::string> names = io::built_in_names();
  if (name.empty()) {
    std::size_t width = 0;
    for (const std::string& each : names) width = std::max(width, each.size());
    for (const std::string& each : names) {
      const std::string about =
          ConfigNode::parse(io::built_in_config(each).value_or(""), each)["description"].text_or("");
      std::cout << std::left << std::setw(static_cast<int>(width + 2)) << each << about.substr(0, about.find('\n'))
                << '\n';
    }
  } else if (const auto config = io::built_in_config(name)) {
    std::cout << *config;
  } else if (const auto file = built_in_files().find(name); file != built_in_files().end()) {
    std::cout << file->second;
  } else {
    throw InputError("there is no built-in config " + quote(name) + "; " + suggest(name, names));
  }
  return exit_status::done;
}

}  // namespace

void add_list(CLI::App& app, Action& action) {
  const auto name = std::make_shared<std::string>();
  CLI::App& command = *app.add_subcommand("list", "List the built-in configs, or print one");
  command.add_option("NAME", *name,
                     "The built-in config, part of a config (parts/NAME) or table (tables/NAME.csv)\nto print "
                     "(default: list the configs)");
  add_example(command, "list cohorts/hypertension");
  when_chosen(command, action, [name] { return list(*name); });
}

}  // namespace pulsemill::app
