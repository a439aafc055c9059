#include "population/body/body.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <unordered_map>

#include "base/cases.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::population {
namespace {

double between(double first, double last, double fraction) { return first + (last - first) * fraction; }

/// Eh by the vessel's own law, Pa·m.
double law_stiffness(const WallLaw& law, const solver::Blood& blood, double radius, double fraction) {
  const auto of_speed = [&](double speed) { return solver::stiffness_for_wave_speed(speed, radius, blood); };
  return std::visit(
      Cases{[](AgeingWall) -> double { throw std::logic_error("the age model has not set this wall"); },
            [&](const ExponentialWall& wall) {
              const double second = wall.k4 == 0 ? wall.k3 : wall.k3 * std::exp(wall.k4 * radius);
              return radius * (wall.k1 * std::exp(wall.k2 * radius) + second);
            },
            [&](const ModulusWall& wall) {
              return wall.modulus * between(wall.thickness_in, wall.thickness_out, fraction);
            },
            [&](const WaveSpeedWall& wall) { return of_speed(between(wall.speed_in, wall.speed_out, fraction)); },
            [&](const BetaWall& wall) { return 0.75 / std::numbers::inv_sqrtpi * wall.beta * radius * radius; },
            [&](const PowerLawWall& wall) {
              return of_speed(wall.coefficient / std::pow(2 * radius / units::mm, wall.exponent));
            }},
      law);
}

/// What a branch's cross-sections depend on. Each segment keeps a copy, so it is small.
struct Tube {
  double radius_in, radius_out, stiffness, dilation;
  WallLaw law;
  WallViscosity viscosity;
  std::vector<Sac> sacs;
  solver::Blood blood;

  Tube(const Branch& branch, const solver::Blood& its_blood)
      : radius_in(branch.vessel.radius_in),
        radius_out(branch.vessel.radius_out),
        stiffness(branch.stiffness),
        dilation(branch.dilation),
        law(branch.vessel.wall),
        viscosity(branch.vessel.viscosity),
        sacs(branch.sacs),
        blood(its_blood) {}

  solver::Wall operator()(double fraction) const {
    const double radius = between(radius_in, radius_out, fraction);
    solver::Wall wall{.radius = radius * dilation,
                      .stiffness = law_stiffness(law, blood, radius, fraction) * stiffness * dilation};
    for (const Sac& sac : sacs) {
      if (fraction <= sac.start || fraction >= sac.end) continue;
      const double weight = (1 - std::cos(2 * std::numbers::pi * (fraction - sac.start) / (sac.end - sac.start))) / 2;
      wall.radius = between(wall.radius, std::max(sac.radius, wall.radius), weight);
      wall.stiffness *= between(1, sac.stiffness, weight);
    }
    wall.viscosity = viscosity.constant + viscosity.over_radius / wall.radius;
    return wall;
  }
};

}  // namespace

Body unchanged_body(const Anatomy& anatomy) {
  std::unordered_map<int, int> degree{{anatomy.inlet_node, 1}};
  for (const solver::Port& port : anatomy.ports) ++degree[port.node];
  for (const Artery& artery : anatomy.arteries) {
    ++degree[artery.from_node];
    ++degree[artery.to_node];
  }
  Body body{.blood = anatomy.blood};
  for (const Artery& artery : anatomy.arteries) {
    body.branches.push_back(
        {.vessel = artery.vessel, .outlet_at_start = degree[artery.from_node] == 1 && degree[artery.to_node] > 1});
  }
  return body;
}

void give_published_walls(Body& body) {
  for (Branch& branch : body.branches) {
    branch.published_wall = {branch.vessel.length, branch.vessel.radius_out / branch.vessel.radius_in};
  }
}

bool has_outlet(const Vessel& vessel) { return !std::holds_alternative<NoOutlet>(vessel.outlet); }

solver::Wall wall_at(const Branch& branch, const solver::Blood& blood, double fraction) {
  return Tube(branch, blood)(fraction);
}

double outlet_impedance(const Branch& branch, const solver::Blood& blood) {
  return solver::characteristic_impedance(wall_at(branch, blood, branch.outlet_at_start ? 0 : 1), blood);
}

solver::Outlet outlet_of(const Branch& branch, const solver::Blood& blood) {
  const Vessel& vessel = branch.vessel;
  return to_outlet(vessel.outlet, {[&] { return outlet_impedance(branch, blood); }, vessel.reference_pressure,
                                   vessel.outflow_pressure});
}

double outlet_conductance(const Branch& branch, const solver::Blood& blood) {
  return has_outlet(branch.vessel) ? 1 / steady_resistance(outlet_of(branch, blood)) : 0;
}

solver::Network to_network(const Body& body, const Anatomy& anatomy) {
  solver::Network network{
      .blood = body.blood, .inlet_node = anatomy.inlet_node, .ports = anatomy.ports, .junctions = anatomy.junctions};
  network.segments.reserve(body.branches.size());
  for (std::size_t i = 0; i < body.branches.size(); ++i) {
    const Artery& artery = anatomy.arteries[i];
    const Branch& branch = body.branches[i];
    std::vector<double> breaks;
    for (const Sac& sac : branch.sacs) breaks.insert(breaks.end(), {sac.start, sac.end});
    std::erase_if(breaks, [](double fraction) { return fraction <= 0 || fraction >= 1; });
    std::ranges::sort(breaks);
    network.segments.push_back({.name = artery.name,
                                .from_node = artery.from_node,
                                .to_node = artery.to_node,
                                .length = branch.vessel.length,
                                .reference_pressure = branch.vessel.reference_pressure,
                                .wall = Tube(branch, body.blood),
                                .breaks = std::move(breaks),
                                .stenoses = branch.stenoses,
                                .profile_order = branch.vessel.profile_order,
                                .published_wall = branch.published_wall,
                                .stiffening = branch.vessel.stiffening});
    if (has_outlet(branch.vessel)) {
      network.outlets.push_back(outlet_of(branch, body.blood));
      network.outlets.back().node = branch.outlet_at_start ? artery.from_node : artery.to_node;
    }
  }
  return network;
}

std::vector<solver::Regulation> regulation_of(const Body& body) {
  std::vector<solver::Regulation> beds;
  std::size_t outlet = 0;
  for (const Branch& branch : body.branches) {
    if (!has_outlet(branch.vessel)) continue;
    if (branch.regulation) beds.emplace_back(*branch.regulation).outlet = outlet;
    ++outlet;
  }
  return beds;
}

}  // namespace pulsemill::population
