#include <algorithm>
#include <cmath>

#include "measurements/central/methods/method.hpp"

namespace pulsemill::measurements::central {
namespace {

/// 0.37·√T, with T in seconds.
double from_period(double period) { return 0.37 * std::sqrt(period); }

/// The time of the steepest fall, weighted by (0.5 − |0.5 − t/T|)² towards the middle of the beat.
double steepest_fall(const Beat& pressure) {
  const std::size_t differences = pressure.size() - 1;
  double lowest = 0;
  double share_of_lowest = 0;
  for (std::size_t n = 0; n < differences; ++n) {
    const double share = static_cast<double>(n) / (differences - 1);
    const double weight = 0.5 - std::abs(0.5 - share);
    const double fall = (pressure[n + 1] - pressure[n]) * weight * weight;
    if (fall < lowest) {
      lowest = fall;
      share_of_lowest = share;
    }
  }
  return share_of_lowest * pressure.period;
}

/// Above the sample before it and above the next that differs, looking no further than `last`.
bool is_local_maximum(const Beat& wave, std::size_t n, std::size_t last) {
  if (wave[n] <= wave[n - 1]) return false;
  std::size_t next = n + 1;
  while (next <= last && wave[next] == wave[n]) ++next;
  return next > last || wave[next] < wave[n];
}

double diastolic_peak(const Beat& pressure) {
  for (std::size_t n = pressure.index(steepest_fall(pressure)) + 1; n < pressure.index(0.8 * pressure.period); ++n) {
    if (is_local_maximum(pressure, n, pressure.size() - 1)) return pressure.time(n);
  }
  return from_period(pressure.period);
}

/// When the flow, reverse flow included, has ended.
double end_of_flow(const Beat& flow) {
  const std::size_t peak = flow.peak();
  const std::size_t middle = flow.index(flow.period / 2);
  if (peak >= middle) return from_period(flow.period);

  const auto begin = flow.samples.begin();
  const std::size_t lowest = std::min_element(begin + peak, begin + middle + 1) - begin;
  const std::size_t last = lowest + (flow.size() - lowest + 1) / 2 - 1;
  if (std::all_of(begin + lowest, begin + last + 1, [&](double q) { return std::abs(q) <= 0.01 * flow[peak]; })) {
    return flow.time(lowest);
  }
  if (flow[lowest] == 0) return flow.time(lowest);
  for (std::size_t n = lowest + 1; n <= last; ++n) {
    if ((flow[n] >= 0 && flow[n - 1] < 0) || flow[n] == 0 || is_local_maximum(flow, n, last)) return flow.time(n);
  }
  return from_period(flow.period);
}

}  // namespace

std::vector<Method> ejection_time_methods() {
  constexpr Parameter parameter = Parameter::ejection_time;
  return {
      {"LV1", parameter, needs_pressure_wave, "time of the first pressure peak after the dicrotic notch",
       [](const Patient& patient, const Parameters&) { return diastolic_peak(pressure_wave(patient)); }},
      {"LV2", parameter, needs_pressure_wave, "time of the steepest fall of pressure, weighted towards mid-beat",
       [](const Patient& patient, const Parameters&) { return steepest_fall(pressure_wave(patient)); }},
      {"LV3", parameter, needs_nothing, "0.37 sqrt(period), with both times in s",
       [](const Patient& patient, const Parameters&) { return from_period(patient.flow.period); }},
      {"LV4", parameter, needs_nothing, "time at which aortic flow ends, reverse flow included",
       [](const Patient& patient, const Parameters&) { return end_of_flow(patient.flow); }},
  };
}

}  // namespace pulsemill::measurements::central
