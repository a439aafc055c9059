#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/database/chunks.hpp"
#include "io/database/schema.hpp"

namespace pulsemill::io {

/// Fills a compressed database that `create_database` made, from its first row to its last, and deflates on several
/// threads. The file's metadata change only in `checkpoint` and `close`, so a kill at any other time leaves the file as
/// it was at the last of those. Each function throws h5::Error.
class CompressedWriter {
 public:
  /// Gives a variable's band for these rows if it already exists, in chunks of this shape.
  using ReadyBand =
      std::function<std::optional<h5::Band>(const std::string& variable, Interval rows, const h5::Chunks& like)>;

  /// `rows_done` had been appended at the last checkpoint.
  CompressedWriter(std::filesystem::path path, const Schema& schema, std::uint64_t rows_done, std::size_t threads);

  /// The row to append next. At first this is before `rows_done`, as bands that were not full were not stored.
  [[nodiscard]] std::uint64_t next_row() const { return next_row_; }

  /// The block's first rows, one for each status.
  void append(const RowBlock& block, std::span<const Status> status, std::span<const Checksum> checksums,
              const ReadyBand& ready);

  void checkpoint();
  void close();

 private:
  struct Stream {
    std::string name;
    h5::RowDataset dataset;
    h5::Chunks chunks;
    std::uint64_t first_row;      // of the band that is being filled
    std::vector<std::byte> rows;  // of that band, so far
  };

  void open();
  [[nodiscard]] Stream open_stream(const std::string& name) const;

  std::filesystem::path path_;
  std::size_t threads_;
  h5::Id file_;
  std::vector<Stream> streams_;  // the schema's variables, the status and the checksums
  std::uint64_t next_row_;
};

}  // namespace pulsemill::io
