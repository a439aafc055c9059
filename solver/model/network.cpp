#include "solver/model/network.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace pulsemill::solver {

double lumen_area(const Wall& wall) { return std::numbers::pi * wall.radius * wall.radius; }

double wave_speed(const Wall& wall, const Blood& blood) {
  return std::sqrt(2 * wall.stiffness / (3 * blood.density * wall.radius));
}

double wall_exponent(const Segment& segment, const Wall& wall) {
  const auto& [exponent, collapse_pressure] = segment.stiffening;
  if (!collapse_pressure) return exponent;
  return std::max(1.0, 4 * wall.stiffness / (3 * wall.radius * (segment.reference_pressure - *collapse_pressure)));
}

bool is_valid_wall_exponent(double exponent) { return (exponent >= 1 && std::isfinite(exponent)) || exponent == -1; }

double widening_at(const Segment& segment, const Wall& wall, const Blood& blood, double pressure) {
  const double speed = wave_speed(wall, blood), exponent = wall_exponent(segment, wall);
  return std::pow(1 + exponent * (pressure - segment.reference_pressure) / (2 * blood.density * speed * speed),
                  1 / exponent);
}

double widened_wave_speed(const Segment& segment, const Wall& wall, const Blood& blood, double widening) {
  const double root = std::sqrt(widening), exponent = wall_exponent(segment, wall);
  return wave_speed(wall, blood) * (exponent == 1 ? root : std::pow(root, exponent));
}

double peripheral_resistance(const Network& network) {
  double conductance = 0;
  for (const Outlet& outlet : network.outlets) conductance += 1 / steady_resistance(outlet);
  return 1 / conductance;
}

double inlet_area(const Network& network) {
  double area = 0;
  for (const Segment& segment : network.segments) {
    if (segment.from_node == network.inlet_node) area += lumen_area(segment.wall(0));
    if (segment.to_node == network.inlet_node) area += lumen_area(segment.wall(1));
  }
  return area;
}

double stiffness_for_wave_speed(double speed, double radius, const Blood& blood) {
  return 1.5 * blood.density * radius * speed * speed;
}

double characteristic_impedance(const Wall& wall, const Blood& blood) {
  return blood.density * wave_speed(wall, blood) / lumen_area(wall);
}

double mean_flow(const Inflow& inflow) {
  constexpr int instants = 4096;
  double sum = 0;
  for (int n = 0; n < instants; ++n) sum += inflow.flow((n + 0.5) * inflow.period / instants);
  return sum / instants;
}

double hydrostatic_pressure(const Segment& segment, const Blood& blood, double fraction) {
  return blood.density * gravity * std::lerp(segment.depths[0], segment.depths[1], fraction);
}

double venous_pressure(double level, double head) { return std::max(std::min(0.0, level), level + head); }

std::unordered_map<int, double> hydrostatic_pressures(const Network& network) {
  std::unordered_map<int, double> at_nodes;
  for (const Segment& segment : network.segments) {
    if (segment.depths[0] != 0) at_nodes[segment.from_node] = hydrostatic_pressure(segment, network.blood, 0);
    if (segment.depths[1] != 0) at_nodes[segment.to_node] = hydrostatic_pressure(segment, network.blood, 1);
  }
  return at_nodes;
}

double estimate_mean_pressure(const Network& network, double mean_inflow) {
  // Σ (P + ρg·d − P_out)/R = Q
  auto heads = hydrostatic_pressures(network);
  double conductance = 0, drive = mean_inflow;
  for (const Outlet& outlet : network.outlets) {
    const double resistance = steady_resistance(outlet);
    const double beyond = outlet.outflow_pressure - (heads.empty() ? 0 : heads[outlet.node]);
    if (resistance == 0) return beyond;
    conductance += 1 / resistance;
    drive += beyond / resistance;
  }
  return drive / conductance;
}

double estimate_mean_pressure(const Network& network, double mean_inflow, const std::vector<double>& port_means) {
  double sum = 0, held = 0;
  for (std::size_t i = 0; i < network.ports.size(); ++i) {
    const bool is_flow = network.ports[i].kind == Port::Kind::inflow;
    (is_flow ? mean_inflow : sum) += port_means.at(i);
    if (is_flow) continue;
    sum -= hydrostatic_pressures(network)[network.ports[i].node];
    ++held;
  }
  return held > 0 ? sum / held : estimate_mean_pressure(network, mean_inflow);
}

std::vector<double> port_means(const Inflow& inflow) {
  std::vector<double> means;
  means.reserve(inflow.port_waves.size());
  for (const auto& wave : inflow.port_waves) means.push_back(mean_flow({inflow.period, wave}));
  return means;
}

}  // namespace pulsemill::solver
