#include "app/database/open.hpp"

#include <optional>
#include <utility>

#include "app/console/log.hpp"
#include "app/database/provenance.hpp"
#include "base/files/output.hpp"
#include "base/text/words.hpp"

namespace pulsemill::app {

io::Shards open_shards(const Paths& files, const std::function<void(const io::Reader&)>& inspect) {
  std::optional<io::Attributes> first;
  bool has_warned = false;
  io::Shards shards(files, [&](const io::Reader& file) {
    if (!first) first = file.schema().attributes;
    const std::string change = change_of_build(file.schema().attributes, *first);
    if (!change.empty() && !std::exchange(has_warned, true)) {
      log_warning(file.path().string() + " was made with " + change + ", so its rows may differ from a single run's" +
                  how_builds_differ);
    }
    if (inspect) inspect(file);
  });
  if (!shards.unshared().empty()) {
    log_warning("the result keeps the variables that all inputs have, and so lacks " + some_of(shards.unshared(), 8));
  }
  return shards;
}

io::Shards open_database(const Paths& files, const std::function<void(const io::Reader&)>& inspect) {
  io::Shards shards = open_shards(files, inspect);
  const SubjectList absent = shards.identity().selection.without(shards.subjects());
  if (files.size() > 1 && !absent.empty()) {
    log_warning("these shards lack " + count_text(absent.size(), "subject") + " of their run: " + absent.brief());
  }
  return shards;
}

void refuse_to_replace_any(const Paths& files, const std::filesystem::path& output) {
  for (const std::filesystem::path& file : files) refuse_to_replace(file, output);
}

}  // namespace pulsemill::app
