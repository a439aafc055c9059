#include "measurements/waves/formats/table/time_column.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text/words.hpp"
#include "base/units.hpp"
#include "measurements/waves/beats/smoothing.hpp"
#include "measurements/waves/channels/names.hpp"
#include "measurements/waves/formats/table/long_form.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::measurements {
namespace {

constexpr double hour = 3600, day = 24 * hour;

struct ClockReading {
  double seconds = 0;  ///< since midnight, or since the hour
  double dial = day;   ///< after which the clock starts again
  double zone = 0;     ///< s ahead of UTC
  std::string date;
};

/// Takes the digits at the front, as a whole number. `scale` is ten to the power of their count.
double take_digits(std::string_view& text, double& scale) {
  double value = 0;
  for (scale = 1; !text.empty() && is_digit(text.front()) && scale < 1e15; text.remove_prefix(1), scale *= 10) {
    value = 10 * value + (text.front() - '0');
  }
  return value;
}

bool take_mark(std::string_view& text, std::string_view marks) {
  if (text.size() < 2 || marks.find(text[0]) == std::string_view::npos || !is_digit(text[1])) return false;
  text.remove_prefix(1);
  return true;
}

std::optional<ClockReading> read_clock(std::string_view cell) {
  const std::size_t colon = cell.find(':');
  if (colon == std::string_view::npos || colon == 0 || !is_digit(cell[colon - 1])) return std::nullopt;
  const std::size_t start = cell.find_last_not_of("0123456789", colon - 1) + 1;
  std::string_view rest = cell.substr(start);
  std::array<double, 3> fields{};
  std::size_t count = 0;
  double scale = 1;
  do {
    fields[count++] = take_digits(rest, scale);
  } while (count < fields.size() && take_mark(rest, ":"));
  if (count < 2 || scale != 100 || fields[count - 1] > 60) return std::nullopt;

  ClockReading reading{.dial = count == 2 ? hour : day};
  const double fraction = take_mark(rest, ".,:") ? take_digits(rest, scale) : 0;
  const std::string after = lower_case(trim(rest));
  if (after.starts_with("am") || after.starts_with("pm")) {
    fields[0] = std::fmod(fields[0], 12) + (after[0] == 'p' ? 12 : 0);
    rest = trim(rest).substr(2);
  }
  for (std::size_t k = 0; k < count; ++k) reading.seconds = 60 * reading.seconds + fields[k];
  reading.seconds += fraction / scale;
  if (const double sign = rest.starts_with('-') ? -1 : 1; take_mark(rest, "+-")) {
    const double digits = take_digits(rest, scale);
    const double minutes = scale > 100            ? 60 * std::floor(digits / 100) + std::fmod(digits, 100)
                           : take_mark(rest, ":") ? 60 * digits + take_digits(rest, scale)
                                                  : 60 * digits;
    reading.zone = sign * 60 * minutes;
  }
  reading.date = std::string(cell.substr(0, start)).append(rest);
  return reading;
}

}  // namespace

bool ClockTimes::reads(std::string_view cell) { return read_clock(cell).has_value(); }

std::optional<double> ClockTimes::next(std::string_view cell) {
  std::optional<ClockReading> reading = read_clock(cell);
  if (!reading) return std::nullopt;
  const double seconds = reading->seconds - reading->zone;
  if (!has_started_) {
    offset_ = -seconds;
  } else if (reading->date != date_ || seconds < last_ - reading->dial / 2) {
    offset_ += seconds > last_ + reading->dial * 0.999 ? -reading->dial : reading->dial;  // a stamp may come late
  }
  has_started_ = true;
  date_ = std::move(reading->date);
  last_ = seconds;
  return seconds + offset_;
}

std::optional<std::size_t> find_time_column(const Table& table, std::size_t first_row) {
  std::optional<std::size_t> clock, named, unreadable;
  for (std::size_t column = table.columns(); column-- > 0;) {
    const std::string& name = table.header()[column];
    const bool is_clock = ClockTimes::reads(table.cell(first_row, column));
    const bool is_named =
        mentions(name, {"time", "t", "times", "timer", "timestamp", "timestamps", "datetime", "elapsed", "seconds"}) ||
        (fold_name(name).find('_') == std::string::npos && mentions(name, {"sec", "ms", "millis", "milliseconds"}));
    if (is_named) unreadable = column;
    if (is_clock) clock = column;
    if (is_named && (is_clock || table.is_number(first_row, column) || table.blank(first_row, column))) named = column;
  }
  return named ? named : clock ? clock : unreadable;  // whose first cell is then refused
}

bool TimeColumn::add(const Table& table, std::size_t row) {
  if (table.blank(row, column_)) return add(NAN, 0);
  const std::string_view cell = table.cell(row, column_);
  if (times_.empty() && ClockTimes::reads(cell)) clock_.emplace();
  const std::optional<double> time = clock_ ? clock_->next(cell) : table.number(row, column_);
  if (!time) table.fail(row, column_, "expected a clock time like those above, found " + quote(cell));
  return add(*time, table.line(row));
}

bool TimeColumn::add(double time, std::size_t line) {
  if (times_.empty() && std::isnan(time)) return false;
  stamps_ += std::isnan(time) ? 0 : 1;
  if (std::isnan(time)) time = times_.back();
  const double step = times_.empty() ? 0 : time - times_.back();
  Step& longest = step < 0 ? back_ : forth_;
  if (std::abs(step) > longest.size) longest = {std::abs(step), line};
  times_.push_back(time);
  return true;
}

double TimeColumn::unit(const std::string& file, Warnings& warnings) const {
  if (clock_) return 1;
  if (const auto named = unit_in(name_, UnitKind::time)) return *named;
  const double start = std::abs(times_.front());
  const std::size_t steps = std::min<std::size_t>(times_.size() - 1, 1000);
  std::vector<double> spans;  // over several steps, since stamps may come in bunches
  for (std::size_t n = 0, reach = std::max<std::size_t>(steps / 8, 1); n + reach <= steps; ++n) {
    spans.push_back(std::abs(times_[n + reach] - times_[n]) / reach);
  }
  const double step = median(spans);

  // The time since 1970 shows its unit by its size, and so does a spreadsheet's count of days.
  for (const double per_second : {1e9, 1e6, 1e3, 1.0}) {
    if (start >= 5e8 * per_second && start < 5e9 * per_second && step >= 1e-5 * per_second) return 1 / per_second;
  }
  if (start > 3e4 && start < 8e4 && step < 2e-6) return 86'400;
  if (name_.find_first_of("([") != std::string::npos) {
    throw InputError({file}, "the column " + quote(name_) + " has no known unit; expected one of " +
                                 unit_list(UnitKind::time) + ", or give " + options_.option("rate"));
  }
  if (!(step > 1.5 && step <= 100)) return 1;  // steps of 1 may only count the samples
  warnings.push_back(file + ": the times are " + format_number(step, 3) + " apart, so they are taken for milliseconds");
  return units::ms;
}

void TimeColumn::finish(Track& track, const TrackRequest& request) {
  constexpr double longest_jitter = 0.1;  // s
  constexpr double longest_packet = 5;    // s
  const std::string& file = request.file;
  if (times_.empty()) return;
  const double seconds = unit(file, request.warnings);
  if (2 * stamps_ < times_.size() &&
      (stamps_ < 4 || std::abs(times_.back() - times_.front()) * seconds > longest_packet * stamps_)) {
    throw InputError({file}, "the times are blank in all but " + count_text(stamps_, "row") +
                                 "; if the samples are evenly spaced, give " + options_.option("rate"));
  }
  if (times_.back() < times_.front() && forth_.size * seconds <= longest_jitter && times_.size() > 2 &&
      times_[times_.size() / 2] < times_.front()) {
    std::ranges::reverse(times_);
    std::ranges::reverse(track.values);
  } else if (back_.size * seconds > longest_jitter) {
    throw InputError({file, back_.line}, "the time does not rise, but steps back by " +
                                             format_number(back_.size * seconds, 4) +
                                             " s; give one recording, with each series in a column of its own. If it "
                                             "is one, and the samples are evenly spaced, give " +
                                             options_.option("rate"));
  } else if (forth_.size == 0 && times_.size() > 1) {
    throw InputError({file},
                     "the time does not rise; if the samples are evenly spaced, give " + options_.option("rate"));
  }
  for (double& time : times_) time *= seconds;
  if (!(times_.back() - times_.front() < 1e10)) throw InputError({file}, "the times span centuries; check their unit");
  track.times = std::move(times_);
  refuse_stacked_series(track, file);
}

}  // namespace pulsemill::measurements
