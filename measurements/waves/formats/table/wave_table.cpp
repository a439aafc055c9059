#include "measurements/waves/formats/table/wave_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/beat/summary.hpp"
#include "base/table/cell_number.hpp"
#include "base/text/words.hpp"
#include "measurements/waves/formats/table/long_form.hpp"
#include "measurements/waves/formats/table/preamble.hpp"
#include "measurements/waves/formats/table/time_column.hpp"

namespace pulsemill::measurements {
namespace {

/// A row under the header with no digit in it, such as 'seconds','mV', holds units.
bool starts_with_units(const Table& table) {
  bool has_word = false;
  for (std::size_t column = 0; column < table.columns(); ++column) {
    const std::string_view cell = table.cell(0, column);
    if (table.is_number(0, column) || ClockTimes::reads(cell) || starts_with_spreadsheet_error(cell)) return false;
    has_word = has_word || !marks_missing_sample(cell);
  }
  return has_word && table.has_header() && table.rows() > 1;
}

/// Whether the column never falls, like a row number or a constant.
bool is_counter(const Table& table, std::size_t column) {
  double last = -INFINITY;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto value = parse_cell(table.cell(row, column), '.');
    if (value ? *value < last : table.is_number(row, column)) return false;
    last = value.value_or(last);
  }
  return table.rows() > 10;
}

std::vector<Channel> channels_of(const Table& table, std::size_t first_row, std::optional<std::size_t> time) {
  std::vector<Channel> channels;
  for (std::size_t column = 0; column < table.columns(); ++column) {
    const bool has_unit = first_row > 0 && !table.blank(0, column);
    bool has_number = false;
    for (std::size_t row = first_row; row < table.rows() && !has_number; ++row)
      has_number = table.is_number(row, column);
    channels.push_back({table.header()[column], has_unit ? std::string(table.cell(0, column)) : "", column != time});
    if (table.columns() > (time ? 2 : 1)) channels.back().may_be_wave &= has_number && !table.holds_remarks(column);
  }
  std::vector<Channel> without_counters = channels;
  for (std::size_t k = 0; k < channels.size(); ++k) without_counters[k].may_be_wave &= !is_counter(table, k);
  return std::ranges::any_of(without_counters, &Channel::may_be_wave) ? without_counters : channels;
}

/// Gathers the samples of one column from the pieces of a table.
class ColumnSamples {
 public:
  ColumnSamples(Series series, std::optional<TimeColumn> time) : series_(std::move(series)), time_(std::move(time)) {}

  /// Some programs leave an empty line after every row. Any others stand for missing samples.
  void learn_spacing(const Table& table) {
    spacing_ = table.rows() > 2 ? table.blank_rows_before(1) : 0;
    for (std::size_t row = 2; row < table.rows(); ++row) spacing_ = std::min(spacing_, table.blank_rows_before(row));
  }

  void add(const Table& table, std::size_t first_row) {
    for (std::size_t row = first_row; row < table.rows(); ++row) {
      if (!series_.has_row(table, row)) continue;
      try {
        add_row(table, row);
      } catch (const InputError&) {
        // Words after the last sample are a footer. So this is a fault only if another sample follows.
        if (values_.empty() || starts_with_spreadsheet_error(table.cell(row, series_.column))) throw;
        if (!fault_) fault_ = std::current_exception();
        footer_ = footer_ == 0 ? table.origin(row).line : footer_;
        continue;
      }
      if (fault_ && !std::isnan(values_.back())) std::rethrow_exception(fault_);
    }
  }

  void finish(double rate, const TrackRequest& request, Track& track) {
    if (footer_ > 0)
      request.warnings.push_back(Origin{request.file, footer_}.text() +
                                 ": this is no sample, and is taken for the end");
    track.values = std::move(values_);
    if (time_) return time_->finish(track, request);
    track.times.resize(track.values.size());
    for (std::size_t n = 0; n < track.times.size(); ++n) track.times[n] = n / rate;
  }

 private:
  void add_row(const Table& table, std::size_t row) {
    const double value =
        marks_missing_sample(table.cell(row, series_.column)) ? analysis::not_found : table.number(row, series_.column);
    if (time_ && !time_->add(table, row)) return;
    if (!time_ && !values_.empty()) {
      const std::size_t blanks = table.blank_rows_before(row);
      values_.insert(values_.end(), (blanks - std::min(blanks, spacing_)) / (spacing_ + 1), analysis::not_found);
    }
    values_.push_back(value);
  }

  Series series_;
  std::size_t spacing_ = 0, footer_ = 0;
  std::optional<TimeColumn> time_;
  std::vector<double> values_;
  std::exception_ptr fault_;
};

/// The piece, and so many more that it does not end within a quoted cell.
DecodedText completed(DecodedText piece, TextReader& pieces) {
  while (std::ranges::count(piece.text, '"') % 2 != 0 || starts_with_long_row(piece.text)) {
    const std::optional<DecodedText> more = piece.text.size() < max_file_bytes ? pieces.next() : std::nullopt;
    if (!more) break;
    piece.text += more->text;
  }
  return piece;
}

}  // namespace

bool marks_missing_sample(std::string_view cell) {
  static constexpr std::array<std::string_view, 11> marks{"none", "-nan",     "inf",       "-inf",    "--",     "?",
                                                          "<na>", "nan(ind)", "-nan(ind)", "1.#qnan", "-1.#ind"};
  const bool is_number = !cell.empty() && is_digit(cell.back());
  return !is_number && (looks_missing(cell) || std::ranges::count(marks, lower_case(cell)) > 0);
}

Track read_wave_table(TextReader& pieces, DecodedText first, const TrackRequest& request) {
  const WaveOptions& options = request.options;
  first = completed(std::move(first), pieces);
  std::optional<double> own_rate = turn_rows_to_columns(first.text);
  if (const auto rate = take_preamble(first.text)) own_rate = rate;
  Table table = Table::parse(first, request.file);

  const std::size_t first_row = starts_with_units(table) ? 1 : 0;
  std::optional<std::size_t> time = find_time_column(table, first_row);
  const double rate = options.rate.value_or(time ? 0 : own_rate.value_or(0));
  if (!time && rate == 0 && !table.has_header() && table.columns() > 1) time = 0;
  std::vector<Channel> channels = channels_of(table, first_row, time);
  const std::vector<Series> series = unstack(table, first_row, time, channels);
  Track track = request.begin(channels);
  if (!time && rate == 0) {
    table.fail("there is no column of times; name one time_s or time_ms, or give the samples a second with " +
               options.option("rate"));
  }
  if (options.rate && own_rate && !time && *own_rate != *options.rate) {
    request.warn("the file gives a rate of " + format_number(*own_rate) + " Hz, but " + options.option("rate") +
                 " is used");
  }

  std::optional<TimeColumn> times;
  if (time && rate == 0) {
    const std::string& unit = channels[*time].unit;
    times.emplace(*time, channels[*time].name + (unit.empty() ? "" : " (" + unit + ")"), options);
  }
  ColumnSamples samples(series[track.place], std::move(times));
  samples.learn_spacing(table);
  samples.add(table, first_row);
  SeriesWatch watch(series[track.place]);
  watch.see(table, first_row, request);
  while (std::optional<DecodedText> piece = pieces.next()) {
    options.meanwhile();
    table = table.continued(completed(std::move(*piece), pieces));
    samples.add(table, 0);
    watch.see(table, 0, request);
  }
  samples.finish(rate, request, track);
  track.place = series[track.place].column;
  return track;
}

}  // namespace pulsemill::measurements
