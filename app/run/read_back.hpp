#pragma once

#include "app/run/fill.hpp"

namespace pulsemill::app {

/// What became of reading a finished database back.
struct ReadBack {
  bool is_stopped = false;     ///< on request, before every row was known to be right
  std::uint64_t repaired = 0;  ///< rows that were solved again
};

/// Collective. The ranks read every row back afresh, and compare it with its checksum. Rank 0 then solves those that
/// differ again, as the only writer, and reads the file once more. Throws if rows are still wrong; they are then
/// pending.
///
/// A file of version 0.1 stores no checksums, so only the rows in `result` are compared, with those in memory.
/// The result counts on rank 0 alone.
ReadBack verify_written_rows(const World& world, const RunTask& task, const RunResult& result);

}  // namespace pulsemill::app
