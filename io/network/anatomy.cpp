#include "io/network/anatomy.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <sstream>
#include <tuple>

#include "io/network/outlet.hpp"
#include "io/network/properties.hpp"
#include "io/network/wall.hpp"
#include "io/text/words.hpp"

namespace pulsemill::io {
namespace {

using population::Anatomy;
using population::Artery;

/// The rows that meet at each node.
using Junctions = std::map<int, std::vector<std::size_t>>;

solver::Blood read_blood(const Node& blood) {
  blood.allow_keys({"density_kg_m3", "viscosity_pa_s", "profile_order"});
  return {.density = blood["density_kg_m3"].number(Range::positive()),
          .viscosity = blood["viscosity_pa_s"].number(Range::at_least(0)),
          .profile_order = blood["profile_order"].number_or(solver::Blood{}.profile_order, Range::positive())};
}

population::Widens read_widens(const SegmentProperties& properties, std::size_t row) {
  static const std::vector<std::string> ends{"neither", "inlet", "outlet", "both"};
  const std::string word = lower_case(properties.word(row, "widens"));
  const auto found = word.empty() ? ends.begin() : std::find(ends.begin(), ends.end(), word);
  if (found == ends.end()) properties.fail(row, "widens is " + quote(word) + "; " + suggest(word, ends));
  return static_cast<population::Widens>(found - ends.begin());
}

/// All but the outlet, which depends on the other rows.
Artery read_artery(const SegmentProperties& properties, std::size_t row, const Node& wall) {
  Artery artery{
      .number = properties.in_row(row, "segment") ? properties.label(row, "segment") : static_cast<int>(row + 1),
      .name = properties.word(row, "name"),
      .from_node = properties.label(row, "from_node"),
      .to_node = properties.label(row, "to_node"),
      .widens = read_widens(properties, row),
      .bed = properties.word(row, "bed")};
  if (artery.name.empty()) artery.name = "segment_" + std::to_string(artery.number);
  if (std::any_of(artery.name.begin(), artery.name.end(), is_control)) {
    properties.fail(row, "the name holds a line break or a tab; is a quote out of place?");
  }
  if (artery.from_node == artery.to_node) {
    properties.fail(row, "starts and ends at node " + std::to_string(artery.to_node) + "; give it two different nodes");
  }
  std::istringstream groups(properties.word(row, "group"));
  for (std::string group; groups >> group;) artery.groups.push_back(group);

  population::Vessel& vessel = artery.vessel;
  vessel.length = properties.get(row, "length");
  std::tie(vessel.radius_in, vessel.radius_out) = properties.ends(row, "radius");
  vessel.outflow_pressure = properties.find(row, "outflow_pressure").value_or(0);
  vessel.profile_order = properties.find(row, "profile_order").value_or(0);
  vessel.wall = read_wall(properties, row, wall);
  if (std::holds_alternative<population::AgeingWall>(vessel.wall)) return artery;  // the age model sets the rest too
  vessel.reference_pressure = properties.find(row, "reference_pressure").value_or(0);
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

void check_connected(const Anatomy& anatomy, const Junctions& junctions, const SegmentProperties& properties) {
  std::set<int> reached{anatomy.inlet_node};
  for (std::vector<int> frontier{anatomy.inlet_node}; !frontier.empty();) {
    const int node = frontier.back();
    frontier.pop_back();
    for (const std::size_t row : junctions.at(node)) {
      for (const int end : {anatomy.arteries[row].from_node, anatomy.arteries[row].to_node}) {
        if (reached.insert(end).second) frontier.push_back(end);
      }
    }
  }
  for (std::size_t row = 0; row < anatomy.arteries.size(); ++row) {
    if (reached.contains(anatomy.arteries[row].from_node)) continue;
    properties.fail(row, "is not connected to the inlet at node " + std::to_string(anatomy.inlet_node) +
                             "; correct its node numbers, or remove the piece that it belongs to");
  }
}

void add_outlets(Anatomy& anatomy, const Junctions& junctions, const SegmentProperties& properties, bool ageing) {
  const auto is_free = [&](int node) { return node != anatomy.inlet_node && junctions.at(node).size() == 1; };
  for (std::size_t row = 0; row < anatomy.arteries.size(); ++row) {
    Artery& artery = anatomy.arteries[row];
    if (!is_free(artery.from_node) && !is_free(artery.to_node)) {
      if (!has_own_outlet(properties, row)) continue;
      properties.fail(row, "has an outlet but no free end, as nodes " + std::to_string(artery.from_node) + " and " +
                               std::to_string(artery.to_node) +
                               " are junctions or the inlet; remove the outlet or correct the nodes");
    }
    artery.vessel.outlet = read_outlet(properties, row, ageing);
    if (!std::holds_alternative<population::NoOutlet>(artery.vessel.outlet)) continue;
    const std::string remedy =
        "give it r1, r2 and compliance, or a resistance, or a reflection_coefficient (0 absorbs, 1 is closed)";
    if (is_free(artery.to_node)) {
      properties.fail(row, "ends at node " + std::to_string(artery.to_node) + " with no outlet; " + remedy);
    }
    properties.fail(row, "starts at node " + std::to_string(artery.from_node) +
                             ", which would be a second inlet beside node " + std::to_string(anatomy.inlet_node) +
                             "; join it to the network or, if it is an outlet, " + remedy);
  }
}

}  // namespace

Anatomy read_anatomy(const Node& root, std::vector<std::string>& warnings) {
  const Node network = root["network"], wall = network["wall"], inlet = network["inlet_node"];
  const bool ageing = static_cast<bool>(root["ageing"]);
  const SegmentProperties properties(network, warnings);
  const std::size_t rows = properties.table().rows();
  if (rows > max_segments) {
    properties.table().fail(std::to_string(rows) + " segments is past the limit of " + std::to_string(max_segments));
  }

  Anatomy anatomy{
      .blood = read_blood(root["blood"]),
      .inlet_node = static_cast<int>(inlet.integer_or(1, Range::between(0, std::numeric_limits<int>::max())))};
  if (const Node coupling = network["wall_coupling"]) {
    anatomy.wall_coupling = static_cast<population::WallCoupling>(coupling.choice({"stated", "published"}));
  }
  Junctions junctions;
  for (std::size_t row = 0; row < rows; ++row) {
    const Artery& artery = anatomy.arteries.emplace_back(read_artery(properties, row, wall));
    if (!ageing && std::holds_alternative<population::AgeingWall>(artery.vessel.wall)) {
      properties.fail(
          row,
          "its wall has no stiffness; give young_modulus_pa and thickness_m, or wave_speed_m_s, or a law of "
          "the radius, in columns or once under `network`");
    }
    junctions[artery.from_node].push_back(row);
    junctions[artery.to_node].push_back(row);
  }
  check_labels(anatomy, properties);
  if (!junctions.contains(anatomy.inlet_node)) {
    inlet.fail("no segment has node " + std::to_string(anatomy.inlet_node) +
               "; set this to the node where flow enters");
  }
  check_connected(anatomy, junctions, properties);
  add_outlets(anatomy, junctions, properties, ageing);
  properties.warn_of_unused_keys(warnings);
  return anatomy;
}

}  // namespace pulsemill::io
