#include "measurements/waves/formats/time_column.hpp"

#include <algorithm>
#include <cmath>

#include "base/table/unit_columns.hpp"
#include "base/text/words.hpp"
#include "measurements/waves/beats/smoothing.hpp"
#include "measurements/waves/formats/channel.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::measurements {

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
  if (table.blank(row, column_)) {
    if (!times_.empty()) times_.push_back(times_.back());
    return !times_.empty();
  }
  const std::string_view cell = table.cell(row, column_);
  if (times_.empty() && ClockTimes::reads(cell)) clock_.emplace();
  const std::optional<double> time = clock_ ? clock_->next(cell) : table.number(row, column_);
  if (!time) table.fail(row, column_, "expected a clock time like those above, found " + quote(cell));
  if (!times_.empty()) {
    const double step = *time - times_.back();
    Step& longest = step < 0 ? back_ : forth_;
    if (std::abs(step) > longest.size) longest = {std::abs(step), table.origin(row).line};
  }
  times_.push_back(*time);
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
                                 unit_list(UnitKind::time) + ", or give --rate");
  }
  if (!(step > 1.5 && step <= 100)) return 1;  // steps of 1 may only count the samples
  warnings.push_back(file + ": the times are " + format_number(step, 3) + " apart, so they are taken for milliseconds");
  return units::ms;
}

std::vector<double> TimeColumn::finish(std::vector<double>& values, const std::string& file, Warnings& warnings) {
  constexpr double longest_jitter = 0.1;  // s
  if (times_.empty()) return {};
  const double seconds = unit(file, warnings);
  if (times_.back() < times_.front() && forth_.size * seconds <= longest_jitter && times_.size() > 2 &&
      times_[times_.size() / 2] < times_.front()) {
    std::ranges::reverse(times_);
    std::ranges::reverse(values);
  } else if (back_.size * seconds > longest_jitter) {
    throw InputError({file, back_.line}, "the time does not rise, but steps back by " +
                                             format_number(back_.size * seconds, 4) +
                                             " s; give one recording or, if the samples are evenly spaced, --rate");
  } else if (forth_.size == 0 && times_.size() > 1) {
    throw InputError({file}, "the time does not rise; if the samples are evenly spaced, give --rate");
  }
  for (double& time : times_) time *= seconds;
  if (!(times_.back() - times_.front() < 1e10)) throw InputError({file}, "the times span centuries; check their unit");
  return std::move(times_);
}

}  // namespace pulsemill::measurements
