#include <fcntl.h>
#include <fmt/format.h>

#include <filesystem>
#include <iostream>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/database/damage.hpp"
#include "app/database/open.hpp"
#include "app/run/earlier_release.hpp"
#include "app/summary/run_summary.hpp"
#include "base/files/descriptor.hpp"
#include "base/files/output.hpp"
#include "base/text/words.hpp"
#include "io/database/damage.hpp"

namespace pulsemill::app {
namespace {

/// Reads every finished row of a file against its checksum. Returns the exit status.
int verify_file(const std::filesystem::path& path) {
  if (is_database(path)) Descriptor(path, O_RDONLY).forget_cached_pages();
  const io::Reader file(path);
  const SubjectList finished = file.finished();
  if (!file.schema().has_checksums) {
    std::cout << path.string() << " has no checksums"
              << (is_of_version_0_1(file) ? ", as version 0.1 stored none" : " (row_checksum)")
              << ". It opens, but its " << count_text(finished.size(), "finished row") << " cannot be checked.\n";
    return exit_status::done;
  }
  const SubjectList damaged = [&] {
    Progress progress("Checking", finished.size());
    return check_rows(file, finished, progress);
  }();
  auto [misnumbered, mismarked] = io::find_pending_damage(file);
  if (!file.has_header_checksum()) mismarked = {};  // version 0.2 let a user mark rows as pending, to solve them again
  const SubjectList pending = file.subjects().without(finished), of_pending = misnumbered.with(mismarked);
  std::cout << fmt::format("{}: {} sound, {} damaged, {} pending.\n", path.string(),
                           count_text(finished.size() - damaged.size()), count_text(damaged.size() + of_pending.size()),
                           count_text(pending.size() - of_pending.size()));
  if (!damaged.empty()) std::cout << describe_damage(file, damaged) << ".\n";
  if (!of_pending.empty()) {
    std::cout << "The number or the status does not fit the row in pending subjects " << of_pending.brief(200)
              << ". Finishing the run mends them.\n";
  }
  return damaged.empty() && of_pending.empty() ? exit_status::done : exit_status::cannot_go_on;
}

/// Checks every file, whatever is wrong with another, and then that they are of one run. Returns the worst status.
int verify(const Paths& files) {
  if (files.size() == 1) return verify_file(files.front());
  int status = exit_status::done;
  bool do_all_open = true;
  for (const std::filesystem::path& path : files) {
    try {
      status = std::max(status, verify_file(path));
    } catch (const std::exception& error) {
      log_error(error_text(error));
      status = std::max(status, exit_status::of(error));
      do_all_open = false;
    }
  }
  if (!do_all_open) return status;
  const io::Shards database = open_database(files);
  std::cout << fmt::format("{} of one run, {}: {}.\n", count_text(files.size(), "file"),
                           status == exit_status::done ? "none of them damaged" : "not all sound",
                           describe_status(database));
  return status;
}

}  // namespace

void add_verify(CLI::App& app, Action& action) {
  const auto files = std::make_shared<Paths>();
  CLI::App& command = *app.add_subcommand("verify", "Check every finished subject of a database against its checksum");
  add_files(command, *files, "The database to check");
  add_example(command, "verify pwdb.h5");
  when_chosen(command, action, [files] { return verify(*files); });
}

}  // namespace pulsemill::app
