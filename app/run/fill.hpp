#pragma once

#include <filesystem>
#include <vector>

#include "app/run/master.hpp"
#include "app/run/worker.hpp"

namespace pulsemill::app {

/// A database, and how to solve its rows. What it refers to must outlive it.
struct RunTask {
  const std::filesystem::path& path;
  const io::Schema& schema;
  const SubjectList& subjects;
  Simulate simulate;
  Clock::time_point deadline = Clock::time_point::max();
};

/// What a run has stored.
struct RunResult {
  SubjectList subjects;
  std::vector<io::Checksum> checksums;  ///< by row, if the file has no place for them
};

/// Collective. Solves the pending rows of a database with a master and workers, until all are stored or the run is
/// stopped. `status` and the result count on rank 0 alone. With several ranks, an error on the way is printed, and ends
/// them all.
RunResult fill_database(const World& world, const RunTask& task, const std::vector<io::Status>& status);

}  // namespace pulsemill::app
