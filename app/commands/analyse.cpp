#include "app/commands/analyse.hpp"

#include <cmath>
#include <iomanip>
#include <iostream>
#include <nlohmann/json.hpp>

#include "app/exit_status.hpp"
#include "app/log.hpp"
#include "app/progress.hpp"

namespace pulsemill::app {
namespace {

void print_json(const analysis::MeasuredIndices& result, bool is_ppg) {
  using Json = nlohmann::ordered_json;
  const auto by_name = [&](Json object, const std::vector<double>& values) {
    for (std::size_t k = 0; k < values.size(); ++k) object[result.quantities[k].name] = values[k];  // NaN is null
    return object;
  };
  Json units = Json::object(), beats = Json::array();
  for (const solver::Quantity& quantity : result.quantities) units[quantity.name] = quantity.units;
  for (const analysis::MeasuredBeat& beat : result.beats)
    beats.push_back(by_name({{"onset", beat.start}}, beat.values));
  units["onset"] = "s";
  const Json all = {{"signal", is_ppg ? "ppg" : "pressure"},
                    {"low_pass_hz", result.low_pass},
                    {"indices", by_name(Json::object(), result.medians)},
                    {"units", units},
                    {"beats", beats}};
  std::cout << all.dump(2) << '\n';
}

void print_table(const analysis::MeasuredIndices& result, bool is_ppg) {
  std::cout << (is_ppg ? "PPG" : "Pressure") << ", " << (result.beats.size() > 1 ? "median of " : "")
            << count_text(result.beats.size(), "beat") << ", "
            << (result.low_pass > 0 ? "low-pass filtered at " + io::format_number(result.low_pass) + " Hz"
                                    : "not filtered")
            << "\n\n";
  for (std::size_t k = 0; k < result.quantities.size(); ++k) {
    const auto& [name, units, long_name] = result.quantities[k];
    const double value = result.medians[k];
    std::cout << std::left << std::setw(20) << name << std::right << std::setw(11)
              << (std::isnan(value) ? "NaN" : io::format_number(value, 5)) << "  " << std::left << std::setw(8)
              << (units == "1" ? "" : units) << long_name << '\n';
  }
}

}  // namespace

int analyse_wave(const AnalyseOptions& options) {
  const io::Table table = io::Table::read(options.wave);
  std::vector<std::string> warnings;
  const analysis::MeasuredWave wave = io::read_wave(table, options.hints, warnings);
  analysis::MeasuredIndices result;
  try {
    result = analysis::analyse_measured(wave, options.height, options.low_pass);
  } catch (const std::invalid_argument& error) {
    table.fail(error.what());
  }
  for (const std::string& warning : warnings) log_warning(warning);
  if (const std::size_t missing = result.beats.size() - result.beats_with_points; missing > 0) {
    log_warning("the points were not found in " + count_text(missing) + " of " +
                count_text(result.beats.size(), "beat"));
  }
  (options.json ? print_json : print_table)(result, wave.is_ppg);
  return exit_status::done;
}

}  // namespace pulsemill::app
