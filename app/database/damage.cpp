#include "app/database/damage.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/indices/arrival.hpp"
#include "base/platform/platform.hpp"
#include "base/text/words.hpp"
#include "io/config/config.hpp"
#include "io/database/damage.hpp"

namespace pulsemill::app {

SubjectList check_rows(const io::Reader& file, const SubjectList& subjects, Progress& progress,
                       const std::function<void()>& meanwhile) {
  return io::find_damaged(file, subjects, io::stored_checksums(file), usable_cores(), [&](std::uint64_t rows) {
    progress.advance(rows);
    if (meanwhile) meanwhile();
  });
}

std::vector<std::string> check_rows(const io::Shards& database, const SubjectList& subjects,
                                    const std::function<void()>& meanwhile) {
  Progress progress("Checking", subjects.size());
  std::vector<std::string> found;
  for (std::size_t i = 0; i < database.files().size(); ++i) {
    const SubjectList own = subjects.within(database.files()[i].taken);
    if (own.empty()) continue;
    const io::Reader& file = database.open(i);
    const SubjectList damaged = check_rows(file, own, progress, meanwhile);
    if (!damaged.empty()) found.push_back(describe_damage(file, damaged));
  }
  return found;
}

void require_sound(const io::Shards& database, const SubjectList& subjects, const std::string& consequence,
                   const std::function<void()>& meanwhile) {
  const std::vector<std::string> damage = check_rows(database, subjects, meanwhile);
  if (!damage.empty()) throw std::runtime_error(join(damage, ". ") + ". " + consequence);
}

std::string describe_loss(const io::Reader& file) {
  std::vector<std::string> lacking = io::schema_for(io::load_resolved(file.config())).names_not_in(file.schema());
  const auto& newer = analysis::arrival_names();  // a file of version 0.2 never had them
  if (std::ranges::none_of(newer, [&](const std::string& name) { return file.has(name); })) {
    std::erase_if(lacking, [&](const std::string& name) { return newer.contains(name); });
  }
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
