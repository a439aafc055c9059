#include "app/commands/verify.hpp"

#include <fcntl.h>
#include <spdlog/fmt/fmt.h>

#include <iostream>

#include "app/exit_status.hpp"
#include "app/summary/damage.hpp"
#include "app/wording.hpp"
#include "io/files/descriptor.hpp"
#include "io/files/output.hpp"

namespace pulsemill::app {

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
