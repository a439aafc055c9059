#include "measurements/waves/formats/table/long_form.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "base/table/cell_number.hpp"
#include "base/text/words.hpp"
#include "base/units.hpp"
#include "measurements/waves/channels/names.hpp"

namespace pulsemill::measurements {
namespace {

constexpr std::size_t most_series = 64, fewest_rows_each = 10;
constexpr std::size_t fewest_levels = 10;  // of a wave

/// NaN for any cell that is no number.
std::vector<double> rough_numbers(const Table& table, std::size_t column) {
  std::vector<double> numbers;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view cell = table.cell(row, column);
    const std::optional<double> by_point = parse_number(cell);
    numbers.push_back(by_point ? *by_point : parse_cell(cell, ',').value_or(NAN));
  }
  return numbers;
}

/// Σ(step within a series)² over Σ(step from row to row)². `own_last(row)` is the last value of that row's series, or
/// NaN, and is asked for each row in turn from the second.
double roughness_within(std::span<const double> values, auto own_last) {
  double within = 0, across = 0;
  for (std::size_t row = 1; row < values.size(); ++row) {
    const double own = values[row] - own_last(row), next = values[row] - values[row - 1];
    if (std::isnan(own + next)) continue;
    within += own * own;
    across += next * next;
  }
  return within / across;
}

/// A column that could label series.
struct Labels {
  std::size_t column = 0;
  std::vector<std::string_view> names;  ///< in the order in which they come
  std::vector<std::size_t> of_row;

  static std::optional<Labels> in(const Table& table, std::size_t first_row, std::size_t column) {
    Labels labels{column, {}, std::vector<std::size_t>(first_row)};
    for (std::size_t row = first_row; row < table.rows(); ++row) {
      const std::string_view cell = table.cell(row, column);
      labels.of_row.push_back(std::ranges::find(labels.names, cell) - labels.names.begin());
      if (labels.of_row.back() == labels.names.size()) labels.names.push_back(cell);
      if (cell.empty() || labels.names.size() > std::min(most_series, table.rows() / fewest_rows_each))
        return std::nullopt;
    }
    return labels.names.size() > 1 ? std::optional(labels) : std::nullopt;
  }

  /// Whether they take turns, and the values are far smoother from a label's row to its next than from row to row.
  [[nodiscard]] bool interleave(const std::vector<double>& values) const {
    std::vector<double> last(names.size(), NAN);
    std::size_t turns = 0;
    for (std::size_t row = 1; row < of_row.size(); ++row) turns += of_row[row] != of_row[row - 1] ? 1 : 0;
    const auto own_last = [&](std::size_t row) { return std::exchange(last[of_row[row]], values[row]); };
    return turns >= 2 * names.size() && roughness_within(values, own_last) < 0.5;
  }

  /// Whether they come one after another, and the time starts again with most of them.
  [[nodiscard]] bool restart(const std::vector<double>& times) const {
    std::vector<double> last(names.size(), NAN);
    double turns = 0, restarts = 0;
    for (std::size_t row = 0; row < times.size(); ++row) {
      const double before = std::exchange(last[of_row[row]], times[row]);
      if (times[row] <= before) return false;
      if (row == 0 || of_row[row] == of_row[row - 1]) continue;
      ++turns;
      restarts += times[row] < times[row - 1] ? 1 : 0;
    }
    return turns + 1 == names.size() && restarts > 0 && 2 * restarts >= turns;
  }
};

/// The series is named by its label, and has the unit of its column.
Channel series_channel(const Channel& stacked, std::string_view label, bool is_only_stack) {
  const std::string text = stacked.name + " " + stacked.unit;
  const bool has_unit = unit_in(text, UnitKind::pressure) || unit_in(text, UnitKind::flow);
  const bool names_kind = names_ppg(stacked) || names_flow(stacked) || names_pressure(stacked);
  return {.name = std::string(label) + (is_only_stack && (has_unit || !names_kind) ? "" : " " + stacked.name),
          .unit = has_unit ? std::string(trim(text)) : stacked.unit,
          .label = std::string(label)};
}

}  // namespace

std::vector<Series> unstack(const Table& table, std::size_t first_row, std::optional<std::size_t> time,
                            std::vector<Channel>& channels) {
  const std::size_t columns = channels.size();
  std::vector<Series> all;
  std::vector<std::optional<Labels>> as_labels;
  for (std::size_t column = 0; column < columns; ++column) {
    all.push_back({column});
    as_labels.push_back(column == time ? std::nullopt : Labels::in(table, first_row, column));
  }
  for (std::size_t column = 0; column < columns; ++column) {
    const std::optional<Labels>& labels = as_labels[column];
    if (!labels) continue;
    std::vector<std::size_t> stacks;
    bool is_long = time && labels->restart(rough_numbers(table, *time));
    for (std::size_t k = 0; k < columns; ++k) {
      if (k == column || !channels[k].may_be_wave) continue;
      if (const auto& own = as_labels[k]; own && own->names.size() < fewest_levels) continue;
      stacks.push_back(k);
      is_long = is_long || labels->interleave(rough_numbers(table, k));
    }
    if (!is_long || stacks.empty()) continue;
    for (Channel& channel : channels) channel.may_be_wave = false;
    for (const std::size_t k : stacks) {
      const std::string title =
          channels[column].name.empty() ? std::to_string(column + 1) : quote(channels[column].name);
      channels[k].remark = "the table is in long form: the column " + title + " tells " +
                           std::to_string(labels->names.size()) + " series apart";
      for (const std::string_view label : labels->names) {
        channels.push_back(series_channel(channels[k], label, stacks.size() == 1));
        all.push_back({k, column, std::string(label)});
      }
    }
    break;
  }
  return all;
}

void SeriesWatch::see(const Table& table, std::size_t first_row, const TrackRequest& request) {
  for (std::size_t column = 0; column < table.columns() && !has_warned_; ++column) {
    const std::string& name = table.header()[column];
    if (column == own_.column || column == own_.label_column ||
        !mentions(name, {"site", "ch", "channel", "signal", "variable", "sensor", "subject", "patient", "person",
                         "case", "id"}))
      continue;
    const bool is_text = first_row < table.rows() && !table.is_number(first_row, column);
    if (!is_text && !labels_.contains(column) && !mentions(name, {"subject", "patient", "person", "case"})) continue;
    for (std::size_t row = first_row; row < table.rows() && !has_warned_; ++row) {
      if (table.blank(row, column) || !own_.has_row(table, row)) continue;
      const std::string& label = labels_.try_emplace(column, table.cell(row, column)).first->second;
      has_warned_ = label != table.cell(row, column);
      if (!has_warned_) continue;
      request.warnings.push_back(table.origin(row).text() + ": the column " + quote(name) + " changes from " +
                                 quote(label) + " to " + quote(table.cell(row, column)) +
                                 ", so the result may mix several series");
    }
  }
}

void refuse_stacked_series(const Track& track, const std::string& file) {
  const std::size_t count = std::min<std::size_t>(track.times.size(), 100'000);
  const std::size_t each =
      count == 0 ? 0 : std::count(track.times.begin(), track.times.begin() + count, track.times[count / 2]);
  if (each < 2 || count < each * fewest_rows_each) return;
  double stamps = 1;
  for (std::size_t n = 1; n < count; ++n) stamps += track.times[n] != track.times[n - 1] ? 1 : 0;
  const auto own_last = [&](std::size_t n) { return n < each ? NAN : track.values[n - each]; };
  if (std::abs(stamps * each / count - 1) < 0.05 &&
      roughness_within(std::span(track.values).first(count), own_last) < 0.25) {
    throw InputError({file}, "each time stands in " + count_text(each, "row") +
                                 ", whose values belong to different series; give each series a column of its own");
  }
}

}  // namespace pulsemill::measurements
