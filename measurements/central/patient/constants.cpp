#include "measurements/central/patient/constants.hpp"

#include "base/files/input.hpp"
#include "base/yaml/config_node.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::measurements::central {
namespace {

Range read_range(const ConfigNode& node, double unit = 1) {
  const std::vector<double> ends = node.numbers();
  return Range::between(ends.at(0) * unit, ends.at(1) * unit);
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

}  // namespace

const CentralConstants& central_constants() {
  static const CentralConstants constants = read_constants();
  return constants;
}

}  // namespace pulsemill::measurements::central
