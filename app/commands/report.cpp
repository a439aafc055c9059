#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>
#include <string>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/database/damage.hpp"
#include "app/database/open.hpp"
#include "app/process/process.hpp"
#include "app/process/python.hpp"
#include "base/files/output.hpp"
#include "base/platform/platform.hpp"
#include "base/text/messages.hpp"
#include "io/config/config.hpp"
#include "io/config/network_outline.hpp"

namespace pulsemill::app {
namespace {

struct ReportOptions {
  Paths files;
  std::string output;
  std::string tables;  ///< a folder for the tables as CSV; empty for none
  int assess = 300;    ///< the most subjects on which to assess central pressure
  bool overwrite = false;
};

/// Has the Python package draw the report, and writes its files. Returns the exit status.
int report(const ReportOptions& options) {
  const std::filesystem::path folder = options.tables;
  const auto require_writable = [&](const std::filesystem::path& output) {
    refuse_to_replace_any(options.files, output);
    require_replaceable(output, options.overwrite);
  };
  const io::Shards database = open_database(options.files);  // refuses what is not one
  require_writable(options.output);
  if (std::filesystem::exists(folder) && !std::filesystem::is_directory(folder)) {
    throw InputError("--tables: " + options.tables + " is a file; expected a folder");
  }

  require_sound(database, database.finished(), "No report was made");

  std::vector<std::string> arguments{own_program().string(), std::to_string(options.assess)};
  arguments.insert(arguments.end(), options.files.begin(), options.files.end());
  const PythonResult drawing = run_python({"report.command", "the report"}, arguments,
                                          io::network_outline(io::load_resolved(database.config())));
  if (drawing.status != exit_status::done) return drawing.status;
  const nlohmann::json files = nlohmann::json::parse(drawing.output);
  std::map<std::filesystem::path, std::string> outputs{{options.output, files.at("page")}};
  if (!folder.empty()) {
    make_folder(folder);
    for (const auto& [name, text] : files.at("tables").items()) {
      const std::filesystem::path table = folder / (name + ".csv");
      const auto is_table = [&](const std::filesystem::path& other) { return is_same_name(table, other); };
      if (std::ranges::any_of(options.files, is_table) || is_table(options.output)) {
        throw InputError("the table " + table.string() + " would replace the database or the page");
      }
      require_writable(table);
      outputs[table] = text;
    }
  }
  for (const auto& [output, text] : outputs) write_output(output, text, options.overwrite);
  log_info("Wrote " + options.output +
           (folder.empty() ? "." : fmt::format(", and {} tables in {}.", outputs.size() - 1, options.tables)));
  return exit_status::done;
}

}  // namespace

void add_report(CLI::App& app, Action& action) {
  const auto options = std::make_shared<ReportOptions>();
  CLI::App& command =
      *app.add_subcommand("report", "Summarise a database in plots and tables, as one self-contained HTML page");
  add_files(command, options->files, "The database to summarise");
  command.add_option("-o,--output", options->output, "The page to write")->required()->type_name("REPORT.html");
  command.add_option("--tables", options->tables, "Also write each table as CSV in this folder")->type_name("DIR");
  command
      .add_option("--assess", options->assess,
                  "Assess the central-pressure methods on at most this many subjects,\nor 0 to leave that section out "
                  "(default: 300)")
      ->type_name("COUNT")
      ->check(CLI::Range(0, INT_MAX).description(""));
  add_overwrite(command, options->overwrite);
  add_example(command, "report pwdb.h5 -o report.html");
  when_chosen(command, action, [options] { return report(*options); });
}

}  // namespace pulsemill::app
