#include <fcntl.h>
#include <fmt/format.h>

#include <filesystem>
#include <iostream>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/run/earlier_release.hpp"
#include "app/summary/damage.hpp"
#include "base/files/descriptor.hpp"
#include "base/files/output.hpp"
#include "base/text/words.hpp"
#include "io/database/damage.hpp"

namespace pulsemill::app {
namespace {

/// Reads every finished row of a database against its checksum. Returns the exit status.
int verify(const std::filesystem::path& path) {
  if (is_database(path)) Descriptor(path, O_RDONLY).forget_cached_pages();
  const io::Reader file(path);
  const SubjectList finished = file.finished();
  if (!file.schema().has_checksums) {
    std::cout << path.string() << " has no checksums"
              << (is_of_version_0_1(file) ? ", as version 0.1 stored none" : " (row_checksum)")
              << ". It opens, but its " << count_text(finished.size(), "finished row") << " cannot be checked.\n";
    return exit_status::done;
  }
  const SubjectList damaged = check_rows(file, finished);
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

}  // namespace

void add_verify(CLI::App& app, Action& action) {
  const auto file = std::make_shared<std::string>();
  CLI::App& command = *app.add_subcommand("verify", "Check every finished subject of a database against its checksum");
  command.add_option("file", *file, "The database to check")->required();
  add_example(command, "verify pwdb.h5");
  when_chosen(command, action, [file] { return verify(*file); });
}

}  // namespace pulsemill::app
