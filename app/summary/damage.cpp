#include "app/summary/damage.hpp"

#include <spdlog/fmt/fmt.h>

#include "app/progress.hpp"
#include "app/wording.hpp"
#include "io/database/checksum.hpp"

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

}  // namespace pulsemill::app
