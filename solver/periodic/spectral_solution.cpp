#include "solver/periodic/spectral_solution.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <numeric>

#include "solver/numerics/signal_pair.hpp"

namespace pulsemill::solver {
namespace {

/// An element's blocks lie far apart, so asking for all at once saves waiting for each in turn.
void prefetch_element(const BlockSpectra& block, const Element& element) {
  for (const int trace : element.traces) prefetch<sizeof(FloatBlock)>(&block.traces[trace]);
  for (int i = 0; i < element.points; ++i) prefetch<sizeof(PointSpectra)>(&block.at(element.first_point + i));
}

}  // namespace

void SpectralSolution::publish(const Inflow& inflow, const Diagnostics& diagnostics) {
  inflow_ = inflow;
  if (inflow.heart) inflow_.flow = [this](double time) { return spectra_.heart.at(time).flow; };
  diagnostics_ = diagnostics;
  for (auto* harmonics : {&pressure_, &flow_, &s_}) harmonics->resize(spectra_.blocks);
}

void SpectralSolution::sample_at(double sample_rate, FourierPlans& plans) {
  sample_rate_ = sample_rate;
  const double samples = inflow_.period * sample_rate;
  beat_samples_ = std::lround(samples);
  samples_ = std::abs(samples - beat_samples_) < 1e-6 ? beat_samples_ : 2 * beat_samples_;
  sampler_.prepare(spectra_.blocks, static_cast<int>(samples_), 1 / samples, plans);
  constexpr unsigned fewest_instants = 512;  // so that they miss a peak by no more than the samples do
  even_instants_ = &plans.of_length(std::bit_ceil(std::max(fewest_instants, 2U * lanes * spectra_.blocks)));
}

void SpectralSolution::sum_amplitudes() {
  vectorised([&] {
    for (const BlockSpectra& block : std::span(spectra_.block).first(spectra_.blocks)) {
      for (int i = 0; i < std::ssize(amplitudes_); ++i) {
        if (block.is_inactive(i)) continue;
        Floats sizes = norm(block.points[i].pressure);
        for (int lane = 0; lane < lanes; ++lane) sizes[lane] = std::sqrt(sizes[lane]);
        amplitudes_[i] += sum_of_lanes(sizes);
      }
    }
  });
}

void SpectralSolution::find_suction(std::size_t samples) {
  amplitudes_.assign(mesh_.points.size(), 0);
  sum_amplitudes();
  Suction& suction = diagnostics_.suction = {};
  for (const Element& element : mesh_.elements) {
    for (int i = element.first_point; i < element.first_point + element.points; ++i) {
      // P ≥ mean − 2Σ|X_k|, which spares nearly every point its transform.
      const double constant = spectra_.block[0].points[i].pressure.re[0], base = spectra_.base[i] + mesh_.head(i);
      if (base + constant - 2 * (amplitudes_[i] - std::abs(constant)) >= suction.pressure) continue;
      for (int b = 0; b < spectra_.blocks; ++b) pressure_[b] = spectra_.block[b].at(i).pressure;
      const std::vector<double> pressure = sampler_.sample(pressure_, base);
      suction.observe(std::ranges::min(std::span(pressure).first(std::min(samples, samples_))), element.segment);
    }
  }
}

void SpectralSolution::read(const Probe& probe, bool with_flow) const {
  vectorised([&] {
    // The spectra leave out P̄ and the means of the traces, which need double precision.
    const auto base = [&](int i) { return spectra_.base[i]; };
    const auto [first, second] = probe.element().traces;
    const std::array mean_traces{spectra_.mean_traces[first], spectra_.mean_traces[second]};
    for (const BlockSpectra& block : std::span(spectra_.block).first(spectra_.blocks)) {
      prefetch_element(block, probe.element());
    }
    const FloatBlock viscous{Floats{}, Floats{} + static_cast<float>(2 * probe.wall().gamma * spectra_.omega)};
    for (int b = 0; b < spectra_.blocks; ++b) {
      const BlockSpectra& block = spectra_.block[b];
      const auto kinetic = [&](int i) { return block.at(i).kinetic; };
      const auto h = [&](int i) { return block.at(i).pressure + kinetic(i); };
      const std::array traces = spectra_.seen_traces(b, probe.element());
      pressure_[b] = probe.total_pressure(h, traces) - probe.interpolate<FloatBlock>(kinetic);
      if (b == 0) {
        mean_pressure_ = probe.total_pressure(base, mean_traces) + pressure_[0].re[0];
        pressure_[0].re[0] = 0;
      }
      s_[b] = pressure_[b] * reciprocal(harmonic_numbers<Floats>(b) * viscous + probe.wall().beta);
      if (!with_flow) continue;
      if (probe.step() != 0) pressure_[b] += probe.step() * (pressure_[b] - probe.wall().beta * s_[b]);
      flow_[b] = probe.flow([&](int i) { return block.at(i).flow; }, h, traces);
    }
    if (with_flow) flow_[0].re[0] += probe.flow([](int) { return 0.0; }, base, mean_traces);
  });
  if (const std::optional<std::size_t> throat = probe.sliver_of(); throat && with_flow) {
    for (int b = 0; b < spectra_.blocks; ++b) flow_[b] = spectra_.block[b].throat_flows[*throat];
  }
}

double SpectralSolution::area_of(const Probe& probe, double delta) const {
  const Point& wall = probe.wall();
  const double s =
      mesh_.has_power_law ? wall.s_at(mean_pressure_ + wall.beta * delta) : wall.s_at(mean_pressure_) + delta;
  return s * s;
}

std::vector<double> SpectralSolution::sample_area(const Probe& probe) const {
  if (mesh_.has_power_law && probe.throat_area() == 0) {
    std::vector<double> area = sampler_.sample(s_, 0);
    for (double& value : area) value = area_of(probe, value);
    return area;
  }
  std::vector<double> area = sampler_.sample(s_, probe.wall().s_at(mean_pressure_));
  const double throat = probe.throat_area();
  for (double& s : area) s = throat > 0 ? throat : s * s;
  return area;
}

Wave SpectralSolution::wave(Location where) const {
  const Probe probe(mesh_, where);
  read(probe, true);
  Wave wave{.pressure = sampler_.sample(pressure_, mean_pressure_ + probe.head()), .area = sample_area(probe)};
  if (probe.inflow_sign() == 0) {
    wave.flow = sampler_.sample(flow_, 0);
    return wave;
  }
  wave.flow.resize(samples_);
  for (std::size_t n = 0; n < samples_; ++n) {
    const double time = n / sample_rate_;
    wave.flow[n] = probe.inflow_sign() * inflow_.flow(time < period() ? time : std::fmod(time, period()));
  }
  return wave;
}

std::vector<double> SpectralSolution::area(Location where) const {
  const Probe probe(mesh_, where);
  read(probe, false);
  return sample_area(probe);
}

double SpectralSolution::area_at(Location where, double time) const {
  const Probe probe(mesh_, where);
  if (probe.throat_area() > 0) return probe.throat_area();
  read(probe, false);
  // Horner's rule in each lane, and then across the lanes.
  const std::complex<double> turn = std::polar(1.0, spectra_.omega * time), leap = std::pow(turn, lanes);
  const FloatBlock leaps{Floats{} + static_cast<float>(leap.real()), Floats{} + static_cast<float>(leap.imag())};
  FloatBlock sums;
  for (int b = spectra_.blocks - 1; b >= 0; --b) sums = sums * leaps + s_[b];
  std::complex<double> sum;
  for (int lane = lanes - 1; lane >= 0; --lane) sum = sum * turn + std::complex<double>(sums.re[lane], sums.im[lane]);
  return area_of(probe, 2 * sum.real());
}

/// The real part of one inverse transform is half of δ at its instants.
static float peak_of(std::span<const FloatBlock> harmonics, Fourier& fourier) {
  return vectorised([&] {
    for (int b = 0; b < fourier.length() / lanes; ++b) {
      store_block(fourier.spectrum() + b * lanes, b < std::ssize(harmonics) ? harmonics[b] : FloatBlock{});
    }
    fourier.to_samples();
    Floats peaks{};
    for (int n = 0; n < fourier.length(); n += lanes) peaks = greater_of(peaks, load_block(fourier.samples() + n).re);
    float peak = 0;
    for (int lane = 0; lane < lanes; ++lane) peak = std::max(peak, peaks[lane]);
    return 2 * peak;
  });
}

double SpectralSolution::peak_area(Location where) const {
  const Probe probe(mesh_, where);
  if (probe.throat_area() > 0) return probe.throat_area();
  read(probe, false);
  return area_of(probe, peak_of(s_, *even_instants_));
}

double SpectralSolution::mean_area(Location where) const {
  const Probe probe(mesh_, where);
  if (probe.throat_area() > 0) return probe.throat_area();
  read(probe, false);
  if (mesh_.has_power_law) {
    const std::vector<double> area = sample_area(probe);
    return std::accumulate(area.begin(), area.end(), 0.0) / area.size();
  }
  Floats power{};
  for (const FloatBlock& harmonics : s_) power += norm(harmonics);
  const double s = probe.wall().s_at(mean_pressure_);
  return s * s + 2 * sum_of_lanes(power);  // Parseval
}

}  // namespace pulsemill::solver
