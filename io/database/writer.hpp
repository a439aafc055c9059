#pragma once

#include <mpi.h>

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>

#include "base/subject_list.hpp"
#include "io/database/schema.hpp"

namespace pulsemill::io {

/// Fills the rows of an uncompressed database that `create_database` made with this schema. Only opening and closing
/// are collective. A failure is a std::runtime_error that names the file.
///
/// For a kill or a lost machine to do no harm: write the rows, `sync`, and only then write their status.
class Writer {
 public:
  /// For this process alone, which needs no MPI. A write is never held back in a buffer.
  Writer(const std::filesystem::path& path, const Schema& schema);

  /// Collective. Through MPI-IO.
  Writer(const std::filesystem::path& path, const Schema& schema, MPI_Comm comm);
  ~Writer();

  /// Whether the file has a place for them.
  [[nodiscard]] bool stores_checksums() const;

  /// The first `rows.count` rows of the block go to `rows`.
  void write(const RowBlock& block, Interval rows);

  /// The checksums, if the file stores them, and then the status.
  void write_status(std::uint64_t first_row, std::span<const Status> status, std::span<const Checksum> checksums);

  /// Mends the coordinate `subject` of consecutive subjects, from this row on.
  void write_numbers(std::uint64_t first_row, Interval subjects);

  /// Returns when the writes so far are on the disk. Calls neither MPI nor HDF5, so any thread may wait here.
  void sync() const;

  /// Collective.
  void close();

 private:
  struct Handles;
  std::unique_ptr<Handles> handles_;
};

}  // namespace pulsemill::io
