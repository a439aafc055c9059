#include "solver/lumped/windkessel.hpp"

#include <cmath>

namespace pulsemill::solver {

double time_constant(const Windkessel& windkessel) {
  return (windkessel.total_resistance - windkessel.impedance) * windkessel.compliance;
}

std::vector<double> windkessel_pressure(const Windkessel& windkessel, std::span<const double> flow, double period) {
  const double tau = time_constant(windkessel);
  const double step = period / (flow.size() - 1);
  const double decay = std::exp(-step / tau);
  const double weight = step / (2 * windkessel.compliance);

  std::vector<double> pressure(flow.size(), 0);  // first the integral alone
  for (std::size_t n = 1; n < flow.size(); ++n) {
    pressure[n] = decay * pressure[n - 1] + weight * (decay * flow[n - 1] + flow[n]);
  }
  double stored = (windkessel.impedance * (flow.back() - flow.front()) + pressure.back()) / -std::expm1(-period / tau);
  for (std::size_t n = 0; n < flow.size(); ++n) {
    pressure[n] += windkessel.outflow_pressure + windkessel.impedance * flow[n] + stored;
    stored *= decay;
  }
  return pressure;
}

}  // namespace pulsemill::solver
