#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/table/table.hpp"
#include "measurements/waves/channels/track.hpp"

/// Tables in long form, whose one column of values holds several series, with a column of labels to say which.
namespace pulsemill::measurements {

/// The samples that one channel stands for: those of a column, in all rows or in those of one label.
struct Series {
  std::size_t column = 0;
  std::optional<std::size_t> label_column;
  std::string label;

  [[nodiscard]] bool has_row(const Table& table, std::size_t row) const {
    return !label_column || table.cell(row, *label_column) == label;
  }
};

/// `channels` are the table's columns. If it is in long form, they gain one for each series, named by its label, and
/// the stacked columns may no longer be chosen. Returns what each of them stands for.
std::vector<Series> unstack(const Table& table, std::size_t first_row, std::optional<std::size_t> time,
                            std::vector<Channel>& channels);

/// Warns if a column that is named like `site` or `subject` changes among the rows that are read.
class SeriesWatch {
 public:
  explicit SeriesWatch(Series own) : own_(std::move(own)) {}

  /// The next piece of the table.
  void see(const Table& table, std::size_t first_row, const TrackRequest& request);

 private:
  Series own_;
  std::map<std::size_t, std::string> labels_;  // the first of each such column
  bool has_warned_ = false;
};

/// Throws InputError if each time stands several times, and the values alternate between so many waves.
void refuse_stacked_series(const Track& track, const std::string& file);

}  // namespace pulsemill::measurements
