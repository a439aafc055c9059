#include "io/measured/wave_table.hpp"

#include <algorithm>
#include <initializer_list>

#include "analysis/beat/summary.hpp"
#include "analysis/measured/smoothing.hpp"
#include "io/text/words.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io {
namespace {

/// Whether one of these is a word of a column's name.
bool mentions(const Table& table, std::size_t column, std::initializer_list<std::string_view> words) {
  const std::string name = std::string("_").append(fold_name(table.header()[column])).append("_");
  return std::ranges::any_of(words, [&](std::string_view word) {
    return name.find(std::string("_").append(word).append("_")) != std::string::npos;
  });
}

bool names_ppg(const Table& table, std::size_t column) {
  return mentions(table, column, {"ppg", "pleth", "photoplethysmogram", "bvp"});
}

bool names_pressure(const Table& table, std::size_t column) {
  return mentions(table, column, {"pressure", "p", "bp", "abp", "art", "mmhg", "kpa", "pa"});
}

std::optional<std::size_t> time_column(const Table& table, const WaveHints& hints) {
  for (std::size_t column = 0; column < table.columns(); ++column) {
    if (mentions(table, column, {"time", "t", "timestamp", "seconds"})) return column;
  }
  if (!table.has_header() && table.columns() > 1 && !hints.rate) return 0;
  return std::nullopt;
}

std::size_t signal_column(const Table& table, const WaveHints& hints, std::optional<std::size_t> time) {
  if (!hints.column.empty()) {
    const double number = parse_number(hints.column).value_or(0);
    const bool by_number = number >= 1 && number <= table.columns() && !table.find(hints.column);
    return by_number ? static_cast<std::size_t>(number) - 1 : table.column(hints.column);
  }
  std::vector<std::size_t> others, named;
  std::vector<std::string> choices;
  for (std::size_t column = 0; column < table.columns(); ++column) {
    if (column == time) continue;
    others.push_back(column);
    choices.push_back(table.header()[column].empty() ? std::to_string(column + 1) : quote(table.header()[column]));
    if ((hints.signal != "pressure" && names_ppg(table, column)) ||
        (hints.signal != "ppg" && names_pressure(table, column))) {
      named.push_back(column);
    }
  }
  if (others.empty()) table.fail("there is no column beside the times; expected a pressure or a PPG");
  if (others.size() == 1) return others[0];
  if (named.size() == 1) return named[0];
  constexpr std::size_t most_shown = 12;
  choices.resize(std::min(choices.size(), most_shown));
  table.fail("several columns could be the wave; choose with --column among " + join(choices));
}

void check_times(const Table& table, std::size_t column, std::size_t first_row, const std::vector<double>& times) {
  constexpr double longest_gap = 0.05;  // s, unless the samples are that far apart anyway
  std::vector<double> steps;
  for (std::size_t n = 1; n < times.size(); ++n) steps.push_back(times[n] - times[n - 1]);
  const double limit = std::max(longest_gap, 2.5 * analysis::median(steps));
  for (std::size_t n = 0; n < steps.size(); ++n) {
    if (steps[n] > 0 && steps[n] <= limit) continue;
    table.fail(first_row + n + 1, column,
               steps[n] > 0
                   ? "a gap of " + format_number(steps[n], 4) + " s; analyse the parts on each side of it apart"
                   : "the time does not rise; if the samples are evenly spaced, give --rate");
  }
}

bool is_ppg(const Table& table, std::size_t column, const WaveHints& hints, const std::vector<double>& values,
            std::vector<std::string>& warnings) {
  if (!hints.signal.empty()) return hints.signal == "ppg";
  if (names_ppg(table, column) || names_pressure(table, column)) return names_ppg(table, column);
  const analysis::Summary summary = analysis::summarise(values);
  const bool like_pressure = summary.min > 10 && summary.max < 300;
  warnings.push_back(table.file() + ": taken for " + (like_pressure ? "a pressure in mmHg" : "a PPG") +
                     " by its values; say which it is with --signal pressure or --signal ppg");
  return !like_pressure;
}

}  // namespace

analysis::MeasuredWave read_wave(const Table& table, const WaveHints& hints, std::vector<std::string>& warnings) {
  const std::optional<std::size_t> time = time_column(table, hints);
  const std::size_t column = signal_column(table, hints, time);
  std::size_t first = 0, end = table.rows();
  while (first < end && table.blank(first, column)) ++first;
  while (first < end && table.blank(end - 1, column)) --end;

  analysis::MeasuredWave wave;
  for (std::size_t row = first; row < end; ++row) {
    if (table.blank(row, column)) table.fail(row, column, "a sample is missing; expected a number");
    wave.values.push_back(table.number(row, column));
  }
  if (hints.rate) {
    for (std::size_t n = 0; n < wave.values.size(); ++n) wave.times.push_back(n / *hints.rate);
  } else if (time) {
    const double unit = mentions(table, *time, {"ms", "msec", "milliseconds"}) ? units::ms : 1;
    for (std::size_t row = first; row < end; ++row) wave.times.push_back(unit * table.number(row, *time));
    check_times(table, *time, first, wave.times);
  } else {
    table.fail("there is no column of times; name one time_s or time_ms, or give the samples a second with --rate");
  }

  wave.is_ppg = is_ppg(table, column, hints, wave.values, warnings);
  if (wave.is_ppg) return wave;
  const double pascals = mentions(table, column, {"kpa"}) ? 1000 : mentions(table, column, {"pa"}) ? 1 : units::mmhg;
  for (double& value : wave.values) value *= pascals / units::mmhg;
  if (const double mean = analysis::summarise(wave.values).mean; mean < 20 || mean > 300) {
    warnings.push_back(table.file() + ": the mean pressure is " + format_number(mean, 4) +
                       " mmHg; if the unit is another, name the column pressure_kpa or pressure_pa");
  }
  return wave;
}

}  // namespace pulsemill::io
