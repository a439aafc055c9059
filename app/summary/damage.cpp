#include "app/summary/damage.hpp"

#include <fmt/format.h>

#include "app/console/progress.hpp"
#include "base/text/words.hpp"
#include "io/config/config.hpp"
#include "io/database/damage.hpp"

namespace pulsemill::app {

SubjectList check_rows(const io::Reader& file, const SubjectList& subjects, const std::function<void()>& meanwhile) {
  Progress progress("Checking", subjects.size());
  return io::find_damaged(file, subjects, [&](std::uint64_t rows) {
    progress.advance(rows);
    if (meanwhile) meanwhile();
  });
}

void require_sound(const io::Reader& file, const SubjectList& subjects, const std::string& consequence,
                   const std::function<void()>& meanwhile) {
  if (const SubjectList damaged = check_rows(file, subjects, meanwhile); !damaged.empty()) {
    throw std::runtime_error(describe_damage(file, damaged) + ". " + consequence);
  }
}

std::string describe_loss(const io::Reader& file) {
  const std::vector<std::string> lacking = io::schema_for(io::load_resolved(file.config())).names_not_in(file.schema());
  return fmt::format("{} lacks a variable that its checksums cover, as another tool has deleted or renamed it ({})",
                     file.path().string(), some_of(lacking, 8));
}

std::string describe_damage(const io::Reader& file, const SubjectList& damaged) {
  const bool is_one = damaged.size() == 1;
  return (file.has_lost_variables() ? describe_loss(file) + ". To use the file unchecked, delete row_checksum too. "
                                    : "") +
         fmt::format("{} of {} {}: subject{} {}. To solve {} again, {}", count_text(damaged.size(), "row"),
                     file.path().string(), is_one ? "differs from its checksum" : "differ from their checksums",
                     is_one ? "" : "s", damaged.brief(200), is_one ? "it" : "them",
                     file.compressed() ? "merge this file into a new one, and resume that with `pulsemill run`"
                                       : "repeat the `pulsemill run` that made the file");
}

}  // namespace pulsemill::app
