#include "analysis/signals/stored_waves.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "analysis/beat/cutting.hpp"
#include "analysis/beat/summary.hpp"
#include "solver/numerics/instruction_set.hpp"

namespace pulsemill::analysis {
namespace {

// Kaiser's (1974) design for 62 dB, with a transition from 0.4 to 0.5 of the new rate.
constexpr double cutoff = 0.45;    // of the new rate
constexpr double half_width = 19;  // new samples
constexpr double kaiser_beta = 5.9;
constexpr long phases = 512;  // between two old samples: a time is rounded by 2 µs at most

/// A windowed sinc, of the time in new samples.
double low_pass_kernel(double time) {
  if (std::abs(time) >= half_width) return 0;
  const double angle = 2 * std::numbers::pi * cutoff * time, place = time / half_width;
  return (angle == 0 ? 1 : std::sin(angle) / angle) * std::cyl_bessel_i(0, kaiser_beta * std::sqrt(1 - place * place));
}

void round_to_floats(std::span<const double> values, std::span<float> out) {
  solver::vectorised([&] { std::ranges::copy(values, out.begin()); });
}

}  // namespace

const std::vector<double>& Decimator::weights(long phase) {
  std::vector<double>& row = weights_[phase];
  if (!row.empty()) return row;
  for (long n = -reach_; n <= reach_; ++n) {
    row.push_back(low_pass_kernel((n - static_cast<double>(phase) / phases) / ratio_));
  }
  const double sum = std::accumulate(row.begin(), row.end(), 0.0);
  for (double& weight : row) weight /= sum;
  return row;
}

void Decimator::extend(std::span<const double> signal, Beyond beyond, std::size_t size) {
  extended_.resize(size);
  if (beyond == Beyond::repeats) return copy_around(signal, -reach_, extended_);
  const long last = std::ssize(signal) - 1;
  for (long i = 0; i < std::ssize(extended_); ++i) {
    const long n = i - reach_, nearest = std::clamp(n, 0L, last);
    extended_[i] = n == nearest ? signal[n] : 2 * signal[nearest] - signal[std::clamp(2 * nearest - n, 0L, last)];
  }
}

void Decimator::decimate(std::span<const double> signal, double ratio, Beyond beyond, std::span<double> out) {
  if (ratio != ratio_) {
    ratio_ = ratio;
    reach_ = std::lround(half_width * ratio) + 2;
    weights_.assign(phases, {});
  }
  extend(signal, beyond, std::lround(out.size() * ratio) + 2 * reach_ + 2);
  for (std::size_t n = 0; n < out.size(); ++n) {
    const long place = std::lround(n * ratio * phases);
    const std::vector<double>& row = weights(place % phases);
    out[n] = std::transform_reduce(row.begin(), row.end(), extended_.begin() + place / phases, 0.0);
  }
}

void WaveStorer::store(const SiteWaves& site, Signal signal, const Rates& rates, bool is_recording,
                       std::span<float> out) {
  store(kind_of(signal).samples(site, room_), rates, is_recording, out, signal == Signal::ppg);
}

std::vector<double> WaveStorer::filter(const SiteWaves& site, const FilteredSignal& signal, double rate) {
  const std::span<const double> source = kind_of(signal.source).samples(site, room_);
  const std::optional<double> repeating = site.medium.repeating_samples;
  std::vector<double> wave = repeating
                                 ? ResponseFilter::of_recording(source, rate, std::lround(*repeating), signal.response)
                                 : filter_.of_beat(source, site.period / rate, signal.response);
  if (signal.is_ppg) {
    const Summary given = summarise(source);
    scale_to_unit(wave, summarise(wave), 1e-9 * std::max(given.max, -given.min));
  }
  return wave;
}

void WaveStorer::store(std::span<const double> signal, const Rates& rates, bool is_recording, std::span<float> out,
                       bool is_scaled) {
  signal = signal.subspan(rates.lead_in);
  if (rates.stored != rates.fine()) {
    slower_.resize(out.size());
    decimator_.decimate(signal, rates.fine() / rates.stored,
                        is_recording ? Decimator::Beyond::mirrored : Decimator::Beyond::repeats, slower_);
  } else if (is_scaled && rates.lead_in > 0) {
    slower_.assign(signal.begin(), signal.begin() + std::ssize(out));
  } else {
    return round_to_floats(signal.first(out.size()), out);
  }
  if (is_scaled) scale_to_unit(slower_, summarise(slower_), 0);  // the filter and the cut move its extremes
  round_to_floats(slower_, out);
}

}  // namespace pulsemill::analysis
