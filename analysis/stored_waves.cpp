#include "analysis/stored_waves.hpp"

#include <algorithm>

#include "analysis/beat/summary.hpp"
#include "solver/numerics/lanes.hpp"

namespace pulsemill::analysis {
namespace {

PULSEMILL_VECTORISED void round_to_floats(std::span<const double> values, std::span<float> out) {
  std::ranges::copy(values, out.begin());
}

}  // namespace

void WaveStorer::store(std::span<const double> signal, Signal kind, const Rates& rates, bool is_recording,
                       std::span<float> out) {
  if (rates.stored == rates.fine()) return round_to_floats(signal.first(out.size()), out);
  slower_.resize(out.size());
  decimator_.decimate(signal, rates.fine() / rates.stored,
                      is_recording ? Decimator::Beyond::mirrored : Decimator::Beyond::repeats, slower_);
  if (kind == Signal::ppg) scale_to_unit(slower_, summarise(slower_), 0);  // the filter moves its extremes
  round_to_floats(slower_, out);
}

}  // namespace pulsemill::analysis
