#include "app/run/read_back.hpp"

#include <fcntl.h>

#include <optional>

#include "app/console/log.hpp"
#include "app/database/damage.hpp"
#include "app/process/process.hpp"
#include "app/run/prepare.hpp"
#include "base/files/descriptor.hpp"
#include "base/text/words.hpp"
#include "base/threads.hpp"
#include "io/database/damage.hpp"

namespace pulsemill::app {
namespace {

/// Collective. The subjects whose rows, or whose status, the file has lost, on rank 0. Nothing if the run is stopped.
std::optional<SubjectList> read_back(const World& world, const RunTask& task, const RunResult& result) {
  std::string verdict;
  bool is_stopped = false;
  collectively(world, [&] { Descriptor(task.path, O_RDONLY).forget_cached_pages(); });
  collectively(world, [&] {
    const io::Reader file(task.path);
    const bool is_shared = file.schema().has_checksums;
    if (!is_shared && !world.is_master()) return;
    const SubjectList mine = is_shared ? file.subjects().shard(world.rank + 1, world.size) : result.subjects;
    const SubjectList finished = mine.within(file.finished());

    std::optional<Progress> progress;
    if (world.is_master()) progress.emplace("Checking", finished.size());
    const auto after = [&](std::uint64_t rows) {
      world.heartbeat.poll();
      if (progress) progress->advance(rows);
      if (stop_signalled() || Clock::now() >= task.deadline) throw Interrupted{};
    };
    const auto remembered = [&](Interval rows) {
      return std::vector(result.checksums.begin() + rows.first, result.checksums.begin() + rows.end());
    };
    try {
      const SubjectList damaged =
          io::find_damaged(file, finished, is_shared ? io::stored_checksums(file) : remembered, 1, after);
      verdict = damaged.with((is_shared ? mine : file.subjects()).without(file.finished())).text();
    } catch (const Interrupted&) {
      is_stopped = true;
    }
  });
  if (first_rank_where(world, is_stopped)) return std::nullopt;
  SubjectList lost;
  for (const std::string& text : gather(world, verdict)) {
    if (!text.empty()) lost = lost.with(SubjectList::parse(text));
  }
  return lost;
}

/// Returns the status of every row, as it then is.
std::vector<io::Status> mark_pending(const RunTask& task, const SubjectList& subjects) {
  require_resumable(io::Reader(task.path));
  io::Writer writer(task.path, task.schema);
  for (const Interval range : subjects.ranges()) {
    const std::uint64_t row = task.subjects.row_of(range.first).value_or(task.subjects.size());
    writer.write_status(row, std::vector(range.count, io::Status::pending), std::vector<io::Checksum>(range.count));
    writer.write_numbers(row, range);
  }
  writer.sync();
  writer.close();
  return io::Reader(task.path).status();
}

std::string likely_cause(const RunTask& task) {
  const io::Reader file(task.path);
  return file.has_lost_variables() ? describe_loss(file)
                                   : "The likely cause is a file system that loses writes when several machines cache "
                                     "one file: there, give each machine a --shard and merge them";
}

ReadBack repair(const World& alone, const RunTask& task, const RunResult& result, const SubjectList& lost) {
  log_warning(count_text(lost.size(), "row") + " of " + task.path.string() +
              " did not read back as written (subjects " + lost.brief() +
              "), and will be solved again by one writer. " + likely_cause(task));
  const ReadBack read{.repaired = fill_database(alone, task, mark_pending(task, lost)).subjects.size()};
  const std::optional<SubjectList> still = read.repaired < lost.size() ? std::nullopt : read_back(alone, task, result);
  if (!still) return {true, read.repaired};
  if (still->empty()) return read;
  mark_pending(task, *still);
  throw std::runtime_error("subjects " + still->brief() + " of " + task.path.string() +
                           " do not read back as written even from one writer, and are pending again; the disk or the "
                           "file system is failing, so use another");
}

}  // namespace

ReadBack verify_written_rows(const World& world, const RunTask& task, const RunResult& result) {
  const std::optional<SubjectList> lost = read_back(world, task, result);
  ReadBack read{.is_stopped = !lost};
  collectively(world, [&] {
    if (lost && !lost->empty()) read = repair(world.alone(), task, result, *lost);
  });
  return read;
}

}  // namespace pulsemill::app
