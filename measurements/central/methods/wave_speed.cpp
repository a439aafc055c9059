#include <algorithm>
#include <cmath>

#include "measurements/central/methods/method.hpp"
#include "measurements/central/patient/feet.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::measurements::central {
namespace {

double foot_to_foot(const WavePair& pair, double reach) {
  const double delay = foot_time(pair.distal, reach) - foot_time(pair.proximal, reach);
  return pair.path / std::remainder(delay, pair.proximal.period);
}

/// A periodic wave from its lowest sample before the peak on, scaled to rise from 0 to 1.
struct Rise {
  std::ptrdiff_t start = 0;  ///< negative if it wraps round
  std::ptrdiff_t length = 0;
  Beat scaled;

  Rise(const Beat& wave, double reach) {
    const std::ptrdiff_t peak = wave.peak();
    const std::ptrdiff_t window = reach * (wave.size() - 1);
    const Beat before = wave.rotated(peak - window);
    const auto lowest = std::min_element(before.samples.begin(), before.samples.begin() + window);
    length = window - (lowest - before.samples.begin());
    start = peak - length;
    scaled = wave.rotated(start);
    for (double& x : scaled.samples) x = (x - *lowest) / (wave[peak] - *lowest);
  }
};

/// Slides the distal upstroke over the proximal wave, and refines the best shift by a parabola.
double least_squares(const WavePair& pair, double reach) {
  const Rise proximal(pair.proximal, reach), distal(pair.distal, reach);
  const std::span<const double> wave = proximal.scaled.open();
  const std::size_t count = wave.size();
  std::vector<double> costs(count, 0);
  for (std::size_t shift = 0; shift < count; ++shift) {
    for (std::size_t n = 0, m = shift; n <= static_cast<std::size_t>(distal.length);
         ++n, m = m + 1 < count ? m + 1 : 0) {
      costs[shift] += (distal.scaled[n] - wave[m]) * (distal.scaled[n] - wave[m]);
    }
  }
  const std::size_t best = std::ranges::min_element(costs) - costs.begin();
  const double before = costs[(best + count - 1) % count], after = costs[(best + 1) % count];
  const double shift = best + (before - after) / (2 * (before - 2 * costs[best] + after));
  return pair.path / (std::remainder(distal.start - proximal.start - shift, count) * pair.proximal.step());
}

/// Σ(dx/dn)², by the Savitzky–Golay derivative of order 5 on 11 samples, wherever that window fits.
double squared_slopes(const Beat& wave) {
  constexpr std::array weights{3084.0 / 17160, 3774.0 / 17160, 1249.0 / 17160, -2166.0 / 17160, 573.0 / 17160};
  double sum = 0;
  for (std::size_t n = weights.size(); n + weights.size() < wave.size(); ++n) {
    double slope = 0;
    for (std::size_t k = 1; k <= weights.size(); ++k) slope += weights[k - 1] * (wave[n + k] - wave[n - k]);
    sum += slope * slope;
  }
  return sum;
}

/// c = (A/ρ)·√(ΣP′²/ΣQ′²).
double sum_of_squares(const Patient& patient, const Parameters& /*known*/) {
  const auto [pressure, flow] = on_same_samples(pressure_wave(patient), patient.flow);
  return patient.root_area / patient.blood.density * std::sqrt(squared_slopes(pressure) / squared_slopes(flow));
}

const WavePair& measured(const std::optional<WavePair>& pair) {
  if (!pair) throw solver::SubjectFailure("a transit time needs waves at two sites");
  return *pair;
}

}  // namespace

std::vector<Method> wave_speed_methods() {
  constexpr Parameter parameter = Parameter::wave_speed;
  return {
      {"PV1", parameter, needs_flow_pair,
       "foot-to-foot transit time between the flows at the root and in the descending aorta",
       [](const Patient& patient, const Parameters&) { return foot_to_foot(measured(patient.flow_pair), flow_reach); }},
      {"PV2", parameter, needs_pressure_pair, "foot-to-foot transit time between the carotid and femoral pressures",
       [](const Patient& patient, const Parameters&) {
         return foot_to_foot(measured(patient.pressure_pair), pressure_reach);
       }},
      {"PV3", parameter, needs_flow_pair, "transit time by least-squares matching of the two aortic flow upstrokes",
       [](const Patient& patient, const Parameters&) {
         return least_squares(measured(patient.flow_pair), flow_reach);
       }},
      {"PV4", parameter, needs_pressure_pair,
       "transit time by least-squares matching of the carotid and femoral upstrokes",
       [](const Patient& patient, const Parameters&) {
         return least_squares(measured(patient.pressure_pair), pressure_reach);
       }},
      {"PV5", parameter, needs_pressure_wave | needs_root_area,
       "single-site sum-of-squares method, from dP/dt and dQ/dt", sum_of_squares},
  };
}

}  // namespace pulsemill::measurements::central
