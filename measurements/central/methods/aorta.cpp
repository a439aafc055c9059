#include "measurements/central/methods/aorta.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "measurements/central/patient/patient.hpp"
#include "solver/model/failure.hpp"
#include "solver/numerics/interpolation.hpp"

namespace pulsemill::measurements::central {
namespace {

constexpr std::array<std::pair<int, int>, vessel_names.size()> nodes{
    {{1, 2}, {2, 3}, {3, 4}, {4, 5}, {2, 6}, {3, 7}, {4, 8}}};

double area(double radius) { return std::numbers::pi * radius * radius; }

/// The share of the flow through each outlet, the descending aorta's first. Outlets whose flow was not measured
/// divide the rest by their areas.
std::array<double, 4> flow_shares(const Geometry& geometry, double mean_flow) {
  const auto outlets = std::span(geometry).subspan<descending_aorta>();
  double measured_flow = 0;
  double other_area = 0;
  for (const Vessel& vessel : outlets) {
    if (std::isnan(vessel.mean_flow)) {
      other_area += area(vessel.radius_out);
    } else {
      measured_flow += vessel.mean_flow;
    }
  }
  const double total = other_area > 0 ? mean_flow : measured_flow;
  if (other_area > 0 && measured_flow >= mean_flow) {
    throw solver::SubjectFailure("the mean flow measured downstream, " + show(measured_flow, UnitKind::flow) +
                                 ", is not below that at the aortic root, " + show(mean_flow, UnitKind::flow));
  }
  std::array<double, 4> shares{};
  std::ranges::transform(outlets, shares.begin(), [&](const Vessel& vessel) {
    return std::isnan(vessel.mean_flow) ? (1 - measured_flow / total) * area(vessel.radius_out) / other_area
                                        : vessel.mean_flow / total;
  });
  return shares;
}

solver::Inflow inflow_of(const Beat& flow) {
  Beat closed = flow;
  closed.samples.front() = closed.samples.back() = (flow.samples.front() + flow.samples.back()) / 2;
  return {flow.period, closed.spline()};
}

}  // namespace

double aortic_length(const Geometry& geometry) {
  return std::accumulate(geometry.begin(), geometry.begin() + descending_aorta + 1, 0.0,
                         [](double sum, const Vessel& vessel) { return sum + vessel.length; });
}

double vessel_compliance(const Geometry& geometry, const solver::Blood& blood, double wave_speed) {
  double volume = 0;
  for (const Vessel& vessel : geometry)
    volume += vessel.length * (area(vessel.radius_in) + area(vessel.radius_out)) / 2;
  return volume / (blood.density * wave_speed * wave_speed);
}

solver::Network aorta_network(const Patient& patient, const Parameters& parameters) {
  if (!patient.geometry) throw solver::SubjectFailure("the 1-D aorta needs the patient's geometry");
  const Geometry& geometry = *patient.geometry;
  const double speed = parameters.wave_speed;
  const double in_vessels = vessel_compliance(geometry, patient.blood, speed);
  if (in_vessels > parameters.compliance) {
    throw solver::SubjectFailure("at a pulse wave velocity of " + show(speed, UnitKind::speed) +
                                 " the seven vessels alone hold " + show(in_vessels, UnitKind::compliance) +
                                 ", more than the total compliance of " +
                                 show(parameters.compliance, UnitKind::compliance));
  }

  solver::Network network{.blood = patient.blood};
  for (std::size_t i = 0; i < geometry.size(); ++i) {
    const auto wall = [vessel = geometry[i], speed, blood = patient.blood](double x) {
      const double radius = std::lerp(vessel.radius_in, vessel.radius_out, x);
      return solver::Wall{radius, solver::stiffness_for_wave_speed(speed, radius, blood)};
    };
    network.segments.push_back({std::string(vessel_names[i]), nodes[i].first, nodes[i].second, geometry[i].length,
                                patient.peripheral.diastolic, wall});
  }

  const auto shares = flow_shares(geometry, patient.flow.mean());
  for (std::size_t j = 0; j < shares.size(); ++j) {
    const solver::Segment& segment = network.segments[descending_aorta + j];
    if (!(shares[j] > 0)) throw solver::SubjectFailure("the mean flow in the " + segment.name + " is not forward");
    const double r1 = solver::characteristic_impedance(segment.wall(1), patient.blood);
    const double r2 = parameters.resistance / shares[j] - r1;
    if (r2 <= 0) {
      throw solver::SubjectFailure("the impedance of the " + segment.name + ", " + show(r1, UnitKind::resistance) +
                                   ", is above the whole resistance of its outlet, " +
                                   show(r1 + r2, UnitKind::resistance));
    }
    const double compliance = (parameters.compliance - in_vessels) * parameters.resistance / r2;
    network.outlets.push_back({segment.to_node, r1, r2, compliance, parameters.outflow_pressure});
  }
  return network;
}

Beat aorta_pressure(solver::PeriodicSolver& solver, const Patient& patient, const Parameters& parameters) {
  const solver::Network network = aorta_network(patient, parameters);
  const solver::Inflow inflow = inflow_of(patient.flow);
  const solver::PeriodicSolution& solution = solver.solve(network, inflow);

  // The solver's samples need not divide the period, so read on past its end.
  const std::vector<double> solved = solution.wave({}).pressure;
  const std::size_t steps = solution.beat_samples() + 2;
  Beat longer{steps / solution.sample_rate(), {}};
  for (std::size_t n = 0; n <= steps; ++n) longer.samples.push_back(solved[n % solved.size()]);

  const solver::Curve curve = longer.spline();
  Beat pressure = patient.flow;
  for (std::size_t n = 0; n < pressure.size(); ++n) pressure.samples[n] = curve(pressure.time(n));
  return pressure;
}

}  // namespace pulsemill::measurements::central
