#include "app/run/proof.hpp"

#include <fcntl.h>

#include <optional>

#include "app/log.hpp"
#include "app/parallel/stop_signal.hpp"
#include "app/run/prepare.hpp"
#include "app/summary/damage.hpp"
#include "base/files/descriptor.hpp"
#include "base/text/words.hpp"
#include "io/database/checksum.hpp"

namespace pulsemill::app {
namespace {

struct ReadingStopped {};

/// Collective. The subjects whose rows, or whose status, the file has lost, on rank 0. Nothing if the run is stopped.
std::optional<SubjectList> read_back(const World& world, const Filling& filling, const Filled& filled) {
  const std::string stopped = "stopped";
  std::string verdict;
  together(world, [&] { Descriptor(filling.path, O_RDONLY).forget_cached_pages(); });
  together(world, [&] {
    const io::Reader file(filling.path);
    const bool is_shared = file.schema().has_checksums;
    if (!is_shared && !world.is_master()) return;
    const SubjectList mine = is_shared ? file.subjects().shard(world.rank + 1, world.size) : filled.subjects;
    const SubjectList finished = mine.within(file.finished());

    std::optional<Progress> progress;
    if (world.is_master()) progress.emplace("Checking", finished.size());
    const auto after = [&](std::uint64_t rows) {
      world.contact.keep();
      if (progress) progress->advance(rows);
      if (stop_signalled() || Clock::now() >= filling.deadline) throw ReadingStopped{};
    };
    const auto remembered = [&](Interval rows) {
      return std::vector(filled.checksums.begin() + rows.first, filled.checksums.begin() + rows.end());
    };
    try {
      const SubjectList damaged =
          is_shared ? io::find_damaged(file, finished, after) : io::find_damaged(file, finished, remembered, after);
      verdict = damaged.with((is_shared ? mine : file.subjects()).without(file.finished())).text();
    } catch (const ReadingStopped&) {
      verdict = stopped;
    }
  });
  SubjectList lost;
  for (const std::string& text : gather(world, verdict)) {
    if (text == stopped) return std::nullopt;
    if (!text.empty()) lost = lost.with(SubjectList::parse(text));
  }
  return lost;
}

/// Returns the status of every row, as it then is.
std::vector<io::Status> mark_pending(const Filling& filling, const SubjectList& subjects) {
  require_resumable(io::Reader(filling.path));
  io::Writer writer(filling.path, filling.schema);
  for (const Interval range : subjects.ranges()) {
    const std::uint64_t row = filling.subjects.row_of(range.first).value_or(filling.subjects.size());
    writer.write_status(row, std::vector(range.count, io::Status::pending), std::vector<io::Checksum>(range.count));
    writer.write_numbers(row, range);
  }
  writer.sync();
  writer.close();
  return io::Reader(filling.path).status();
}

std::string likely_cause(const Filling& filling) {
  const io::Reader file(filling.path);
  return file.has_lost_variables() ? describe_loss(file)
                                   : "The likely cause is a file system that loses writes when several machines cache "
                                     "one file: there, give each machine a --shard and merge them";
}

Proof repair(const World& alone, const Filling& filling, const Filled& filled, const SubjectList& lost) {
  log_warning(count_text(lost.size(), "row") + " of " + filling.path.string() +
              " did not read back as written (subjects " + lost.brief() +
              "), and will be solved again by one writer. " + likely_cause(filling));
  const Proof proof{.repaired = fill_database(alone, filling, mark_pending(filling, lost)).subjects.size()};
  const std::optional<SubjectList> still =
      proof.repaired < lost.size() ? std::nullopt : read_back(alone, filling, filled);
  if (!still) return {true, proof.repaired};
  if (still->empty()) return proof;
  mark_pending(filling, *still);
  throw std::runtime_error("subjects " + still->brief() + " of " + filling.path.string() +
                           " do not read back as written even from one writer, and are pending again; the disk or the "
                           "file system is failing, so use another");
}

}  // namespace

Proof prove_database(const World& world, const Filling& filling, const Filled& filled) {
  const std::optional<SubjectList> lost = read_back(world, filling, filled);
  Proof proof{.is_stopped = !lost};
  together(world, [&] {
    if (lost && !lost->empty()) proof = repair(world.alone(), filling, filled, *lost);
  });
  return proof;
}

}  // namespace pulsemill::app
