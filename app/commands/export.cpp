#include <cstdint>
#include <iostream>
#include <map>
#include <optional>
#include <string>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/console/progress.hpp"
#include "app/database/damage.hpp"
#include "app/database/open.hpp"
#include "app/process/process.hpp"
#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "io/export/formats.hpp"
#include "io/export/staged_folder.hpp"

namespace pulsemill::app {
namespace {

namespace exporting = io::exporting;

struct ExportFormat {
  void (*write)(const exporting::Source&, const std::filesystem::path&);
  std::size_t (*waves)(const exporting::Source&);  ///< that it writes for each subject
  bool is_published = true;                        ///< so that the PWDB's tables go with it
};

std::size_t count_channels(const exporting::Source& source) { return source.all.channels.size(); }
std::size_t no_waves(const exporting::Source&) { return 0; }

const std::map<std::string, ExportFormat> export_formats{{"csv", {exporting::write_csv, count_channels}},
                                                         {"wfdb", {exporting::write_wfdb, count_channels}},
                                                         {"mat", {exporting::write_mat, exporting::mat_waves}},
                                                         {"table", {exporting::write_subject_table, no_waves, false}},
                                                         {"vtk", {exporting::write_vtk, no_waves, false}}};

struct ExportOptions {
  Paths files;
  std::string format;  ///< a key of `export_formats`
  std::string folder;
  std::string subjects;  ///< empty for all that the database has
  bool overwrite = false;
};

SubjectList wanted_subjects(const io::Shards& reader, const ExportOptions& options) {
  if (options.subjects.empty()) return reader.subjects();
  SubjectList wanted = SubjectList::parse(options.subjects);
  if (const SubjectList absent = wanted.without(reader.subjects()); !absent.empty()) {
    throw InputError("--subjects: " + reader.name() + " does not hold " + absent.brief() + "; it holds " +
                     reader.subjects().brief());
  }
  return wanted;
}

/// Writes the subjects that are done, and returns the exit status.
int export_database(const ExportOptions& options) {
  const io::Shards reader = open_database(options.files);
  const SubjectList wanted = wanted_subjects(reader, options);
  const SubjectList done = wanted.within(reader.subjects_with(io::Status::done)), omitted = wanted.without(done);
  if (done.empty()) {
    throw InputError(reader.name() + ": nothing to export, as each of the subjects " + wanted.brief() +
                     " is pending or failed; see `pulsemill info`");
  }

  require_sound(reader, done, "Nothing was exported; --subjects can take the others");

  std::optional<Progress> progress;
  const exporting::Source source(reader, done, [&](std::uint64_t count) { progress->advance(count); });
  if (options.format == "wfdb" && source.all.channels.empty()) {
    throw InputError(reader.name() + " holds indices but no waves for WFDB records; use --format csv, mat or table");
  }
  if (options.format == "vtk") {
    constexpr std::uint64_t most_unasked = 100;  // each takes megabytes
    exporting::require_positions(source);
    if (options.subjects.empty() && done.size() > most_unasked) {
      throw InputError(reader.name() + " has " + count_text(done.size(), "subject") +
                       "; choose those to draw with --subjects");
    }
  }
  const ExportFormat& format = export_formats.at(options.format);
  if (format.is_published && source.config.plan.chosen) {
    log_warning("the database has only the indices of its output.indices, so the PWDB's other columns are NaN");
  }
  exporting::StagedFolder folder(options.folder);
  progress.emplace("Exporting", done.size() * (1 + format.waves(source)));
  format.write(source, folder.path());
  if (format.is_published) exporting::write_tables(source, folder.path());
  const std::string reasons = format.is_published       ? "pulsemill_omitted.csv"
                              : options.format == "vtk" ? "vtk_omitted.csv"
                                                        : "subjects_omitted.csv";
  if (!omitted.empty()) exporting::write_omitted(reader, omitted, folder.path() / reasons);
  catch_stop_signals();  // the moves take a moment, and half of them would leave a mixture of two exports
  folder.commit(options.overwrite);
  const double seconds = progress->seconds();
  progress.reset();

  std::cout << "Exported " << count_text(done.size(), "subject") << " to " << options.folder << " in "
            << duration_text(seconds) << ".\n";
  if (omitted.empty()) return exit_status::done;
  log_warning("left out " + count_text(omitted.size(), "pending or failed subject") + " (" + omitted.brief() + "); " +
              reasons + " says why. Match rows by subject number, not by position.");
  return exit_status::some_failed;
}

}  // namespace

void add_export(CLI::App& app, Action& action) {
  const auto options = std::make_shared<ExportOptions>();
  CLI::App& command = *app.add_subcommand(
      "export", "Write a database as one table, in the formats of the Pulse Wave Database (PWDB), or for ParaView");
  add_files(command, options->files, "The database to export");
  command
      .add_option("--format", options->format,
                  "The PWDB's files with the waves as csv, wfdb or mat; a table with a\nrow of inputs and indices for "
                  "each subject; or vtk, the network in\nspace through one beat")
      ->required()
      ->transform(CLI::IsMember(export_formats, CLI::ignore_case));
  command.add_option("-o,--output", options->folder, "The folder to write")->required()->type_name("DIR");
  command
      .add_option("--subjects", options->subjects, "Only these subjects, such as 1-78,462 (default: all that are done)")
      ->type_name("LIST");
  command.add_flag("--overwrite", options->overwrite, "Replace an export of other data in that folder");
  add_example(command, "export pwdb.h5 --format csv -o exported --subjects 1-78");
  when_chosen(command, action, [options] { return export_database(*options); });
}

}  // namespace pulsemill::app
