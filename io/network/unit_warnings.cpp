#include "io/network/unit_warnings.hpp"

#include <algorithm>
#include <cmath>

#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io {
namespace {

std::string show(double value, const char* unit) { return format_number(value, 3) + " " + unit; }

/// The item with the highest score.
template <class Item, class Score>
const Item& highest(const std::vector<Item>& items, Score score) {
  return *std::max_element(items.begin(), items.end(),
                           [&](const Item& a, const Item& b) { return score(a) < score(b); });
}

void check_sizes(const population::Anatomy& anatomy, Warnings& warnings) {
  const auto& longest = highest(anatomy.arteries, [](const auto& artery) { return artery.vessel.length; });
  const double length = longest.vessel.length;
  if (length > 2.5 || length < 2 * units::mm) {
    warnings.push_back("the longest segment, " + quote(longest.name) + ", is " + show(length, "m") + " long; " +
                       (length > 1 ? "are the lengths millimetres or centimetres, given as metres?"
                                   : "are the lengths metres, given as millimetres?"));
  }
  const auto radius_of = [](const auto& artery) { return std::max(artery.vessel.radius_in, artery.vessel.radius_out); };
  const auto& widest = highest(anatomy.arteries, radius_of);
  const double radius = radius_of(widest) / units::mm;
  if (radius > 21 || radius < 0.05) {
    warnings.push_back("the widest segment, " + quote(widest.name) + ", has a radius of " + show(radius, "mm") + "; " +
                       (radius > 60  ? "are the radii millimetres or centimetres, given as metres?"
                        : radius > 1 ? "is that a diameter?"
                                     : "are the radii metres, given as millimetres?"));
  }
}

void check_materials(const solver::Network& network, Warnings& warnings) {
  const solver::Blood& blood = network.blood;
  if (blood.density < 500 || blood.density > 2000) {
    warnings.push_back("the density is " + show(blood.density, "kg/m³") +
                       ", and blood has about 1060; is it in g/cm³?");
  }
  if (blood.viscosity > 0.02) {
    warnings.push_back("the viscosity is " + show(blood.viscosity, "Pa·s") +
                       ", and blood has about 0.004; is it in mPa·s or poise?");
  }
  const auto speed_of = [&](const solver::Segment& segment) { return solver::wave_speed(segment.wall(0), blood); };
  const auto& oddest =
      highest(network.segments, [&](const auto& segment) { return std::abs(std::log(speed_of(segment) / 8)); });
  if (const double speed = speed_of(oddest); speed < 1 || speed > 64) {
    warnings.push_back("the wave speed in " + quote(oddest.name) + " is " + show(speed, "m/s") +
                       ", and arteries have about 4 to 20; check the units of the modulus, thickness and radius");
  }
}

void check_inflow(const population::Model& model, Warnings& warnings) {
  const solver::Inflow& inflow = model.inflow;
  if (inflow.period > 20) {
    warnings.push_back("the beat lasts " + show(inflow.period, "s") +
                       "; if the times are in ms, name their column time_ms");
  }
  constexpr int instants = 1000;
  double peak = 0, area = 0, wave_speed = 0;
  for (int n = 0; n < instants; ++n) peak = std::max(peak, inflow.flow(n * inflow.period / instants));
  for (const solver::Segment& segment : model.network.segments) {
    if (segment.from_node != model.network.inlet_node && segment.to_node != model.network.inlet_node) continue;
    const solver::Wall wall = segment.wall(segment.from_node == model.network.inlet_node ? 0 : 1);
    area += solver::lumen_area(wall);
    wave_speed = solver::wave_speed(wall, model.network.blood);
  }
  if (peak == 0 && (model.ventricle || !model.network.ports.empty())) return;
  const std::string fact =
      "the inflow peaks at " + show(peak / units::ml, "ml/s") + ", or " + show(peak / area, "m/s") + " in the inlet";
  if (peak > 5000 * units::ml) {
    warnings.push_back(
        fact + "; is it ml/s or l/min, given as m³/s? Name its column flow_ml_s or flow_l_min, or set inflow.unit");
  } else if (peak / area > wave_speed) {
    warnings.push_back(fact + ", which is faster than the waves there (" + show(wave_speed, "m/s") +
                       "); check the units of the flow and the radius");
  } else if (peak / area < 0.15) {
    warnings.push_back(
        fact + ", which is slow for an artery; " +
        (peak / area > 0.02 ? "is the radius a diameter?" : "check the units of the flow and the radius"));
  }
}

/// The pulmonary circulation shows itself by a low reference pressure or, where that is left at 0, by slow waves.
double lowest_usual_pressure(const solver::Network& network) {
  const solver::Segment& widest = highest(network.segments, [](const auto& segment) { return segment.wall(0).radius; });
  const double reference = widest.reference_pressure;
  const bool is_pulmonary =
      reference != 0 ? reference < 40 * units::mmhg : solver::wave_speed(widest.wall(0), network.blood) < 3.5;
  return is_pulmonary ? std::max(reference / 2, 2 * units::mmhg) : 20 * units::mmhg;
}

/// The valves of configs/parts/ventricle.yaml suit a stroke volume of about 70 ml.
void check_valves(const population::Model& model, Warnings& warnings) {
  if (!model.ventricle || !model.ventricle->model.is_fitted) return;
  const double stroke = solver::mean_flow(model.inflow) * model.inflow.period;
  const double open_area = model.ventricle->model.ventricle.aortic.open_area;
  const double factor = std::cbrt(stroke / (70 * units::ml)) / std::sqrt(open_area / 4e-4);
  if (!(stroke > 0) || (factor > 0.4 && factor < 2) || model.ventricle->model.valve_size != 1) return;
  warnings.push_back("the stroke volume is " + show(stroke / units::ml, "ml") + ", and the heart's valves are " +
                     (open_area == 4e-4 ? "a grown person's" : "not of that size") +
                     "; set heart.valve_size_factor to " + format_number(factor, 2) +
                     ", or give heart.aortic_valve and heart.mitral_valve");
}

void check_outlets(const population::Anatomy& anatomy, const population::Model& model, Warnings& warnings) {
  const solver::Network& network = model.network;
  const double pressure =
      solver::estimate_mean_pressure(network, solver::mean_flow(model.inflow), solver::port_means(model.inflow));
  const bool reflects = std::any_of(anatomy.arteries.begin(), anatomy.arteries.end(), [](const auto& artery) {
    return std::holds_alternative<population::ReflectingOutlet>(artery.vessel.outlet);
  });
  if (!std::isfinite(pressure)) {
    if (!model.protocol) warnings.emplace_back("every outlet is closed, so no beat can repeat; open at least one");
    return;
  }
  const std::string fact = "the mean pressure will be about " + show(pressure / units::mmhg, "mmHg");
  if (pressure > 300 * units::mmhg || (pressure < lowest_usual_pressure(network) && !reflects)) {
    warnings.push_back(fact +
                       "; check the units of the inflow (m³/s or ml/s) and the resistances (Pa·s/m³ or mmHg·s/ml)");
  }
  // By the tube law the lumen closes at P_d − (4/3)Eh/(r·b).
  const auto closing_pressure = [](const solver::Segment& segment) {
    const solver::Wall wall = segment.wall(0.5);
    const double exponent = solver::wall_exponent(segment, wall);
    return exponent > 0 ? segment.reference_pressure - 4 * wall.stiffness / (3 * wall.radius * exponent) : -HUGE_VAL;
  };
  if (const auto& softest = highest(network.segments, closing_pressure); pressure < closing_pressure(softest)) {
    warnings.push_back(fact + ", and " + quote(softest.name) + " collapses below " +
                       show(closing_pressure(softest) / units::mmhg, "mmHg") +
                       "; check its stiffness and reference pressure");
  }
  if (const auto& slowest = highest(network.outlets, solver::decay_time); decay_time(slowest) > 100) {
    warnings.push_back("the outlet at node " + std::to_string(slowest.node) + " has a time constant of " +
                       show(decay_time(slowest), "s") + "; is its compliance in ml/mmHg, given as m³/Pa?");
  }
}

}  // namespace

Warnings unit_warnings(const population::Anatomy& anatomy, const population::Model& model) {
  Warnings warnings;
  check_sizes(anatomy, warnings);
  check_materials(model.network, warnings);
  check_inflow(model, warnings);
  check_valves(model, warnings);
  const bool is_flow_unknown = model.ventricle && !model.ventricle->model.is_fitted;
  if (!model.network.outlets.empty() && !is_flow_unknown) check_outlets(anatomy, model, warnings);
  return warnings;
}

}  // namespace pulsemill::io
