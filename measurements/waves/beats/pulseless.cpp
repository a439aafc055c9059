#include "measurements/waves/beats/pulseless.hpp"

#include <algorithm>
#include <cmath>

#include "measurements/waves/beats/smoothing.hpp"

// The thresholds here are assumed.
namespace pulsemill::measurements {
namespace {

/// The greatest height that sound beats keep up for 8 s. A knock, or a burst of movement, is mostly over by then.
double sustained_height(const std::vector<std::vector<BeatSpan>>& beats) {
  constexpr double shortest = 8 * fine_rate;
  double greatest = 0;
  for (const std::vector<BeatSpan>& of_span : beats) {
    for (auto first = of_span.begin(); first != of_span.end(); ++first) {
      double least = INFINITY, length = 0;
      for (auto beat = first; beat != of_span.end() && beat->is_pulse() && length < shortest; ++beat) {
        least = std::min(least, beat->height);
        length += beat->count;
      }
      if (length >= shortest) greatest = std::max(greatest, least);
    }
  }
  return greatest;
}

}  // namespace

double mark_ripples(std::vector<std::vector<BeatSpan>>& beats, const MeasuredWave& wave) {
  constexpr double share_in_mmhg = 0.25, share_of_pressure = 0.125;
  constexpr double share_of_ppg = 0.04;  // its gain and its perfusion change tenfold
  const double strongest = sustained_height(beats);
  const double limit = wave.is_in_mmhg ? std::min(share_in_mmhg * strongest, least_arterial_pulse)
                                       : (wave.is_ppg ? share_of_ppg : share_of_pressure) * strongest;
  const auto is_small = [&](const BeatSpan& beat) { return beat.height < limit; };
  for (std::vector<BeatSpan>& of_span : beats) {
    for (std::size_t k = 0; k < of_span.size(); ++k) {
      const auto near = around(of_span, k, 1);  // a lone weak beat is still a beat
      if (is_small(of_span[k]) && std::ranges::count_if(near, is_small) > 1) of_span[k].flaw = Flaw::no_pulse;
    }
  }
  return strongest;
}

void add_pulseless(const GapFreeSpan& span, const std::vector<BeatSpan>& beats, std::vector<TimeSpan>& stretches) {
  constexpr double shortest = 5 * fine_rate;
  std::size_t first = 0;
  const auto end_at = [&](std::size_t end) {
    if (end >= first + shortest) stretches.push_back({span.time(first), span.time(end)});
  };
  for (const BeatSpan& beat : beats) {
    if (!beat.is_pulse()) continue;
    end_at(beat.first);
    first = beat.first + beat.count;
  }
  end_at(span.size());
}

MeasuredWave samples_of(const std::vector<MeasuredBeat>& beats, const MeasuredWave& wave) {
  MeasuredWave part{.is_ppg = wave.is_ppg};
  auto time = wave.times.begin();
  for (const MeasuredBeat& beat : beats) {
    for (time = std::lower_bound(time, wave.times.end(), beat.start);
         time != wave.times.end() && *time < beat.start + beat.duration; ++time) {
      part.times.push_back(*time);
      part.values.push_back(wave.values[time - wave.times.begin()]);
    }
  }
  return part;
}

}  // namespace pulsemill::measurements
