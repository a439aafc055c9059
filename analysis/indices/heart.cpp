#include "analysis/indices/heart.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "solver/model/units.hpp"

namespace pulsemill::analysis {
namespace {

/// The first sample of reverse flow after the peak or, if the flow never reverses, the first without flow.
double end_of_ejection(const std::vector<double>& flow, double direction, std::size_t peak) {
  if (flow.empty()) return not_found;
  const double rounding = 1e-9 * std::abs(flow[peak]);
  for (const double limit : {-rounding, rounding}) {
    const auto end = std::find_if(flow.begin() + peak, flow.end(), [&](double q) { return direction * q < limit; });
    if (end != flow.end()) return end - flow.begin();
  }
  return not_found;
}

}  // namespace

void add_heart_output(Columns& columns, double flow, double period) {
  constexpr double litre = 1000 * units::ml;
  columns.add("HR", "1/min", "heart rate", units::minute / period);
  columns.add("SV", "ml", "stroke volume", flow * period / units::ml);
  columns.add("CO", "l/min", "cardiac output", flow * units::minute / litre);
}

void add_ejection(Columns& columns, const Heart& heart) {
  const std::vector<double>&pressure = heart.inlet.pressure, &flow = heart.inlet.flow;
  const double step = 1 / heart.sample_rate;
  const std::size_t peak = heart.direction > 0 ? highest_sample(flow) : lowest_sample(flow);
  double rise = 0, reverse = 0;
  for (std::size_t n = 1; n < pressure.size(); ++n) rise = std::max(rise, pressure[n] - pressure[n - 1]);
  for (const double q : flow) reverse += std::max(0.0, -heart.direction * q);

  double ejection_time = end_of_ejection(flow, heart.direction, peak) * step;
  if (heart.ventricle != nullptr) {
    const auto [opens, shuts] = solver::ejection_of(*heart.ventricle);
    ejection_time = shuts - opens;
  }
  columns.add("LVET", "ms", "left ventricular ejection time", ejection_time / units::ms);
  columns.add("PFT", "ms", "time of peak flow, counted to the end of its sample", (peak + 1) * step / units::ms);
  columns.add("RFV", "ml", "reverse flow volume", reverse * step / units::ml);
  columns.add("dPdt", "mmHg/s", "steepest rise of pressure at the inlet", rise / step);
  columns.add("SVR", "MPa s/m^3", "systemic vascular resistance: mean pressure over mean flow",
              1e-6 * summarise(pressure).mean * units::mmhg / (heart.direction * summarise(flow).mean));
}

void add_ejection_by_points(Columns& columns, const Heart& heart) {
  const std::vector<double>& flow = heart.inlet.flow;
  const double step = 1 / heart.sample_rate;
  const Pulse& pulse = heart.inlet.pressure_pulse;
  const Points& p = pulse.points;
  for (const auto& [name, point] : {std::pair{"P1in", p.p1in}, {"P2in", p.p2in}, {"P1pk", p.p1pk}, {"P2pk", p.p2pk}}) {
    double volume = not_found, velocity = not_found;
    if (point > 0) {
      const std::size_t n = pulse.beat_sample(point);
      volume = heart.direction * std::accumulate(flow.data(), &flow[n] + 1, 0.0) * step;
      velocity = heart.direction * heart.inlet.velocity[n];
    }
    columns.add({"V", name}, "ml", {"volume ejected by the inlet's ", name}, volume / units::ml);
    columns.add({"U", name}, "m/s", {"velocity at the inlet's ", name}, velocity);
  }
}

}  // namespace pulsemill::analysis
