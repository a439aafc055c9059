#include "measurements/central/patient/limits.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/beat/ejections.hpp"
#include "base/files/input.hpp"
#include "base/yaml/config_node.hpp"
#include "measurements/central/patient/patient.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::measurements::central {
namespace {

Range read_range(const ConfigNode& node, double unit = 1) {
  const Range given = node.range();
  return Range::between(given.low * unit, given.high * unit);
}

PressureLimits read_pressures(const ConfigNode& node) {
  return {read_range(node["diastolic_mmhg"], units::mmhg), read_range(node["systolic_mmhg"], units::mmhg),
          read_range(node["pulse_mmhg"], units::mmhg)};
}

CentralConstants read_constants() {
  const std::string file = "parts/central-pressure.yaml";
  const ConfigNode root = ConfigNode::parse(built_in_files().at(file), file);
  const ConfigNode plausible = root["plausible"], sites = root["sites"];
  CentralConstants constants{
      .blood = {root["blood"]["density_kg_m3"].number(), root["blood"]["viscosity_pa_s"].number()},
      .period = read_range(plausible["period_s"]),
      .mean_flow = read_range(plausible["mean_flow_ml_s"], units::ml),
      .length = read_range(plausible["length_m"]),
      .radius = read_range(plausible["radius_m"]),
      .wave_speed = read_range(plausible["wave_speed_m_s"]),
      .time_constant = read_range(plausible["time_constant_s"]),
      .plausible = read_pressures(plausible),
      .assessed = read_pressures(root["assessed"]),
      .root_site = sites["root"].text(),
      .descending_site = sites["descending"].text(),
      .carotid_site = sites["carotid"].text(),
      .cuff_site = sites["cuff"].text(),
      .femoral_site = sites["femoral"].text()};
  for (const ConfigNode& vessel : root["vessels"].items()) {
    constants.vessels.push_back({vessel["segment"].text(), vessel["share"].number_or(1)});
  }
  return constants;
}

std::string range_fault(const std::string& what, double value, const Range& range, UnitKind unit) {
  if (range.contains(value)) return {};
  return "the " + what + " is " + show(value, unit) + "; expected " +
         format_number(range.low / usual_unit(unit).size, 4) + " to " + show(range.high, unit) + ", so check the unit";
}

/// The ends of a whole beat are near each other: within a third of its height, beyond what one sample can add.
std::string ends_fault(const Beat& wave, UnitKind unit) {
  double largest_step = 0;
  for (std::size_t n = 1; n < wave.size(); ++n) largest_step = std::max(largest_step, std::abs(wave[n] - wave[n - 1]));
  if (std::abs(wave.samples.back() - wave[0]) <= (wave.max() - wave.min()) / 3 + largest_step) return {};
  return "the wave starts at " + show(wave[0], unit) + " and ends at " + show(wave.samples.back(), unit) +
         "; expected one whole beat";
}

}  // namespace

const CentralConstants& central_constants() {
  static const CentralConstants constants = read_constants();
  return constants;
}

std::string period_fault(double period) {
  const std::string fault = range_fault("period", period, central_constants().period, UnitKind::time);
  return fault.empty() ? fault : fault + " of time, and give one beat";
}

std::string flow_fault(const Beat& flow) {
  if (flow.mean() < 0) {
    return "the flow has a negative mean, " + show(flow.mean(), UnitKind::flow) +
           "; flow from the heart must be positive";
  }
  std::string fault = range_fault("mean flow", flow.mean(), central_constants().mean_flow, UnitKind::flow);
  if (fault.empty()) fault = ends_fault(flow, UnitKind::flow);
  if (!fault.empty()) return fault;
  const int count = analysis::count_ejections(flow.samples);
  if (count == 0) return "the flow never falls below a fifth of its peak; expected one beat at the aortic root";
  return count == 1 ? "" : "the flow has " + std::to_string(count) + " ejections; expected one beat";
}

std::string pressure_fault(const Beat& pressure) {
  const std::string fault = levels_fault(Levels::of_wave(pressure));
  return fault.empty() ? ends_fault(pressure, UnitKind::pressure) : fault;
}

std::string levels_fault(const Levels& levels) {
  if (levels.pulse() < 0) {
    return "the systolic pressure, " + show(levels.systolic, UnitKind::pressure) + ", is below the diastolic, " +
           show(levels.diastolic, UnitKind::pressure);
  }
  const PressureLimits& limits = central_constants().plausible;
  std::string fault = range_fault("systolic pressure", levels.systolic, limits.systolic, UnitKind::pressure);
  if (fault.empty()) fault = range_fault("diastolic pressure", levels.diastolic, limits.diastolic, UnitKind::pressure);
  if (fault.empty()) fault = range_fault("pulse pressure", levels.pulse(), limits.pulse, UnitKind::pressure);
  return fault;
}

}  // namespace pulsemill::measurements::central
