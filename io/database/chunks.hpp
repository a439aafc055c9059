#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "io/database/hdf5.hpp"

namespace pulsemill::io::h5 {

inline constexpr int deflate_level = 1;  ///< higher levels gain little on waves

/// The shape of a compressed variable's chunks. Where that leaves them a fair size, every `shard_rows` rows end with a
/// chunk, so that a merge can copy the chunks of its shards as they are.
std::vector<hsize_t> chunk_shape(std::vector<hsize_t> shape, std::size_t value_bytes, std::uint64_t shard_rows);

/// The compressed chunks that hold some consecutive rows: one, or several if a single row is larger than a chunk.
using Band = std::vector<std::vector<std::byte>>;

/// The chunks of a dataset with the shuffle and deflate filters. HDF5 would apply those on one thread, so they are
/// applied here. Each function throws h5::Error.
class Chunks {
 public:
  /// Nothing for a dataset that is stored in any other way. The dataset must outlive the result.
  static std::optional<Chunks> of(const RowDataset& dataset);

  /// Of a band. The last one is padded to as many.
  [[nodiscard]] std::uint64_t rows() const { return shape_.front(); }
  [[nodiscard]] std::size_t row_bytes() const { return row_bytes_; }
  [[nodiscard]] const std::vector<hsize_t>& shape() const { return shape_; }

  /// The band that starts at this row, as it is stored. Nothing if a chunk of it is unwritten or unfiltered.
  [[nodiscard]] std::optional<Band> load(std::uint64_t first_row) const;
  void store(std::uint64_t first_row, const Band& band) const;

  /// These two call no HDF5, so any thread may use them.
  [[nodiscard]] std::vector<std::byte> inflate(const Band& band) const;
  [[nodiscard]] Band deflate(std::vector<std::byte> rows) const;

 private:
  [[nodiscard]] std::vector<hsize_t> corner(std::uint64_t first_row, std::size_t chunk) const;

  hid_t dataset_ = H5I_INVALID_HID;
  std::vector<hsize_t> shape_;  // of a chunk
  std::size_t value_bytes_ = 0, chunk_values_ = 1, row_bytes_ = 0, per_band_ = 1;
};

}  // namespace pulsemill::io::h5
