#include "measurements/waves/beats/wander.hpp"

#include <algorithm>
#include <functional>

#include "analysis/beat/summary.hpp"

namespace pulsemill::measurements {

Wander::Wander(const std::vector<BeatSpan>& beats, const GapFreeSpan& span, double cutoff) {
  SpanReader reader(span, cutoff);
  const auto add_knot = [&](std::size_t sample, bool is_joined) {
    knots_.push_back({static_cast<double>(sample), reader.read(std::min(sample, span.size() - 1), 1)[0], is_joined});
  };
  bool was_sound = false;
  for (const BeatSpan& beat : beats) {
    const bool is_sound = beat.flaw == Flaw::none;
    if (!was_sound || !is_sound || knots_.back().sample != beat.first) add_knot(beat.first, false);
    knot_of_.push_back(knots_.size() - 1);
    add_knot(beat.first + beat.count, true);
    was_sound = is_sound;
  }
  baseline_ = Baseline(knots_);
}

void Wander::remove(std::size_t beat, std::vector<double>& x) const {
  const std::size_t knot = knot_of_[beat];
  std::vector<double> wander(x.size());
  for (std::size_t n = 0; n < x.size(); ++n) wander[n] = baseline_.near(knot, knots_[knot].sample + n);
  const analysis::Summary of_wander = analysis::summarise(wander), of_beat = analysis::summarise(x);
  if (of_wander.range() <= 0.01 * of_beat.range()) return;
  std::ranges::transform(x, wander, x.begin(), std::minus());
}

}  // namespace pulsemill::measurements
