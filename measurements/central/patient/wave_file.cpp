#include "measurements/central/patient/wave_file.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text/words.hpp"
#include "measurements/central/patient/limits.hpp"

namespace pulsemill::measurements::central {

namespace {

constexpr std::size_t fewest_samples = 12, most_samples = 100'000;

std::string seconds(double time) { return format_number(time, 6) + " s"; }

}  // namespace

WaveFile::WaveFile(Table table, bool want_peripheral)
    : table_(std::move(table)),
      time_(unit_column(table_, {"time", "t"}, UnitKind::time)),
      flow_(unit_column(table_, {"aortic_flow", "flow"}, UnitKind::flow)),
      descending_flow_(find_unit_column(table_, {"descending_flow"}, UnitKind::flow)),
      femoral_(find_unit_column(table_, {"femoral_pressure"}, UnitKind::pressure)),
      reference_(find_unit_column(table_, {"central_pressure", "reference_pressure"}, UnitKind::pressure)) {
  if (want_peripheral) {
    peripheral_ = find_unit_column(table_, {"carotid_pressure", "descending_pressure", "peripheral_pressure"},
                                   UnitKind::pressure);
    if (!peripheral_) systolic_ = find_unit_column(table_, {"cuff_sbp"}, UnitKind::pressure);
    if (systolic_) diastolic_ = unit_column(table_, {"cuff_dbp"}, UnitKind::pressure);
    if (!peripheral_ && !systolic_) {
      table_.fail("there is no peripheral pressure; add the column 'carotid_pressure_mmhg', name another with " +
                  option("pressure") + ", or give " + option("cuff", "SBP/DBP"));
    }
  }
  group_rows();
}

void WaveFile::group_rows() {
  std::vector<std::size_t> columns;
  for (const char* name : {"subject", "recording"}) {
    if (const auto column = table_.find(name)) {
      key_names_.emplace_back(name);
      columns.push_back(*column);
    }
  }
  std::map<std::vector<std::string>, std::size_t> known;
  std::vector<std::string> keys(columns.size());
  for (std::size_t row = 0; row < table_.rows(); ++row) {
    for (std::size_t k = 0; k < columns.size(); ++k) {
      std::string key = table_.text(row, columns[k]);
      if (!key.empty()) keys[k] = std::move(key);  // spreadsheets often name a block on its first row alone
    }
    const auto [place, is_new] = known.try_emplace(keys, groups_.size());
    if (is_new) groups_.push_back({keys});
    groups_[place->second].rows.push_back(row);
  }
}

std::string WaveFile::subject(std::size_t recording) const {
  return !key_names_.empty() && key_names_.front() == "subject" ? keys(recording).front() : "";
}

std::vector<double> WaveFile::read_times(const Rows& rows) const {
  if (rows.size() < fewest_samples || rows.size() > most_samples) {
    table_.fail(rows.front(), "the beat has " + std::to_string(rows.size()) + " samples; expected " +
                                  std::to_string(fewest_samples) + " to " + std::to_string(most_samples));
  }
  std::vector<double> times{time_.si(table_, rows.front())}, steps;
  for (const std::size_t row : std::span(rows).subspan(1)) {
    const double time = time_.si(table_, row);
    if (!(time > times.back())) {
      table_.fail(row, time_.index,
                  seconds(time) + " follows " + seconds(times.back()) +
                      "; time must rise, and several beats need a column 'recording' to tell them apart");
    }
    steps.push_back(time - times.back());
    times.push_back(time);
  }
  if (const std::string fault = period_fault(times.back() - times.front()); !fault.empty()) {
    table_.fail(rows.back(), time_.index, fault);
  }

  const std::size_t widest = std::ranges::max_element(steps) - steps.begin();
  const auto median = steps.begin() + steps.size() / 2;
  std::ranges::nth_element(steps, median);
  if (times[widest + 1] - times[widest] > 1.75 * *median) {
    table_.fail(rows[widest + 1], time_.index,
                "there is a gap from " + seconds(times[widest]) + " to " + seconds(times[widest + 1]) +
                    ", where samples are usually " + seconds(*median) + " apart");
  }
  return times;
}

Beat WaveFile::read_wave(const UnitColumn& column, const Rows& rows, const std::vector<double>& times) const {
  Beat wave{times.back() - times.front(), {}};
  bool even = true;  // to within what rounding the times can do
  for (std::size_t n = 0; n < rows.size(); ++n) {
    if (table_.blank(rows[n], column.index)) {
      table_.fail(rows[n], column.index, "there is a gap: the value at " + seconds(times[n]) + " is missing");
    }
    wave.samples.push_back(column.si(table_, rows[n]));
    if (!std::isfinite(wave.samples.back())) table_.fail(rows[n], column.index, "the value is too large");
    even = even && std::abs((times[n] - times.front()) / wave.period * (rows.size() - 1) - n) < 0.1;
  }
  if (!even) {
    const solver::Curve curve = solver::Curve::monotone(times, wave.samples);
    for (std::size_t n = 0; n < wave.size(); ++n) wave.samples[n] = curve(times.front() + wave.time(n));
  }
  return wave;
}

double WaveFile::read_constant(const UnitColumn& column, const Rows& rows) const {
  const double value = column.si(table_, rows.front());
  for (const std::size_t row : rows) {
    if (!table_.blank(row, column.index) && column.si(table_, row) != value) {
      table_.fail(row, column.index, "a recording has one cuff reading, but this differs from its first row's");
    }
  }
  return value;
}

WaveRecording WaveFile::read(std::size_t recording) const {
  const Rows& rows = groups_[recording].rows;
  const std::vector<double> times = read_times(rows);
  const auto check = [&](const UnitColumn& column, const std::string& fault) {
    if (!fault.empty()) table_.fail(rows.front(), column.index, fault);
  };
  const auto pressure = [&](const UnitColumn& column) {
    Beat wave = read_wave(column, rows, times);
    check(column, pressure_fault(wave));
    return wave;
  };
  const auto filled = [&](const UnitColumn& column) {
    return std::ranges::any_of(rows, [&](std::size_t row) { return !table_.blank(row, column.index); });
  };

  WaveRecording waves{times.front(), read_wave(flow_, rows, times)};
  check(flow_, flow_fault(waves.flow));
  if (peripheral_) waves.peripheral = pressure(*peripheral_);
  if (femoral_ && filled(*femoral_)) waves.femoral = pressure(*femoral_);
  if (reference_ && filled(*reference_)) waves.reference = pressure(*reference_);
  if (descending_flow_ && filled(*descending_flow_)) {
    waves.descending_flow = read_wave(*descending_flow_, rows, times);
    check(*descending_flow_, waves.descending_flow->mean() > 0 ? "" : "the mean flow must be positive");
  }
  if (systolic_ && diastolic_) {
    waves.cuff = Levels::of_cuff(read_constant(*systolic_, rows), read_constant(*diastolic_, rows));
    check(*systolic_, levels_fault(*waves.cuff));
  }
  return waves;
}

}  // namespace pulsemill::measurements::central
