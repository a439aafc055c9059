#include "app/commands/verify.hpp"

#include <fcntl.h>
#include <spdlog/fmt/fmt.h>

#include <iostream>

#include "app/exit_status.hpp"
#include "app/progress.hpp"
#include "io/database/checksum.hpp"
#include "io/files/descriptor.hpp"
#include "io/files/output.hpp"

namespace pulsemill::app {

io::SubjectList check_rows(const io::Reader& file, const io::SubjectList& subjects) {
  Progress progress("Checking", subjects.size());
  return io::find_damaged(file, subjects, [&](std::uint64_t rows) { progress.advance(rows); });
}

std::string describe_damage(const io::Reader& file, const io::SubjectList& damaged) {
  const bool is_one = damaged.size() == 1;
  return fmt::format("{} of {} {}: subject{} {}. To solve {} again, {}", count_text(damaged.size(), "row"),
                     file.path().string(), is_one ? "differs from its checksum" : "differ from their checksums",
                     is_one ? "" : "s", damaged.brief(200), is_one ? "it" : "them",
                     file.compressed() ? "merge this file into a new one, and resume that with `pulsemill run`"
                                       : "repeat the `pulsemill run` that made the file");
}

int verify(const std::filesystem::path& path) {
  if (io::is_database(path)) io::Descriptor(path, O_RDONLY).forget_cached_pages();
  const io::Reader file(path);
  const io::SubjectList finished = file.finished();
  if (!file.schema().has_checksums) {
    std::cout << path.string() << " has no checksums, as version 0.1 stored none. It opens, but its "
              << count_text(finished.size(), "finished row") << " cannot be checked.\n";
    return exit_status::done;
  }
  const io::SubjectList damaged = check_rows(file, finished);
  std::cout << fmt::format("{}: {} sound, {} damaged, {} pending.\n", path.string(),
                           count_text(finished.size() - damaged.size()), count_text(damaged.size()),
                           count_text(file.rows() - finished.size()));
  if (damaged.empty()) return exit_status::done;
  std::cout << describe_damage(file, damaged) << ".\n";
  return exit_status::cannot_go_on;
}

}  // namespace pulsemill::app
