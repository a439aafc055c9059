#include <CLI/CLI.hpp>
#include <csignal>
#include <exception>
#include <iostream>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/manual_page.hpp"
#include "app/parallel/environment.hpp"
#include "base/files/input.hpp"
#include "base/text/messages.hpp"
#include "base/text/words.hpp"

namespace pulsemill::app {
namespace {

/// Newer versions of CLI11 would fill the examples as if they were prose.
void keep_footers_as_written(auto& formatter) {
  if constexpr (requires { formatter.enable_footer_formatting(false); }) formatter.enable_footer_formatting(false);
}

int run_command_line(int argc, char** argv) {
  CLI::App app("Simulates arterial pulse waves in virtual populations.", "pulsemill");
  app.set_version_flag("--version", "pulsemill " PULSEMILL_VERSION);
  app.require_subcommand(0, 1);
  keep_footers_as_written(*app.get_formatter());

  Action action;
  for (const auto add :
       {add_run, add_fit, add_calibrate, add_info, add_verify, add_merge, add_select, add_check, add_list, add_import,
        add_export, add_analyse, add_report, add_sensitivity, add_central, add_assess}) {
    add(app, action);
  }
  for (const auto& [flag, text] : {std::pair<const char*, decltype(&manual_page)>{"--manual-page", manual_page},
                                   {"--bash-completion", bash_completion}}) {
    const auto print = [&app, make = text] {
      std::cout << make(app);
      return exit_status::done;
    };
    app.add_flag_callback(flag, [&action, print] { action = print; })->group("");  // hidden: the build uses them
  }
  // Last, or every command would inherit it.
  app.footer(
      "A config is a YAML description of a population of virtual subjects. A database is the HDF5 (netCDF-4)\n"
      "file of their waves and indices. Each command has its own --help.\n\n"
      "Exit status: 0 done, 1 system error (disk, permissions, MPI), 2 bad input, 3 some subjects failed,\n"
      "75 stopped early (run the same command again to resume).\n\n"
      "Example, which simulates the 4,374 subjects of the Pulse Wave Database (PWDB):\n"
      "  pulsemill run pwdb -o pwdb.h5");

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    const auto chosen = app.get_subcommands();
    if (chosen.empty() && argv[1][0] != '-') {
      std::vector<std::string> names;
      for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
      throw InputError("there is no command " + quote(argv[1]) + "; " + suggest(argv[1], names));
    }
    const std::string command = chosen.empty() ? "" : chosen.front()->get_name() + " ";
    throw InputError(error.what() + ("; see `pulsemill " + command + "--help`"));
  }
  if (!action) {
    std::cerr << app.help();
    return exit_status::bad_input;
  }
  settle_environment();
  const Inputs inputs;
  const int status = action();
  if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
  return status;
}

}  // namespace
}  // namespace pulsemill::app

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // past `ulimit -f`, a write then fails with a reason
  try {
    return pulsemill::app::run_command_line(argc, argv);
  } catch (const std::exception& error) {
    pulsemill::app::log_error(pulsemill::app::error_text(error));
    return pulsemill::app::exit_status::of(error);
  }
}
