#include "io/database/chunks.hpp"

#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <functional>
#include <numeric>

namespace pulsemill::io::h5 {
namespace {

std::size_t values_in_a_row(const std::vector<hsize_t>& shape) {
  return std::accumulate(shape.begin() + 1, shape.end(), std::size_t{1}, std::multiplies());
}

/// The shuffle filter is this, from values by bytes to bytes by values.
void transpose(const std::byte* from, std::size_t lines, std::size_t columns, std::byte* to) {
  if (lines == 1 || columns == 1) {
    std::copy_n(from, lines * columns, to);
  } else if (lines > columns) {
    for (std::size_t j = 0; j < columns; ++j) {
      for (std::size_t i = 0; i < lines; ++i) to[j * lines + i] = from[i * columns + j];
    }
  } else {
    for (std::size_t i = 0; i < lines; ++i) {
      for (std::size_t j = 0; j < columns; ++j) to[j * lines + i] = from[i * columns + j];
    }
  }
}

Bytef* for_zlib(std::vector<std::byte>& bytes) { return reinterpret_cast<Bytef*>(bytes.data()); }

bool is_shuffled_and_deflated(hid_t creation) {
  const auto filter = [&](unsigned place) {
    return check(H5Pget_filter2(creation, place, nullptr, nullptr, nullptr, 0, nullptr, nullptr));
  };
  return check(H5Pget_nfilters(creation)) == 2 && filter(0) == H5Z_FILTER_SHUFFLE && filter(1) == H5Z_FILTER_DEFLATE;
}

}  // namespace

std::vector<hsize_t> chunk_shape(std::vector<hsize_t> shape, std::size_t value_bytes, std::uint64_t shard_rows) {
  constexpr std::uint64_t most_rows = 1 << 14, shrinking = 8;
  const std::size_t row_bytes = value_bytes * values_in_a_row(shape);
  const std::uint64_t fitting = std::clamp<std::uint64_t>(chunk_bytes / row_bytes, 1, most_rows);
  std::uint64_t rows = fitting <= shrinking ? 1 : fitting;
  while (rows * shrinking >= fitting && shard_rows % rows != 0) --rows;
  shape[0] = std::min<hsize_t>(rows * shrinking >= fitting ? rows : fitting, shape[0]);
  if (row_bytes > chunk_bytes) shape[1] = std::max<hsize_t>(1, shape[1] * chunk_bytes / row_bytes);
  return shape;
}

std::optional<Chunks> Chunks::of(const RowDataset& dataset) {
  const Id creation(H5Dget_create_plist(dataset.id()));
  if (H5Pget_layout(creation) != H5D_CHUNKED || !is_shuffled_and_deflated(creation)) return std::nullopt;
  const std::vector<hsize_t>& whole = dataset.shape();
  Chunks chunks;
  chunks.dataset_ = dataset.id();
  chunks.shape_.resize(whole.size());
  check(H5Pget_chunk(creation, static_cast<int>(whole.size()), chunks.shape_.data()));
  // A band must be its chunks one after another, so only single rows may be cut, and only along their first dimension.
  for (std::size_t axis = chunks.rows() == 1 ? 2 : 1; axis < whole.size(); ++axis) {
    if (chunks.shape_[axis] != whole[axis]) return std::nullopt;
  }
  chunks.value_bytes_ = H5Tget_size(dataset.stored_type());
  chunks.chunk_values_ = chunks.rows() * values_in_a_row(chunks.shape_);
  chunks.row_bytes_ = chunks.value_bytes_ * values_in_a_row(whole);
  if (whole.size() > 1) chunks.per_band_ = (whole[1] + chunks.shape_[1] - 1) / chunks.shape_[1];
  return chunks;
}

std::vector<hsize_t> Chunks::corner(std::uint64_t first_row, std::size_t chunk) const {
  std::vector<hsize_t> place(shape_.size());
  place[0] = first_row;
  if (chunk > 0) place[1] = chunk * shape_[1];
  return place;
}

std::optional<Band> Chunks::load(std::uint64_t first_row) const {
  Band band;
  for (std::size_t chunk = 0; chunk < per_band_; ++chunk) {
    const std::vector<hsize_t> place = corner(first_row, chunk);
    hsize_t bytes = 0;
    if (H5Dget_chunk_storage_size(dataset_, place.data(), &bytes) < 0 || bytes == 0) return std::nullopt;
    if (bytes > 2 * compressBound(chunk_values_ * value_bytes_)) throw Error("a chunk has an impossible size");
    std::uint32_t skipped_filters = 0;
    void* const packed = band.emplace_back(bytes).data();
#if H5_VERSION_GE(2, 0, 0)
    std::size_t room = bytes;
    check(H5Dread_chunk2(dataset_, H5P_DEFAULT, place.data(), &skipped_filters, packed, &room));
#else
    check(H5Dread_chunk(dataset_, H5P_DEFAULT, place.data(), &skipped_filters, packed));
#endif
    if (skipped_filters != 0) return std::nullopt;
  }
  return band;
}

void Chunks::store(std::uint64_t first_row, const Band& band) const {
  errno = 0;
  for (std::size_t chunk = 0; chunk < band.size(); ++chunk) {
    check(H5Dwrite_chunk(dataset_, H5P_DEFAULT, 0, corner(first_row, chunk).data(), band[chunk].size(),
                         band[chunk].data()));
  }
}

std::vector<std::byte> Chunks::inflate(const Band& band) const {
  std::vector<std::byte> shuffled(chunk_values_ * value_bytes_), rows(band.size() * shuffled.size());
  for (std::size_t chunk = 0; chunk < band.size(); ++chunk) {
    uLongf bytes = shuffled.size();
    const auto* packed = reinterpret_cast<const Bytef*>(band[chunk].data());
    if (uncompress(for_zlib(shuffled), &bytes, packed, band[chunk].size()) != Z_OK || bytes != shuffled.size()) {
      throw Error("a compressed chunk does not inflate");
    }
    transpose(shuffled.data(), value_bytes_, chunk_values_, &rows[chunk * shuffled.size()]);
  }
  return rows;
}

Band Chunks::deflate(std::vector<std::byte> rows) const {
  std::vector<std::byte> shuffled(chunk_values_ * value_bytes_);
  rows.resize(per_band_ * shuffled.size());
  Band band(per_band_);
  for (std::size_t chunk = 0; chunk < band.size(); ++chunk) {
    transpose(&rows[chunk * shuffled.size()], chunk_values_, value_bytes_, shuffled.data());
    uLongf bytes = compressBound(shuffled.size());
    band[chunk].resize(bytes);
    if (compress2(for_zlib(band[chunk]), &bytes, for_zlib(shuffled), shuffled.size(), deflate_level) != Z_OK) {
      throw Error("a chunk cannot be compressed");
    }
    band[chunk].resize(bytes);
  }
  return band;
}

}  // namespace pulsemill::io::h5
