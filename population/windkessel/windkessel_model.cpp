#include "population/windkessel/windkessel_model.hpp"

#include <cstdint>

#include "solver/model/failure.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::population {
namespace {

enum Parameter : std::uint8_t { stroke_volume, heart_rate, outflow_pressure, resistance, compliance, impedance };

}  // namespace

const std::vector<solver::Quantity>& windkessel_parameters() {
  static const std::vector<solver::Quantity> parameters{
      {"wk_stroke_volume", "ml", "prescribed stroke volume"},
      {"wk_heart_rate", "1/min", "prescribed heart rate"},
      {"wk_outflow_pressure", "mmHg", "outflow pressure of the Windkessel"},
      {"wk_resistance", "mmHg s/ml", "total resistance of the Windkessel, its impedance included"},
      {"wk_compliance", "ml/mmHg", "compliance of the Windkessel"},
      {"wk_impedance", "mmHg s/ml", "characteristic impedance of the Windkessel"}};
  return parameters;
}

const std::vector<solver::Quantity>& windkessel_derived() {
  static const std::vector<solver::Quantity> derived{
      {"wk_ejection_time", "s", "prescribed ejection time, reverse flow included"}};
  return derived;
}

std::vector<double> windkessel_derived(const WindkesselLaw& law, std::span<const double> parameters) {
  return {ejection_time(law.ejection, parameters[stroke_volume] * units::ml, parameters[heart_rate] / units::minute)};
}

solver::Network windkessel_stub(const WindkesselLaw& law) {
  const solver::Wall wall{.radius = law.root_radius};
  return {.segments = {{.name = "aorta", .from_node = 1, .to_node = 2, .wall = [wall](double) { return wall; }}}};
}

WindkesselModel windkessel_model(const WindkesselLaw& law, std::span<const double> parameters) {
  for (const Parameter positive : {stroke_volume, heart_rate, resistance, compliance}) {
    if (!(parameters[positive] > 0)) {
      throw solver::SubjectFailure(windkessel_parameters()[positive].name + " is not above 0");
    }
  }
  const solver::Windkessel windkessel{.impedance = parameters[impedance] * units::mmhg / units::ml,
                                      .total_resistance = parameters[resistance] * units::mmhg / units::ml,
                                      .compliance = parameters[compliance] * units::ml / units::mmhg,
                                      .outflow_pressure = parameters[outflow_pressure] * units::mmhg};
  solver::Network network = windkessel_stub(law);
  network.outlets.push_back({.node = 2,
                             .r1 = windkessel.impedance,
                             .r2 = windkessel.total_resistance - windkessel.impedance,
                             .compliance = windkessel.compliance,
                             .outflow_pressure = windkessel.outflow_pressure});
  return {windkessel, std::move(network),
          quartic_inflow(law.ejection, parameters[stroke_volume] * units::ml, parameters[heart_rate] / units::minute)};
}

}  // namespace pulsemill::population
