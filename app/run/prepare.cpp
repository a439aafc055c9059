#include "app/run/prepare.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/database/copy.hpp"
#include "app/database/provenance.hpp"
#include "app/parallel/world.hpp"
#include "app/run/rewrite.hpp"
#include "base/files/descriptor.hpp"
#include "base/files/output.hpp"
#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "io/config/resolved.hpp"
#include "io/database/create.hpp"
#include "io/database/reader.hpp"

namespace pulsemill::app {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const std::string& problem) {
  throw InputError(problem + ". It is untouched: choose another output, or replace it with --overwrite");
}

io::Reader open_existing(const fs::path& path) {
  try {
    return io::Reader(path);
  } catch (const solver::InvalidInput& error) {
    refuse(error.what());
  }
}

void require_growth(const io::Reader& file, const io::Identity& wanted) {
  const std::string name = file.path().string();
  const io::Identity& found = file.identity();
  if (io::growing_size(wanted.config) < io::growing_size(found.config)) {
    refuse(name + " holds a larger sample: " + io::first_difference(found.config, wanted.config) +
           ". `pulsemill select` takes a part of it");
  }
  if (found.subjects != found.selection || wanted.subjects != wanted.selection) {
    refuse(fmt::format(
        "{} cannot grow, as a larger sample is divided into other shards. Run the new subjects into new files, "
        "with --subjects {}; every command reads old and new shards together",
        name, wanted.selection.without(found.selection).brief()));
  }
  if (!file.attribute(io::filter_name).empty()) refuse(name + " is a selection, so it cannot grow");
  if (const SubjectList lost = found.subjects.without(wanted.subjects); !lost.empty()) {
    refuse(name + " holds subjects " + lost.brief() + ", which --subjects now leaves out");
  }
  require_rewritable(file, "grown");
}

/// Returns whether the file holds a smaller sample, and so must grow.
bool require_same_run(const io::Reader& file, const io::Schema& schema, const io::Identity& wanted) {
  const std::string name = file.path().string();
  const io::Identity& found = file.identity();
  const std::string resized = io::with_size_of(wanted.config, found.config);
  if (!io::same_config(found.config, resized)) {
    const std::string older = io::without_further_indices(resized, found.config);
    refuse(name + " was made with another config: " +
           io::first_difference(found.config, io::same_config(found.config, older) ? resized : older));
  }
  const bool must_grow = resized != wanted.config;
  if (must_grow) {
    require_growth(file, wanted);
  } else if (found.subjects != wanted.subjects) {
    refuse(name + " is of another run: it holds subjects " + found.subjects.brief() +
           ", but --subjects and --shard now select " + wanted.subjects.brief());
  }
  std::vector<std::string> unknown = file.schema().names_not_in(schema);
  if (unknown.empty()) unknown = file.schema().names_unlike_in(schema);
  if (!unknown.empty()) {
    refuse(name + " was made by another version of pulsemill; this one cannot fill its " + some_of(unknown, 8));
  }
  if (file.schema().names() != schema.names()) throw std::runtime_error(name + " changed as the run began; try again");
  return must_grow;
}

std::vector<io::Status> resume(const fs::path& path, const io::Schema& schema, const io::Identity& identity,
                               const std::function<bool()>& may_go_on) {
  io::Reader file = open_existing(path);
  if (require_same_run(file, schema, identity)) {
    if (!grow_database(path, identity, may_go_on)) {
      throw SharedError("stopped while " + path.string() + " was growing; run the same command again to resume",
                        exit_status::stopped);
    }
    file = io::Reader(path);
  }
  if (std::ranges::count(file.status(), io::Status::pending) == 0) return file.status();
  require_resumable(file);
  if (const std::string change = change_of_build(file.schema().attributes, provenance()); !change.empty()) {
    log_warning(path.string() + " was begun with " + change + ", so its rows may differ from an unbroken run's" +
                how_builds_differ);
  }
  Descriptor(path, O_RDWR).reserve();
  return file.status();
}

}  // namespace

void require_resumable(const io::Reader& file) {
  if (!file.compressed()) return;
  throw InputError(file.path().string() + " is compressed, so it cannot be resumed; `pulsemill merge " +
                   file.path().string() + " -o NEW.h5` makes a copy that can");
}

void check_output(const fs::path& path, const io::Schema& schema, const io::Identity& identity) {
  require_file_name(path);
  if (holds_data(path)) require_same_run(open_existing(path), schema, identity);
}

std::vector<io::Status> prepare_database(const fs::path& path, io::Schema schema, const io::Identity& identity,
                                         bool overwrite, const std::function<bool()>& may_go_on) {
  remove_stale_stages(path);
  if (!overwrite && holds_data(path)) return resume(path, schema, identity, may_go_on);

  require_replaceable(path, overwrite);
  schema.attributes.merge(provenance());
  io::require_room(path, io::file_size(schema, identity.subjects.size()));
  StagedFile staged(path);
  io::create_database(staged.path(), schema, identity, io::Storage::plain);
  Descriptor(staged.path(), O_RDWR).reserve();
  staged.commit(/*durable=*/true);
  return std::vector(identity.subjects.size(), io::Status::pending);
}

}  // namespace pulsemill::app
