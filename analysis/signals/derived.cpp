#include "analysis/signals/derived.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <map>
#include <numbers>
#include <span>

#include "analysis/beat/summary.hpp"
#include "analysis/signals/womersley.hpp"
#include "solver/model/units.hpp"
#include "solver/numerics/interpolation.hpp"
#include "solver/numerics/real_fourier.hpp"

namespace pulsemill::analysis {
namespace {

using Samples = std::vector<double>;
using Gain = std::function<std::complex<double>(double)>;  // of ω, rad/s

Samples with_gain(const Samples& x, double duration, const Gain& gain, solver::RealFourier& fourier) {
  solver::Spectrum harmonics = fourier.forward(x);
  for (std::size_t k = 0; k < harmonics.size(); ++k) harmonics[k] *= gain(2 * std::numbers::pi * k / duration);
  return fourier.inverse(harmonics);
}

/// A wave that repeats after `period`, in its own samples.
solver::Curve repeating_curve(std::span<const double> x, double period) {
  const long count = std::ssize(x), margin = std::min(8L, count);
  Samples times, values;
  for (long n = -margin; n < count + margin; ++n) {
    const long beat = n < 0 ? -1 : n / count;
    times.push_back(n + beat * (period - count));
    values.push_back(x[n - beat * count]);
  }
  return solver::Curve::spline(times, values);
}

/// As many samples again, `step` apart.
Samples resampled(const Samples& x, double period, double step) {
  const solver::Curve curve = repeating_curve(x, period);
  Samples result(x.size());
  for (std::size_t n = 0; n < x.size(); ++n) result[n] = curve(n * step);
  return result;
}

/// A period that is no whole number of samples would leave a step where the beat closes, which these gains amplify.
Samples beat_with_gain(const Samples& x, const SiteWaves& site, const Gain& gain) {
  thread_local std::map<std::size_t, solver::RealFourier> transforms;
  solver::RealFourier& fourier = transforms.try_emplace(x.size(), x.size()).first->second;
  const double duration = site.period / site.medium.rate, step = site.period / x.size();
  if (step == 1) return with_gain(x, duration, gain, fourier);
  return resampled(with_gain(resampled(x, site.period, step), duration, gain, fourier), x.size(), 1 / step);
}

/// As one long period: the past, the simulation, and a smooth way back to that past.
Samples recording_with_gain(const Samples& x, const Medium& medium, double repeating, const Gain& gain) {
  constexpr double memory = 10, closing = 0.25;  // s; the profile in an aorta forgets in about 2
  const long count = std::ssize(x), past = std::lround(memory * medium.rate), tail = std::lround(closing * medium.rate);
  const double beat = std::clamp<double>(repeating, 1, count);
  const solver::Curve first_beat = repeating_curve(std::span(x).first(std::lround(beat)), beat);
  const auto before = [&](long n) { return first_beat(n - beat * std::floor(n / beat)); };
  Samples whole;
  for (long n = -past; n < 0; ++n) whole.push_back(before(n));
  whole.insert(whole.end(), x.begin(), x.end());
  for (long n = 1; n <= tail; ++n) {  // reflected about the last sample, so that the slope carries on
    const double share = std::pow(std::sin(std::numbers::pi / 2 * n / tail), 4);
    whole.push_back(std::lerp(2 * x.back() - x[std::max(0L, count - 1 - n)], before(n - tail - past - 1), share));
  }
  solver::RealFourier fourier(whole.size());
  whole = with_gain(whole, whole.size() / medium.rate, gain, fourier);
  return {whole.begin() + past, whole.begin() + past + count};
}

Samples filtered(const Samples& x, const SiteWaves& site, const Gain& gain) {
  const std::optional<double> repeating = site.medium.repeating_samples;
  return repeating ? recording_with_gain(x, site.medium, *repeating, gain) : beat_with_gain(x, site, gain);
}

/// `of(the gains, μ/R)` is the factor on a harmonic of Q/Ā.
Samples by_womersley(const SiteWaves& site, const auto& of) {
  constexpr double least_viscosity = 1e-12;  // Pa·s; so that inviscid blood has a Womersley number
  const solver::Blood& blood = site.medium.blood;
  const double area = summarise(site.area).mean, radius = std::sqrt(area / std::numbers::pi);
  const double diffusion = std::max(blood.viscosity, least_viscosity) / blood.density;
  return filtered(site.flow, site, [&](double omega) {
    return of(womersley_gains(radius * std::sqrt(omega / diffusion)), blood.viscosity / radius) / area;
  });
}

/// The wall's radius over its reference one, at the site's mean pressure.
double mean_widening(const SiteWaves& site) {
  const Medium& medium = site.medium;
  return solver::widening_at(*medium.segment, medium.wall, medium.blood, summarise(site.pressure).mean * units::mmhg);
}

/// Away from the inlet. A site in a stenosis has the pressure beyond it, so this is the velocity there too.
Samples onward_velocity(const SiteWaves& site) {
  const Medium& medium = site.medium;
  const double healthy = solver::lumen_area(medium.wall) * std::pow(mean_widening(site), 2);
  Samples velocity(site.flow.size());
  for (std::size_t n = 0; n < velocity.size(); ++n) {
    velocity[n] = medium.direction * site.flow[n] / (medium.is_throat ? healthy : site.area[n]);
  }
  return velocity;
}

Samples separated(const SiteWaves& site, double way) {
  const Medium& medium = site.medium;
  const double speed = solver::widened_wave_speed(*medium.segment, medium.wall, medium.blood, mean_widening(site));
  Samples wave = onward_velocity(site);
  for (std::size_t n = 0; n < wave.size(); ++n) {
    wave[n] = (site.pressure[n] + way * medium.blood.density * speed * wave[n] / units::mmhg) / 2;
  }
  return wave;
}

}  // namespace

std::vector<double> centreline_velocity(const SiteWaves& site) {
  return by_womersley(site, [](const WomersleyGains& gains, double /*stress*/) { return gains.centreline; });
}

std::vector<double> wall_shear_stress(const SiteWaves& site) {
  return by_womersley(site, [](const WomersleyGains& gains, double stress) { return stress * gains.shear; });
}

std::vector<double> forward_pressure(const SiteWaves& site) { return separated(site, 1); }
std::vector<double> backward_pressure(const SiteWaves& site) { return separated(site, -1); }

std::vector<double> wave_intensity(const SiteWaves& site) {
  // Central differences of the fourth order, which do not ring at a corner of the inflow as ω itself would.
  const auto slope = [rate = site.medium.rate](double omega) {
    return std::complex<double>(0, rate * (8 * std::sin(omega / rate) - std::sin(2 * omega / rate)) / 6);
  };
  Samples intensity = filtered(site.pressure, site, slope);
  const Samples acceleration = filtered(onward_velocity(site), site, slope);
  for (std::size_t n = 0; n < intensity.size(); ++n) intensity[n] *= units::mmhg * acceleration[n];
  return intensity;
}

}  // namespace pulsemill::analysis
