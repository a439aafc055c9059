#include "io/network/anatomy.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <sstream>
#include <tuple>

#include "base/text/words.hpp"
#include "base/units.hpp"
#include "io/network/myocardium.hpp"
#include "io/network/nodes.hpp"
#include "io/network/positions.hpp"
#include "io/network/topology.hpp"
#include "io/network/wall.hpp"

namespace pulsemill::io {
namespace {

using population::Anatomy;
using population::Artery;

std::vector<std::string> keys_with_units(const std::string& name, UnitKind kind) {
  std::vector<std::string> keys;
  for (const Unit& unit : units_of(kind)) keys.push_back((name + "_").append(unit.suffix));
  return keys;
}

/// The one key of this name that is given, in SI.
double read_in_any_unit(const ConfigNode& section, const std::string& name, UnitKind kind, Range range) {
  const std::vector<std::string> keys = keys_with_units(name, kind);
  std::optional<double> value;
  ConfigNode first;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const ConfigNode key = section[keys[i]];
    if (!key) continue;
    if (value) key.fail("gives the same thing as " + first.path() + "; set one of them to null");
    first = key;
    value = key.number(range) * units_of(kind)[i].size;
  }
  return value ? *value : section[keys.front()].number(range);
}

solver::Blood read_blood(const ConfigNode& blood) {
  std::vector<std::string> keys = keys_with_units("density", UnitKind::density);
  std::ranges::copy(keys_with_units("viscosity", UnitKind::viscosity), std::back_inserter(keys));
  keys.insert(keys.end(), {"profile_order", "momentum_coefficient"});
  blood.allow_keys(keys);
  return {.density = read_in_any_unit(blood, "density", UnitKind::density, Range::positive()),
          .viscosity = read_in_any_unit(blood, "viscosity", UnitKind::viscosity, Range::at_least(0)),
          .profile_order = blood["profile_order"].number_or(solver::Blood{}.profile_order, Range::positive()),
          .momentum_coefficient = blood["momentum_coefficient"].number_or(1, Range::between(1, 2))};
}

/// A row's own size comes before that of the section, a radius before a diameter, and that before an area.
std::pair<double, double> read_radii(const SegmentProperties& properties, std::size_t row) {
  const auto rank = [&](const std::string& size) {
    int best = 0;
    for (const std::string& name : {size, size + "_in", size + "_out"}) {
      best = std::max(best, properties.in_row(row, name) ? 2 : properties.in_section(name) ? 1 : 0);
    }
    return best;
  };
  if (rank("area") > std::max(rank("radius"), rank("diameter"))) {
    const auto [in, out] = properties.ends(row, "area");
    return {std::sqrt(in / std::numbers::pi), std::sqrt(out / std::numbers::pi)};
  }
  if (rank("radius") >= rank("diameter")) return properties.ends(row, "radius");
  const auto [in, out] = properties.ends(row, "diameter");
  return {in / 2, out / 2};
}

population::Widens read_widens(const SegmentProperties& properties, std::size_t row) {
  static const std::vector<std::string> ends{"neither", "inlet", "outlet", "both"};
  const std::string word = lower_case(properties.word(row, "widens"));
  const auto found = word.empty() ? ends.begin() : std::find(ends.begin(), ends.end(), word);
  if (found == ends.end()) properties.fail(row, "widens is " + quote(word) + "; " + suggest(word, ends));
  return static_cast<population::Widens>(found - ends.begin());
}

/// A row's own law comes before that of the section.
solver::Stiffening read_stiffening(const SegmentProperties& properties, std::size_t row) {
  const auto rank = [&](const char* name) {
    return properties.in_row(row, name) ? 2 : properties.in_section(name) ? 1 : 0;
  };
  const int by_exponent = rank("wall_exponent"), by_pressure = rank("collapse_pressure");
  if (by_exponent > by_pressure) {
    const double exponent = properties.get(row, "wall_exponent");
    if (!solver::is_valid_wall_exponent(exponent)) {
      properties.fail(row, "wall_exponent is " + format_number(exponent) + "; expected a number from 1 to 100, or -1");
    }
    return {.exponent = exponent};
  }
  if (by_exponent < by_pressure) return {.collapse_pressure = properties.get(row, "collapse_pressure")};
  if (by_exponent > 0)
    properties.fail(row, "the collapse pressure and wall_exponent both set the wall's law; keep one");
  return {};
}

/// All but the outlet, which depends on the other rows.
Artery read_artery(const SegmentProperties& properties, const NetworkNodes& nodes, std::size_t row,
                   const ConfigNode& wall) {
  Artery artery{
      .number = properties.in_row(row, "segment") ? properties.label(row, "segment") : static_cast<int>(row + 1),
      .name = properties.word(row, "name"),
      .from_node = nodes.at(row)[0],
      .to_node = nodes.at(row)[1],
      .widens = read_widens(properties, row),
      .bed = properties.word(row, "bed")};
  if (artery.name.empty()) artery.name = "segment_" + std::to_string(artery.number);
  if (std::any_of(artery.name.begin(), artery.name.end(), is_control)) {
    properties.fail(row, "the name holds a line break or a tab; is a quote out of place?");
  }
  if (artery.from_node == artery.to_node) {
    properties.fail(row, "starts and ends at " + nodes.text(artery.to_node) + "; give it two different nodes");
  }
  std::istringstream groups(properties.word(row, "group"));
  for (std::string group; groups >> group;) artery.groups.push_back(group);

  population::Vessel& vessel = artery.vessel;
  vessel.length = properties.get(row, "length");
  std::tie(vessel.radius_in, vessel.radius_out) = read_radii(properties, row);
  vessel.outflow_pressure = properties.find(row, "outflow_pressure").value_or(0);
  vessel.profile_order = properties.find(row, "profile_order").value_or(0);
  vessel.wall = read_wall(properties, row, wall);
  vessel.stiffening = read_stiffening(properties, row);
  if (std::holds_alternative<population::AgeingWall>(vessel.wall)) return artery;  // the age model sets the rest too
  vessel.reference_pressure = properties.find(row, "reference_pressure").value_or(0);
  if (vessel.stiffening.collapse_pressure >= vessel.reference_pressure) {
    properties.fail(row, "the collapse pressure is not below the reference pressure; lower it, or give wall_exponent");
  }
  vessel.viscosity = {properties.find(row, "wall_viscosity").value_or(0),
                      properties.find(row, "wall_viscosity_over_radius").value_or(0)};
  return artery;
}

void check_labels(const Anatomy& anatomy, const SegmentProperties& properties) {
  std::map<std::string, std::size_t> first_row;
  for (std::size_t row = 0; row < anatomy.arteries.size(); ++row) {
    const Artery& artery = anatomy.arteries[row];
    for (const std::string& label : {"number " + std::to_string(artery.number), "name '" + artery.name + "'"}) {
      if (const auto [first, is_new] = first_row.emplace(label, row); !is_new) {
        properties.fail(row, "the " + label + " is repeated from line " +
                                 std::to_string(properties.table().origin(first->second).line) +
                                 "; give each segment its own");
      }
    }
  }
}

}  // namespace

Anatomy read_anatomy(const ConfigNode& root, bool has_ventricle, Inlets& inlets, Warnings& warnings) {
  const ConfigNode network = root["network"], wall = network["wall"], inlet = network["inlet_node"];
  const bool ageing = static_cast<bool>(root["ageing"]);
  const SegmentProperties properties(network, warnings);
  const std::size_t rows = properties.table().rows();
  if (rows > max_segments) {
    properties.table().fail(std::to_string(rows) + " segments is past the limit of " + std::to_string(max_segments));
  }

  Anatomy anatomy{.blood = read_blood(root["blood"])};
  if (const ConfigNode coupling = network["wall_coupling"]) {
    anatomy.wall_coupling = static_cast<population::WallCoupling>(coupling.choice({"stated", "published"}));
  }
  if (const ConfigNode junctions = network["junctions"]) {
    anatomy.junctions = static_cast<solver::Junctions>(junctions.choice({"total_pressure", "static_pressure"}));
  }
  const NetworkNodes nodes(properties);
  for (std::size_t row = 0; row < rows; ++row) {
    const Artery& artery = anatomy.arteries.emplace_back(read_artery(properties, nodes, row, wall));
    if (!ageing && std::holds_alternative<population::AgeingWall>(artery.vessel.wall)) {
      properties.fail(row,
                      "its wall has no stiffness; give young_modulus_pa and thickness_m, or wave_speed_m_s, or "
                      "beta_pa_m, or a law of "
                      "the radius, in columns or once under `network`");
    }
  }
  check_labels(anatomy, properties);
  read_positions(network["positions"], properties, nodes, anatomy);
  std::vector<PortWave> ports = read_ports(root, nodes, warnings);
  const bool has_other_source = ageing || root["inflow"] || has_ventricle;
  const bool starts_at_port = !inlet && !has_other_source && !root["inlets"].keys().empty();
  connect(anatomy, properties, nodes, ports, starts_at_port ? ports.front().entry["node"] : inlet, ageing, warnings);
  inlets = sort_ports(root, std::move(ports), anatomy.inlet_node, warnings);
  for (const PortWave& port : inlets.ports) anatomy.ports.push_back(port.port);
  drive_coronary_outlets(root["myocardium"], properties, has_ventricle, anatomy, inlets.ports, warnings);
  properties.warn_of_unused_keys(warnings);
  return anatomy;
}

}  // namespace pulsemill::io
