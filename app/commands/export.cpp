#include <cstdint>
#include <iostream>
#include <optional>
#include <string>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/console/progress.hpp"
#include "app/process/process.hpp"
#include "app/summary/damage.hpp"
#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "io/export/formats.hpp"
#include "io/export/staged_folder.hpp"

namespace pulsemill::app {
namespace {

struct ExportOptions {
  std::string database;
  std::string format;  ///< csv, wfdb or mat
  std::string folder;
  std::string subjects;  ///< empty for all that the database has
  bool overwrite = false;
};

SubjectList wanted_subjects(const io::Reader& reader, const ExportOptions& options) {
  if (options.subjects.empty()) return reader.subjects();
  SubjectList wanted = SubjectList::parse(options.subjects);
  if (const SubjectList absent = wanted.without(reader.subjects()); !absent.empty()) {
    throw InputError("--subjects: " + options.database + " does not hold " + absent.brief() + "; it holds " +
                     reader.subjects().brief());
  }
  return wanted;
}

/// Writes the subjects that are done in the published file set, and returns the exit status.
int export_database(const ExportOptions& options) {
  namespace exporting = io::exporting;
  const io::Reader reader(options.database);
  const SubjectList wanted = wanted_subjects(reader, options);
  const SubjectList done = wanted.within(reader.subjects_with(io::Status::done)), omitted = wanted.without(done);
  if (done.empty()) {
    throw InputError(options.database + ": nothing to export, as each of the subjects " + wanted.brief() +
                     " is pending or failed; see `pulsemill info`");
  }

  require_sound(reader, done, "Nothing was exported; --subjects can take the others");

  std::optional<Progress> progress;
  const exporting::Source source(reader, done, [&](std::uint64_t count) { progress->advance(count); });
  if (options.format == "wfdb" && source.all.channels.empty()) {
    throw InputError(options.database + " holds indices but no waves for WFDB records; use --format csv or mat");
  }
  exporting::StagedFolder folder(options.folder);
  const std::size_t waves = options.format == "mat" ? exporting::mat_waves(source) : source.all.channels.size();
  progress.emplace("Exporting", done.size() * (1 + waves));
  if (options.format == "csv") exporting::write_csv(source, folder.path());
  if (options.format == "wfdb") exporting::write_wfdb(source, folder.path());
  if (options.format == "mat") exporting::write_mat(source, folder.path());
  exporting::write_tables(source, folder.path());
  if (!omitted.empty()) exporting::write_omitted(reader, omitted, folder.path());
  catch_stop_signals();  // the moves take a moment, and half of them would leave a mixture of two exports
  folder.commit(options.overwrite);
  const double seconds = progress->seconds();
  progress.reset();

  std::cout << "Exported " << count_text(done.size(), "subject") << " to " << options.folder << " in "
            << duration_text(seconds) << ".\n";
  if (omitted.empty()) return exit_status::done;
  log_warning("left out " + count_text(omitted.size(), "pending or failed subject") + " (" + omitted.brief() +
              "); pulsemill_omitted.csv says why. Match rows by subject number, not by position.");
  return exit_status::some_failed;
}

}  // namespace

void add_export(CLI::App& app, Action& action) {
  const auto options = std::make_shared<ExportOptions>();
  CLI::App& command =
      *app.add_subcommand("export", "Write a database in the file formats of the Pulse Wave Database (PWDB)");
  command.add_option("FILE", options->database, "The database to export")->required();
  command.add_option("--format", options->format, "The file format of the waves; the tables are always written as CSV")
      ->required()
      ->transform(CLI::IsMember({"csv", "wfdb", "mat"}, CLI::ignore_case));
  command.add_option("-o,--output", options->folder, "The folder to write")->required()->type_name("DIR");
  command
      .add_option("--subjects", options->subjects, "Only these subjects, such as 1-78,462 (default: all that are done)")
      ->type_name("LIST");
  command.add_flag("--overwrite", options->overwrite, "Replace an export of other data in that folder");
  add_example(command, "export pwdb.h5 --format csv -o exported --subjects 1-78");
  when_chosen(command, action, [options] { return export_database(*options); });
}

}  // namespace pulsemill::app
