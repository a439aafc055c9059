#include <cmath>

#include "population/ageing/age_model.hpp"
#include "population/body/impossible.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::population {
namespace {

void check(const Traits& traits) {
  if (!(traits.diameter > 0)) impossible("the factor on the diameters, {:.4g}, is not positive", traits.diameter);
  if (!(traits.aortic_length > 0))
    impossible("the factor on the length, {:.4g}, is not positive", traits.aortic_length);
  if (!(traits.compliance >= 0)) impossible("the factor on the compliance, {:.4g}, is negative", traits.compliance);
  if (!(traits.wave_speed > 0)) impossible("the wave speed, {:.4g} m/s, is not positive", traits.wave_speed);
}

void resize(const AgeModel& model, const Traits& traits, const Anatomy& anatomy, Body& body) {
  for (const std::size_t index : model.lengthening) body.branches[index].vessel.length *= traits.aortic_length;
  for (std::size_t index = 0; index < body.branches.size(); ++index) {
    const Widens widens = anatomy.arteries[index].widens;
    Vessel& vessel = body.branches[index].vessel;
    if (widens == Widens::inlet || widens == Widens::both) vessel.radius_in *= traits.diameter;
    if (widens == Widens::outlet || widens == Widens::both) vessel.radius_out *= traits.diameter;
  }
}

/// The k3 at which the difference in length of the two routes, over their difference in travel time, is the target.
/// Each piece of a route has c = √(2(k1·exp(k2·r) + k3)/(3ρ)) at the radius of its own middle.
double find_k3(const AgeModel& model, double target, const Body& body) {
  struct Piece {
    double length, k1_term;  // the carotid route's lengths are negative
  };
  std::vector<Piece> pieces;
  double distance = 0;
  for (const auto* route : {&model.femoral_route, &model.carotid_route}) {
    for (const std::size_t index : *route) {
      const Vessel& vessel = body.branches[index].vessel;
      const double share = index == route->back() ? 0.5 : 1;
      const double radius = std::lerp(vessel.radius_in, vessel.radius_out, share / 2);
      pieces.push_back({(route == &model.femoral_route ? share : -share) * vessel.length,
                        model.wall.k1 * std::exp(model.wall.k2 * radius)});
      distance += pieces.back().length;
    }
  }

  // Newton's method on the speed squared, which is nearly linear in k3. The start is the answer for k1 = 0.
  const double scale = 1.5 * body.blood.density;
  double k3 = scale * target * target;
  for (int step = 0; step < 50 && k3 > 0; ++step) {
    double time = 0, time_slope = 0;
    for (const auto [length, k1_term] : pieces) {
      const double piece_time = length * std::sqrt(scale / (k1_term + k3));
      time += piece_time;
      time_slope -= piece_time / (2 * (k1_term + k3));
    }
    const double squared = distance * distance / (time * time);
    const double change = (target * target - squared) / (-2 * squared * time_slope / time);
    if (std::abs(change) < 1e-12 * k3) return k3;
    k3 = k3 + change > 0 ? k3 + change : k3 / 4;
  }
  impossible("no stiffness of the large arteries gives a carotid-femoral wave speed of {:.4g} m/s", target);
}

/// An outlet with the share w of its bed's outlet area has the compliance C·w and the resistance ρc/A + R/w.
/// One factor on those resistances then lets the mean flow leave at the mean pressure.
void size_beds(const AgeModel& model, const Traits& traits, Body& body) {
  double flow_left = body.heart.stroke_volume / body.heart.period;
  for (const Branch& branch : body.branches) {
    if (!has_outlet(branch.vessel) || std::holds_alternative<BedOutlet>(branch.vessel.outlet)) continue;
    const solver::Outlet outlet = outlet_of(branch, body.blood);
    flow_left -= (traits.mean_pressure - outlet.outflow_pressure) / steady_resistance(outlet);
  }
  if (!model.beds.empty() && !(flow_left > 0)) impossible("the outlets of fixed resistance leave no flow for the beds");

  const auto squared_radius = [&](std::size_t index) {
    const Branch& branch = body.branches[index];
    return std::pow(branch.outlet_at_start ? branch.vessel.radius_in : branch.vessel.radius_out, 2);
  };
  double flow = 0;
  for (const Bed& bed : model.beds) {
    double total = 0;
    for (const std::size_t index : bed.arteries) total += squared_radius(index);
    for (const std::size_t index : bed.arteries) {
      Branch& branch = body.branches[index];
      const double share = squared_radius(index) / total, drop = traits.mean_pressure - branch.vessel.outflow_pressure;
      if (!(drop > 0)) {
        impossible("the mean pressure, {:.4g} mmHg, is not above the outflow pressure",
                   traits.mean_pressure / units::mmhg);
      }
      const double resistance = outlet_impedance(branch, body.blood) + bed.resistance / share;
      branch.vessel.outlet = MatchedOutlet{resistance, traits.compliance * bed.compliance * share};
      flow += drop / resistance;
    }
  }
  for (const Bed& bed : model.beds) {
    for (const std::size_t index : bed.arteries) {
      std::get<MatchedOutlet>(body.branches[index].vessel.outlet).resistance *= flow / flow_left;
    }
  }
}

}  // namespace

double age_arteries(const AgeModel& model, const Traits& traits, const Anatomy& anatomy, Body& body) {
  check(traits);
  resize(model, traits, anatomy, body);
  ExponentialWall wall = model.wall;
  wall.k3 = find_k3(model, traits.wave_speed, body);
  for (Branch& branch : body.branches) {
    Vessel& vessel = branch.vessel;
    if (!std::holds_alternative<AgeingWall>(vessel.wall)) continue;
    vessel.wall = wall;
    vessel.viscosity = vessel.length > model.elastic_up_to * (1 + 1e-9) ? model.wall_viscosity : WallViscosity{};
    vessel.reference_pressure = traits.reference_pressure;
  }
  size_beds(model, traits, body);
  return wall.k3;
}

}  // namespace pulsemill::population
