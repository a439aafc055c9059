#include <CLI/CLI.hpp>
#include <memory>

#include "app/cli/commands.hpp"
#include "app/commands/analyse.hpp"
#include "app/commands/export.hpp"
#include "app/commands/report.hpp"
#include "base/text/number.hpp"

namespace pulsemill::app {
namespace {

/// Unlike CLI::Range, this refuses NaN.
CLI::Validator within(Range range, bool or_zero = false) {
  return {[=](const std::string& text) {
            const std::optional<double> value = parse_number(text);
            const bool fits = value && (range.contains(*value) || (or_zero && *value == 0));
            return fits ? "" : "expected a number" + range.text() + (or_zero ? ", or 0" : "") + ", found " + text;
          },
          ""};
}

void add_export(CLI::App& app, Action& action) {
  const auto options = std::make_shared<ExportOptions>();
  CLI::App& command = *app.add_subcommand("export", "Write a database in the published PWDB's file formats");
  command.add_option("FILE", options->database, "The database")->required();
  command.add_option("--format", options->format, "Of the waves; the tables are always written as CSV")
      ->required()
      ->transform(CLI::IsMember({"csv", "wfdb", "mat"}, CLI::ignore_case));
  command.add_option("-o,--output", options->folder, "The folder to write")->required()->type_name("DIR");
  command.add_option("--subjects", options->subjects, "Only these, such as 1-78,462")->type_name("LIST");
  command.add_flag("--overwrite", options->overwrite, "Replace an export of other data in that folder");
  when_chosen(command, action, [options] { return export_database(*options); });
}

void add_analyse(CLI::App& app, Action& action) {
  const auto options = std::make_shared<AnalyseOptions>();
  CLI::App& command = *app.add_subcommand("analyse", "Find the points and indices of your own pressure or PPG wave");
  command.add_option("WAVE", options->wave, "A table with time_s, and pressure_mmhg or ppg; or a WFDB record")
      ->required();
  command.add_option("--column", options->hints.column, "The wave's column, by name or number")->type_name("NAME");
  command.add_option("--signal", options->hints.signal, "What the wave is, if its column's name does not say")
      ->transform(CLI::IsMember({"pressure", "ppg"}, CLI::ignore_case));
  command.add_option("--unit", options->hints.unit, "Of a pressure, if its column's name does not say")
      ->type_name("UNIT");
  command.add_option("--polarity", options->polarity, "Whether a PPG rises in systole (default: its shape decides)")
      ->transform(CLI::IsMember({"auto", "upright", "inverted"}, CLI::ignore_case));
  command.add_option("--rate", options->hints.rate, "Samples a second, in place of a column of times")
      ->type_name("HZ")
      ->check(within(Range::at_least(10)));
  command
      .add_option("--low-pass", options->analysis.low_pass,
                  "The filter's cutoff, or 0 for none (default: 16.75 if the wave is noisy)")
      ->type_name("HZ")
      ->check(within(Range::between(2, 200), true));
  command.add_option("--height", options->analysis.height, "Of the body, for the stiffness index (default: 1.75)")
      ->type_name("METRES")
      ->check(within(Range::between(0.1, 3)));
  command.add_flag("--json", options->json, "Print JSON, with each beat's values too");
  command.add_option("--plot", options->plot, "Draw the beats and the median beat, as .png, .svg or .pdf")
      ->type_name("FILE");
  add_overwrite(command, options->overwrite);
  when_chosen(command, action, [options] { return analyse_wave(*options); });
}

void add_report(CLI::App& app, Action& action) {
  const auto options = std::make_shared<ReportOptions>();
  CLI::App& command = *app.add_subcommand("report", "Draw a database as one self-contained HTML page");
  command.add_option("FILE", options->database, "The database")->required();
  command.add_option("-o,--output", options->output, "The page to write")->required()->type_name("REPORT.html");
  command.add_option("--tables", options->tables, "Also write each table as CSV in this folder")->type_name("DIR");
  command
      .add_option("--assess", options->assess,
                  "Assess central pressure on at most this many subjects, or 0 to leave that out (default: 300)")
      ->type_name("COUNT")
      ->check(within(Range::at_least(0)));
  add_overwrite(command, options->overwrite);
  when_chosen(command, action, [options] { return report(*options); });
}

}  // namespace

void add_result_commands(CLI::App& app, Action& action) {
  add_export(app, action);
  add_analyse(app, action);
  add_report(app, action);
}

}  // namespace pulsemill::app
