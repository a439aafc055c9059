#include "io/network/inflow.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "analysis/beat/ejections.hpp"
#include "base/text/words.hpp"
#include "base/units.hpp"
#include "solver/model/units.hpp"
#include "solver/numerics/interpolation.hpp"

namespace pulsemill::io {
namespace {

struct WavePoint {
  double time, value;
  std::size_t row;
};

/// How to know a column: by a word in its name, or else by its place among two.
struct ColumnKind {
  std::vector<std::string> words;
  std::size_t place;
  UnitKind units;
  std::string si_unit;  ///< that of a column whose name gives none
};

bool has_word_of(const std::string& header, const ColumnKind& kind) {
  const std::string name = "_" + fold_name(header) + "_";
  return std::ranges::any_of(kind.words,
                             [&](const std::string& word) { return name.find("_" + word + "_") != std::string::npos; });
}

std::size_t find_column(const Table& table, const ColumnKind& kind) {
  std::vector<std::size_t> named, filled;
  for (std::size_t column = 0; column < table.columns(); ++column) {
    const std::string& header = table.header()[column];
    if (has_word_of(header, kind)) named.push_back(column);
    if (!table.blank(0, column) || !fold_name(header).empty()) filled.push_back(column);
  }
  if (named.size() == 1) return named.front();
  if (filled.size() == 2) return filled[kind.place];
  table.fail("cannot tell which column is the " + kind.words.front() +
             "; expected two columns, or one each named like time_s and flow_ml_s");
}

/// `stated` is the key that may give the unit.
std::vector<double> read_column(const Table& table, std::size_t column, const ColumnKind& kind,
                                const ConfigNode& stated, Warnings& warnings) {
  const std::string& given = table.header()[column];
  const std::string name = fold_name(given);
  // Looking it up by name gives the name one spelling in the resolved config.
  std::vector<double> values = table.numbers(table.find(name).value_or(column));
  std::optional<double> unit = unit_ending(given, kind.units);
  if (stated) {
    const std::optional<double> size = unit_ending(stated.text(), kind.units);
    if (!size) stated.expected("one of " + unit_list(kind.units));
    if (unit && unit != size) stated.fail("the column " + quote(given) + " names another unit; remove one of the two");
    unit = size;
  }
  if (unit) {
    for (double& value : values) value *= *unit;
    return values;
  }
  if (given.find_first_of("([/") != std::string::npos) {
    table.fail("the column " + quote(given) + " has no known unit; expected one of " + unit_list(kind.units));
  }
  if (!name.empty() && std::find(kind.words.begin(), kind.words.end(), name) == kind.words.end()) {
    warnings.push_back(table.file() + ": the column " + quote(given) + " is taken as " + kind.words.front() + "_" +
                       kind.si_unit + "; to say otherwise, end its name with one of " + unit_list(kind.units));
  }
  return values;
}

const ColumnKind time_column{{"time", "t"}, 0, UnitKind::time, "s"};
const ColumnKind flow_column{{"flow", "inflow", "q"}, 1, UnitKind::flow, "m3_s"};
const ColumnKind pressure_column{{"pressure", "p"}, 1, UnitKind::pressure, "pa"};

bool is_named_as(const std::string& header, const ColumnKind& kind) {
  return has_word_of(header, kind) || unit_ending(header, kind.units);
}

/// Evenly spaced from the start of the beat to its end, both included.
std::vector<double> even_times(const Table& table, const ConfigNode& period) {
  if (!period)
    table.fail("there is no column of times; add one, or give " + period.path() + " if the samples are even");
  std::vector<double> times(table.rows());
  for (std::size_t n = 1; n < times.size(); ++n)
    times[n] = period.number(Range::positive()) * (n / (times.size() - 1.0));
  return times;
}

/// The files of svMultiPhysics start with the count of the rows that follow, and that of their Fourier modes.
bool starts_with_counts(const std::vector<WavePoint>& points) {
  return points.size() > 2 && points[0].time == points.size() - 1.0 && points[1].time < points[0].time &&
         points.back().time > points[1].time;
}

std::vector<WavePoint> read_points(const Table& table, const ConfigNode& section, const ColumnKind& kind,
                                   Warnings& warnings) {
  const ConfigNode column = section["column"];
  const bool has_times = table.columns() > 1;
  const std::size_t time = has_times ? find_column(table, time_column) : 1;
  const std::size_t wave = column ? table.column(column.text()) : has_times ? find_column(table, kind) : 0;
  if (time == wave) table.fail("name the columns like time_s and flow_ml_s");
  const std::vector<double> times = has_times ? read_column(table, time, time_column, {}, warnings)
                                              : even_times(table, section["period_s"]),
                            values = read_column(table, wave, kind, section["unit"], warnings);
  std::vector<WavePoint> points(table.rows());
  for (std::size_t row = 0; row < points.size(); ++row) points[row] = {times[row], values[row], row};
  if (!has_times && std::abs(values.back() - values.front()) > 1e-3 * std::ranges::max(values)) {
    for (WavePoint& point : points) point.time *= 1 - 1.0 / points.size();  // so the last is not the beat's end
  }
  if (!starts_with_counts(points)) return points;
  points.erase(points.begin());
  if (kind.units == UnitKind::flow && std::reduce(values.begin() + 1, values.end()) < 0) {
    for (WavePoint& point : points) point.value = 0 - point.value;
    warnings.push_back(table.file() +
                       ": its flow is negative into the model, as in svMultiPhysics, so the sign is changed");
  }
  return points;
}

/// Points picked off a plot are often a little out of order. A long step back is a second beat or a typing error.
void put_in_order(std::vector<WavePoint>& points, const Table& table, Warnings& warnings) {
  constexpr double longest_step_back = 0.02;  // of the beat
  const auto earlier = [](const WavePoint& a, const WavePoint& b) { return a.time < b.time; };
  const auto [first, last] = std::minmax_element(points.begin(), points.end(), earlier);
  const double span = last->time - first->time;
  if (!(span > 0) || !std::isfinite(span)) table.fail("expected at least two different times");

  std::vector<std::string> lines;
  for (std::size_t n = 1; n < points.size(); ++n) {
    const double step = points[n].time - points[n - 1].time;
    if (step < -longest_step_back * span) {
      table.fail(n, "the time steps back from " + format_number(points[n - 1].time) + " s to " +
                        format_number(points[n].time) + " s; give one beat, with rising times");
    }
    if (step <= 0 && lines.size() <= 10)
      lines.push_back(lines.size() < 10 ? std::to_string(table.origin(n).line) : "...");
  }
  if (lines.empty()) return;

  std::stable_sort(points.begin(), points.end(), earlier);
  const auto same = [](const WavePoint& a, const WavePoint& b) { return a.time == b.time && a.value == b.value; };
  points.erase(std::unique(points.begin(), points.end(), same), points.end());
  for (std::size_t n = 1; n < points.size(); ++n) {
    if (points[n].time != points[n - 1].time) continue;
    table.fail(points[n].row, "the time " + format_number(points[n].time) + " s repeats that of line " +
                                  std::to_string(table.origin(points[n - 1].row).line) +
                                  " with another value; remove one row, or write the times with more digits");
  }
  warnings.push_back(table.file() + ": the time repeats or steps back at line " + join(lines) +
                     "; the rows are sorted by time, and copies dropped");
}

void start_at_zero(std::vector<WavePoint>& points, const Table& table, Warnings& warnings) {
  const double start = points[0].time;
  if (start == 0) return;
  const std::string fault = table.file() + ": the first time is " + format_number(start) + " s, not 0; ";
  if (start > 0 && start < 1.01 * (points[1].time - start)) {
    points.insert(points.begin(), {0, points.back().value, points.back().row});
    warnings.push_back(fault + "the last time is taken as the period, and the last value as that at 0");
  } else {
    for (WavePoint& point : points) point.time -= start;
    warnings.push_back(fault + "times are counted from it");
  }
}

double peak_of(const std::vector<WavePoint>& points) {
  double peak = 0;
  for (const WavePoint& point : points) peak = std::max(peak, std::abs(point.value));
  return peak;
}

/// Makes the beat end on the value that it starts with.
void close_beat(std::vector<WavePoint>& points, const ConfigNode& period, const Table& table, const std::string& what,
                Warnings& warnings) {
  constexpr double unnoticed = 0.001, most_mended = 0.1;  // of the peak flow
  const WavePoint first = points.front(), last = points.back();
  if (period && period.number(Range::at_least(last.time * (1 - 1e-9))) > last.time * (1 + 1e-9)) {
    points.push_back({period.number(), first.value, last.row});
    return;
  }
  const double gap = std::abs(last.value - first.value), peak = peak_of(points);
  if (gap > unnoticed * peak) {
    const std::string fault = "the ends of the beat do not meet: the last " + what + " differs from the first by " +
                              format_number(100 * gap / peak, 3) + " % of the peak";
    const std::string remedy =
        "end the table with the first " + what + ", or set " + period.path() + " if the beat is longer than it";
    if (gap > most_mended * peak) table.fail(last.row, fault + "; " + remedy);
    warnings.push_back(table.origin(last.row).text() + ": " + fault + ", and is replaced by it; " + remedy);
  }
  points.back().value = first.value;
}

struct TabledWave {
  solver::Inflow wave;
  double mean = 0, peak = 0;
};

TabledWave read_tabled(const ConfigNode& section, const ColumnKind& kind, Warnings& warnings) {
  const Table table = section["table"].table();
  std::vector<WavePoint> points = read_points(table, section, kind, warnings);
  put_in_order(points, table, warnings);
  start_at_zero(points, table, warnings);
  close_beat(points, section["period_s"], table, kind.words.front(), warnings);

  std::vector<double> times, values;
  for (const WavePoint& point : points) {
    times.push_back(point.time);
    values.push_back(point.value);
  }
  constexpr std::array makers{solver::Curve::linear, solver::Curve::monotone, solver::Curve::spline};
  const ConfigNode interpolation = section["interpolation"];
  const auto curve = std::make_shared<const solver::Curve>(
      makers.at(interpolation ? interpolation.choice({"linear", "monotone", "spline"}) : 0)(times, values));
  return {{times.back(), [curve](double time) { return (*curve)(time); }},
          curve->integral() / times.back(),
          peak_of(points)};
}

}  // namespace

bool holds_pressure(const ConfigNode& entry) {
  if (entry["signal"]) return entry["signal"].choice({"flow", "pressure"}) == 1;
  std::vector<std::string> names =
      entry["column"] ? std::vector{entry["column"].text()} : entry["table"].table().header();
  if (entry["unit"]) names = {entry["unit"].text()};
  const auto has = [&](const ColumnKind& kind) {
    return std::ranges::any_of(names, [&](const std::string& name) { return is_named_as(name, kind); });
  };
  return has(pressure_column) && !has(flow_column);
}

solver::Inflow read_wave(const ConfigNode& entry, bool is_pressure, Warnings& warnings) {
  const TabledWave read = read_tabled(entry, is_pressure ? pressure_column : flow_column, warnings);
  if (is_pressure && read.peak > 0 && read.peak < 3 * units::mmhg) {
    warnings.push_back(entry.describe("the pressure peaks at " + format_number(read.peak, 3) +
                                      " Pa; if that is mmHg, name its column pressure_mmhg"));
  }
  return read.wave;
}

solver::Inflow read_inflow(const ConfigNode& section, Warnings& warnings) {
  section.allow_keys({"table", "column", "unit", "interpolation", "period_s"});
  if (!section.origin().is_stored() && section["table"] && holds_pressure(section)) {
    section["table"].fail(
        "this is a pressure, and `inflow` takes a flow; give it as an entry of `inlets`, with its node");
  }
  const TabledWave read = read_tabled(section, flow_column, warnings);
  if (!(read.mean >= -1e-6 * read.peak)) {  // rounding may leave a zero mean just below 0
    section["table"].table().fail("the mean flow is negative (" + format_number(read.mean / units::ml, 4) +
                                  " ml/s); flow into the network counts as positive, so change the sign");
  }
  return read.wave;
}

std::string InflowBeats::text() const {
  if (count <= 1) return "";
  return "the inflow holds " + std::to_string(count) + " beats" +
         (is_first_taken ? ", all alike, so only the first is used"
                         : ", which are taken for one long beat, so the heart rate, the stroke volume and the other "
                           "indices are not a heartbeat's; give one beat, or list them under `recording`");
}

InflowBeats find_inflow_beats(solver::Inflow& inflow, bool may_cut) {
  constexpr int instants = 20'000;
  constexpr double alike = 0.005;  // of the range of the flow
  std::vector<double> flow(instants);
  for (int n = 0; n < instants; ++n) flow[n] = inflow.flow(n * inflow.period / instants);
  const auto [lowest, peak] = std::ranges::minmax(flow);
  const double floor = std::max(lowest, 0.0), range = peak - floor;
  if (!(range > 0)) return {};

  InflowBeats beats{.count = analysis::count_ejections(flow, floor)};
  if (beats.count <= 1) return {};

  const double period = inflow.period / beats.count;
  double squares = 0;
  for (int n = 0; n < instants; ++n) {
    squares += std::pow(flow[n] - inflow.flow(std::fmod(n * inflow.period / instants, period)), 2);
  }
  beats.is_first_taken = may_cut && std::sqrt(squares / instants) < alike * range;
  if (beats.is_first_taken) inflow.period = period;
  return beats;
}

}  // namespace pulsemill::io
