#include "measurements/waves/beats/pulseless.hpp"

#include <algorithm>

#include "measurements/waves/beats/smoothing.hpp"

// The thresholds here are assumed.
namespace pulsemill::measurements {
namespace {

/// The greatest height that five sound beats in a row all reach. No knock or flush lasts so long, and repeats so well.
double sustained_height(const std::vector<std::vector<BeatSpan>>& beats) {
  constexpr std::size_t run = 5;
  double greatest = 0;
  for (const std::vector<BeatSpan>& of_span : beats) {
    for (std::size_t k = 0; k + run <= of_span.size(); ++k) {
      const auto some = std::span(of_span).subspan(k, run);
      if (std::ranges::count(some, Flaw::shape, &BeatSpan::flaw) > 0) continue;
      greatest = std::max(greatest, std::ranges::min(some, {}, &BeatSpan::height).height);
    }
  }
  return greatest;
}

}  // namespace

void mark_ripples(std::vector<std::vector<BeatSpan>>& beats, const MeasuredWave& wave) {
  // A PPG's gain and perfusion change tenfold, and so does a tonometer's contact.
  constexpr double share_of_pressure = 0.25, most_mmhg = 15, share_of_other = 0.04;
  const double strongest = sustained_height(beats);
  const double limit =
      wave.is_in_mmhg ? std::min(share_of_pressure * strongest, most_mmhg) : share_of_other * strongest;
  const auto is_small = [&](const BeatSpan& beat) { return beat.height < limit; };
  for (std::vector<BeatSpan>& of_span : beats) {
    for (std::size_t k = 0; k < of_span.size(); ++k) {
      const auto near = around(of_span, k, 1);  // a lone weak beat is still a beat
      if (is_small(of_span[k]) && std::ranges::count_if(near, is_small) > 1) of_span[k].flaw = Flaw::no_pulse;
    }
  }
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
