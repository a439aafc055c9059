#include "app/commands/export.hpp"

#include <cstdint>
#include <iostream>
#include <optional>

#include "app/exit_status.hpp"
#include "app/log.hpp"
#include "app/parallel/stop_signal.hpp"
#include "app/progress.hpp"
#include "app/summary/damage.hpp"
#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "io/export/formats.hpp"
#include "io/export/staged_folder.hpp"

namespace pulsemill::app {
namespace {

SubjectList wanted_subjects(const io::Reader& reader, const ExportOptions& options) {
  if (options.subjects.empty()) return reader.subjects();
  SubjectList wanted = SubjectList::parse(options.subjects);
  if (const SubjectList absent = wanted.without(reader.subjects()); !absent.empty()) {
    throw InputError("--subjects: " + options.database + " does not hold " + absent.brief() + "; it holds " +
                     reader.subjects().brief());
  }
  return wanted;
}

}  // namespace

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

}  // namespace pulsemill::app
