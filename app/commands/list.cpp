#include "app/commands/list.hpp"

#include <algorithm>
#include <iomanip>
#include <iostream>

#include "app/exit_status.hpp"
#include "base/files/input.hpp"
#include "base/text/words.hpp"
#include "base/yaml/config_node.hpp"
#include "io/config/catalogue.hpp"

namespace pulsemill::app {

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

}  // namespace pulsemill::app
