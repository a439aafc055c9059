#include "io/database/compressed_writer.hpp"

#include <algorithm>
#include <cerrno>
#include <utility>

#include "base/threads.hpp"

namespace pulsemill::io {

CompressedWriter::CompressedWriter(std::filesystem::path path, const Schema& schema, std::uint64_t rows_done,
                                   std::size_t threads)
    : path_(std::move(path)), threads_(threads), next_row_(rows_done) {
  open();
  std::vector<std::string> names = schema.names();
  names.push_back(status_quantity.name);
  if (schema.has_checksums) names.emplace_back(checksum_name);
  for (const std::string& name : names) {
    Stream& stream = streams_.emplace_back(open_stream(name));
    stream.first_row = rows_done - rows_done % stream.chunks.rows();
    next_row_ = std::min(next_row_, stream.first_row);
  }
}

void CompressedWriter::open() {
  const h5::Id access = h5::file_access();
  H5AC_cache_config_t cache{.version = H5AC__CURR_CACHE_CONFIG_VERSION};
  h5::check(H5Pget_mdc_config(access, &cache));
  cache.evictions_enabled = false;  // or a part of the index of chunks might be written without the rest
  cache.incr_mode = H5C_incr__off;
  cache.flash_incr_mode = H5C_flash_incr__off;
  cache.decr_mode = H5C_decr__off;
  h5::check(H5Pset_mdc_config(access, &cache));
  file_ = h5::Id(H5Fopen(path_.c_str(), H5F_ACC_RDWR, access));
}

CompressedWriter::Stream CompressedWriter::open_stream(const std::string& name) const {
  h5::RowDataset dataset(file_, name);
  const std::optional<h5::Chunks> chunks = h5::Chunks::of(dataset);
  if (!chunks) throw h5::Error("'" + name + "' is not compressed");
  return {name, std::move(dataset), *chunks};
}

void CompressedWriter::append(const RowBlock& block, std::span<const Status> status,
                              std::span<const Checksum> checksums, const ReadyBand& ready) {
  struct Task {
    const Stream* stream;
    std::uint64_t first_row;
    std::vector<std::byte> rows;
    h5::Band band;
  };
  std::vector<Task> tasks;
  const Interval given{next_row_, status.size()};
  for (std::size_t i = 0; i < streams_.size(); ++i) {
    Stream& stream = streams_[i];
    const bool is_variable = i < block.variables();
    const std::span<const std::byte> bytes = is_variable              ? block.bytes(i, {0, given.count})
                                             : i == block.variables() ? std::as_bytes(status)
                                                                      : std::as_bytes(checksums);
    const std::size_t width = stream.chunks.row_bytes();
    for (std::uint64_t row = std::max(given.first, stream.first_row); row < given.end();) {
      const Interval band{stream.first_row,
                          std::min<std::uint64_t>(stream.chunks.rows(), stream.dataset.shape()[0] - stream.first_row)};
      const std::uint64_t count = std::min(band.end(), given.end()) - row;
      const auto part = bytes.subspan((row - given.first) * width, count * width);
      stream.rows.reserve(band.count * width);
      stream.rows.insert(stream.rows.end(), part.begin(), part.end());
      row += count;
      if (row < band.end()) break;
      std::optional<h5::Band> found = is_variable ? ready(stream.name, band, stream.chunks) : std::nullopt;
      tasks.push_back({&stream, band.first, std::exchange(stream.rows, {}), std::move(found).value_or(h5::Band())});
      stream.first_row = band.end();
    }
  }
  in_parallel(threads_, tasks.size(), [&](std::size_t i) {
    Task& task = tasks[i];
    if (task.band.empty()) task.band = task.stream->chunks.deflate(std::move(task.rows));
  });
  for (const Task& task : tasks) task.stream->chunks.store(task.first_row, task.band);
  next_row_ = given.end();
}

void CompressedWriter::checkpoint() {
  close();  // a mere flush would keep space in reserve, and all the metadata in memory
  open();
  for (Stream& stream : streams_) {
    Stream opened = open_stream(stream.name);
    stream.dataset = std::move(opened.dataset);
    stream.chunks = opened.chunks;
  }
}

void CompressedWriter::close() {
  errno = 0;
  for (Stream& stream : streams_) stream.dataset.close();
  file_.close();
}

}  // namespace pulsemill::io
