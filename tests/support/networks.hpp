#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>
#include <string>
#include <vector>

#include "solver/model/network.hpp"
#include "solver/model/units.hpp"
#include "solver/model/wave.hpp"

/// Small networks for the solver's tests.
namespace pulsemill::testing {

inline constexpr double pi = std::numbers::pi;
inline constexpr solver::Blood blood{.density = 1060, .viscosity = 2.5e-3};
inline constexpr double diastolic = 1e4;

struct Vessel {
  double length = 0.2, radius_in = 5e-3, radius_out = radius_in, wave_speed = 6, wall_viscosity = 0;
};

inline solver::Segment segment(int from, int to, const Vessel& vessel) {
  const auto wall = [vessel](double x) {
    const double radius = vessel.radius_in + x * (vessel.radius_out - vessel.radius_in);
    return solver::Wall{radius, solver::stiffness_for_wave_speed(vessel.wave_speed, radius, blood),
                        vessel.wall_viscosity};
  };
  return {std::to_string(from) + "-" + std::to_string(to), from, to, vessel.length, diastolic, wall};
}

/// One vessel into a Windkessel that drains to the reference pressure.
inline solver::Network tube(const Vessel& vessel) {
  return {blood, {segment(1, 2, vessel)}, {{2, 4e7, 6e8, 1e-9, diastolic}}};
}

/// A tapered trunk, a trifurcation, a loop and a segment that points upstream.
inline solver::Network looped_network() {
  return {blood,
          {segment(1, 2, {0.25, 12e-3, 8e-3, 5, 0.5}), segment(2, 3, {0.3, 5e-3, 4e-3, 7, 0.6}),
           segment(3, 2, {0.22, 3e-3, 4e-3, 8, 0.6}), segment(2, 4, {0.15, 4e-3, 3e-3, 8, 0.6}),
           segment(3, 5, {0.35, 5e-3, 3e-3, 9, 0.7})},
          {{4, 3e8, 3e8, 2e-9, 3000}, {5, 3e8, 1e8, 3e-9, 3000}}};
}

/// A smooth ejection over the first 0.3 s, with this mean.
inline solver::Inflow heartbeat(double mean = 4e-5, double period = 0.8) {
  return {period, [=](double t) { return t < 0.3 ? mean * period / 0.15 * std::pow(std::sin(pi * t / 0.3), 2) : 0; }};
}

inline solver::Inflow steady(double flow) {
  return {0.1, [=](double) { return flow; }};
}

/// A tree grown at random, with `loops` further segments between its junctions. Radii follow the share of the flow.
inline solver::Network random_network(std::mt19937& random, int segments, int loops, double mean_flow) {
  const auto between = [&](double low, double high) { return low * std::pow(high / low, random() / 4294967296.0); };
  std::vector<int> parent(segments + 2, 1);
  std::vector<double> share(segments + 2);
  for (int node = 3; node <= segments + 1; ++node) parent[node] = 2 + static_cast<int>(random() % (node - 2));
  std::vector<bool> is_leaf(segments + 2, true);
  for (int node = segments + 1; node >= 2; --node) {
    if (is_leaf[node]) share[node] = between(1, 3);
    share[parent[node]] += share[node];
    is_leaf[parent[node]] = false;
  }
  solver::Network network{blood};
  const double damping = random() % 2 == 0 ? 0.5 : 0;
  const auto join = [&](int from, int to, double part, double shortest) {
    const double radius = 12e-3 * std::pow(part, 0.4);
    if (random() % 3 == 0) std::swap(from, to);
    network.segments.push_back(
        segment(from, to, {between(shortest, 0.4), radius * between(0.8, 1.25), radius, between(5, 12), damping}));
    return network.segments.back().wall(0.5);
  };
  std::vector<int> junctions;
  for (int node = 2; node <= segments + 1; ++node) {
    const double part = share[node] / share[1], total = 9000 / (mean_flow * part);
    const double r1 = std::min(
        total, solver::characteristic_impedance(join(parent[node], node, part, 0.001), blood) * between(0.5, 2));
    if (is_leaf[node]) {
      network.outlets.push_back({node, r1, total - r1, between(0.5, 2) / total, 3000});
    } else {
      junctions.push_back(node);
    }
  }
  for (int loop = 0; loop < loops && junctions.size() > 1; ++loop) {
    const std::size_t first = random() % junctions.size(), step = 1 + random() % (junctions.size() - 1);
    join(junctions[first], junctions[(first + step) % junctions.size()], between(0.01, 0.1), 0.05);
  }
  return network;
}

inline double largest_difference(const std::vector<double>& a, const std::vector<double>& b, double sign = 1) {
  double largest = a.size() == b.size() && !a.empty() ? 0 : INFINITY;
  for (std::size_t n = 0; n < std::min(a.size(), b.size()); ++n) {
    if (!(std::abs(a[n] - sign * b[n]) <= largest))
      largest = std::isnan(a[n] - b[n]) ? INFINITY : std::abs(a[n] - sign * b[n]);
  }
  return largest;
}

inline double mean(const std::vector<double>& values) {
  double sum = 0;
  for (const double value : values) sum += value;
  return sum / static_cast<double>(values.size());
}

}  // namespace pulsemill::testing
