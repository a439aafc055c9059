#include "io/database/inflater.hpp"

#include <algorithm>

#include "base/threads.hpp"

namespace pulsemill::io::h5 {

void Inflater::read(const std::vector<Request>& requests, Interval rows, std::size_t threads) {
  struct Task {
    Known* known;
    const Chunks* chunks;
    std::uint64_t first_row;
    Band band;
    std::byte* values;
  };
  const auto copy_out = [&](const Chunks& chunks, std::uint64_t first_row, const std::byte* band, std::byte* values) {
    const std::uint64_t first = std::max(first_row, rows.first), end = std::min(first_row + chunks.rows(), rows.end());
    const std::size_t width = chunks.row_bytes();
    std::copy_n(band + (first - first_row) * width, (end - first) * width, values + (first - rows.first) * width);
  };

  std::vector<Task> tasks;
  for (const auto [dataset, values] : requests) {
    const auto [entry, is_new] = known_.try_emplace(dataset);
    Known& known = entry->second;
    if (is_new) known.chunks = Chunks::of(*dataset);
    const Chunks* chunks = known.chunks ? &*known.chunks : nullptr;
    bool is_loaded = chunks != nullptr;
    for (std::uint64_t row = is_loaded ? rows.first - rows.first % chunks->rows() : 0; is_loaded && row < rows.end();
         row += chunks->rows()) {
      if (row == known.first_row && !known.band.empty()) {
        copy_out(*chunks, row, known.band.data(), values);
      } else if (std::optional<Band> band = chunks->load(row)) {
        tasks.push_back({&known, chunks, row, std::move(*band), values});
      } else {
        is_loaded = false;
      }
    }
    if (!is_loaded) dataset->read(rows, dataset->stored_type(), values);
  }

  in_parallel(threads, tasks.size(), [&](std::size_t i) {
    const Task& task = tasks[i];
    std::vector<std::byte> band = task.chunks->inflate(task.band);
    copy_out(*task.chunks, task.first_row, band.data(), task.values);
    if (task.first_row + task.chunks->rows() <= rows.end()) return;
    task.known->first_row = task.first_row;
    task.known->band = std::move(band);
  });
}

}  // namespace pulsemill::io::h5
