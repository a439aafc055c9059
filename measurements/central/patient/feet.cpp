#include "measurements/central/patient/feet.hpp"

#include <cmath>

#include "analysis/beat/transit.hpp"

namespace pulsemill::measurements::central {
namespace {

constexpr double foot_margin = 0.04;  // s

std::ptrdiff_t shift_to(double foot, const Beat& wave) {
  return std::abs(foot) > foot_margin ? std::lround(foot / wave.step()) : 0;
}

}  // namespace

double foot_time(const Beat& wave, double reach) {
  return std::remainder(analysis::find_upstroke(wave.open(), 1 / wave.step(), reach).foot(), wave.period);
}

std::ptrdiff_t flow_shift(const Beat& flow) { return shift_to(foot_time(flow, flow_reach), flow); }

std::ptrdiff_t pressure_shift(const Beat& pressure, std::ptrdiff_t shift_of_flow) {
  const double foot = foot_time(pressure, pressure_reach);
  const double lag = std::remainder(foot - shift_of_flow * pressure.step(), pressure.period);
  return lag > -foot_margin && lag < 2 * foot_margin ? shift_of_flow : shift_to(foot, pressure);
}

}  // namespace pulsemill::measurements::central
