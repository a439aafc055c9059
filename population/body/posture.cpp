#include "population/body/posture.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

namespace pulsemill::population {
namespace {

using Nodes = std::map<int, Position>;

/// A node moves with an arm if all of its arteries belong to that arm.
void raise_arm(const Anatomy& anatomy, std::size_t side, double elevation, Nodes& nodes) {
  std::set<int> fixed;
  for (const Artery& artery : anatomy.arteries) {
    if (std::ranges::count(artery.groups, arm_groups.at(side)) == 0) fixed.insert({artery.from_node, artery.to_node});
  }
  const Position shoulder = anatomy.shoulders.at(side).value_or(Position{});
  const double angle = std::copysign(elevation, shoulder[0] - nodes.at(anatomy.inlet_node)[0]);
  for (auto& [node, position] : nodes) {
    if (fixed.contains(node)) continue;
    const double x = position[0] - shoulder[0], z = position[2] - shoulder[2];
    position[0] = shoulder[0] + x * std::cos(angle) - z * std::sin(angle);
    position[2] = shoulder[2] + x * std::sin(angle) + z * std::cos(angle);
  }
}

/// Along the tree of the shortest arteries, from the inlet on.
Nodes scaled_nodes(const Anatomy& anatomy, const std::vector<double>& factors, const Nodes& nodes) {
  const auto junctions = arteries_at_nodes(anatomy);
  Nodes scaled;
  std::set<std::tuple<double, std::size_t, int>> waiting;  // an artery's length, its index, and where it is entered
  const auto reach = [&](int node, const Position& position) {
    if (!scaled.emplace(node, position).second) return;
    for (const std::size_t i : junctions.at(node)) waiting.emplace(anatomy.arteries[i].vessel.length, i, node);
  };
  reach(anatomy.inlet_node, nodes.at(anatomy.inlet_node));
  while (!waiting.empty()) {
    const auto [length, artery, entry] = waiting.extract(waiting.begin()).value();
    const int exit = Passage::from(entry, artery, anatomy).exit(anatomy);
    Position position = scaled.at(entry);
    for (std::size_t k = 0; k < position.size(); ++k)
      position[k] += factors[artery] * (nodes.at(exit)[k] - nodes.at(entry)[k]);
    reach(exit, position);
  }
  return scaled;
}

Nodes posed_nodes(const Anatomy& anatomy, const Posture& posture) {
  Nodes nodes = node_positions(anatomy);
  for (const std::size_t side : {0, 1}) {
    if (posture.arm_elevations[side] != 0) raise_arm(anatomy, side, posture.arm_elevations[side], nodes);
  }
  return posture.length_factors.empty() ? nodes : scaled_nodes(anatomy, posture.length_factors, nodes);
}

std::array<Position, 2> ends_of(const Artery& artery) { return artery.ends.value_or(std::array<Position, 2>{}); }

}  // namespace

std::map<int, Position> node_positions(const Anatomy& anatomy) {
  Nodes nodes;
  for (const Artery& artery : anatomy.arteries) nodes.emplace(artery.to_node, ends_of(artery)[1]);
  for (const Artery& artery : anatomy.arteries) nodes.emplace(artery.from_node, ends_of(artery)[0]);
  return nodes;
}

std::vector<std::array<Position, 2>> posed_ends(const Anatomy& anatomy, const Posture& posture) {
  const Nodes before = node_positions(anatomy), after = posed_nodes(anatomy, posture);
  std::vector<std::array<Position, 2>> all;
  for (const Artery& artery : anatomy.arteries) {
    std::array<Position, 2>& ends = all.emplace_back(ends_of(artery));
    for (const int side : {0, 1}) {
      const int node = side == 0 ? artery.from_node : artery.to_node;
      for (std::size_t k = 0; k < ends[side].size(); ++k) ends[side][k] += after.at(node)[k] - before.at(node)[k];
    }
  }
  return all;
}

void apply_gravity(const Anatomy& anatomy, const Posture& posture, solver::Network& network) {
  if (posture.tilt == 0) return;
  const Nodes nodes = posed_nodes(anatomy, posture);
  const auto depth = [&](int node) {
    return (nodes.at(anatomy.inlet_node)[2] - nodes.at(node)[2]) * std::sin(posture.tilt);
  };
  for (solver::Segment& segment : network.segments) segment.depths = {depth(segment.from_node), depth(segment.to_node)};
  for (solver::Outlet& outlet : network.outlets) {
    const double head = network.blood.density * solver::gravity * depth(outlet.node);
    outlet.outflow_pressure = solver::venous_pressure(outlet.outflow_pressure, head);
  }
}

}  // namespace pulsemill::population
