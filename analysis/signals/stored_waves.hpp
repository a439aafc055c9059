#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "analysis/signals/response.hpp"
#include "analysis/signals/signals.hpp"
#include "analysis/signals/site_waves.hpp"

namespace pulsemill::analysis {

/// Lowers the sample rate of signals, by any ratio and without aliasing. Its filter has no delay, keeps all below 0.4
/// of the new rate to 0.1 %, and leaves 0.1 % of what lies above half of it. Keep one for many signals.
class Decimator {
 public:
  /// How a signal goes on beyond its ends: as it began, or reflected about its last sample so that the slope carries
  /// on.
  enum class Beyond : std::uint8_t { repeats, mirrored };

  /// out[n] is the filtered signal at sample n·ratio of `signal`. The ratio is 1 or more.
  void decimate(std::span<const double> signal, double ratio, Beyond beyond, std::span<double> out);

 private:
  void extend(std::span<const double> signal, Beyond beyond, std::size_t size);
  const std::vector<double>& weights(long phase);

  double ratio_ = 0;
  long reach_ = 0;                            // of the filter to either side, in samples of the signal
  std::vector<std::vector<double>> weights_;  // by phase, made when first needed
  std::vector<double> extended_;              // the signal from sample −reach
};

/// Makes the signals that are stored, at their own rate. Keep one for many subjects.
class WaveStorer {
 public:
  /// The waves are at the fine rate: a whole multi-beat simulation, or one beat. `out` starts at the same instant.
  void store(const SiteWaves& site, Signal signal, const Rates& rates, bool is_recording, std::span<float> out);

  /// A signal through a response, at the waves' own rate.
  std::vector<double> filter(const SiteWaves& site, const FilteredSignal& signal, double rate);

  /// Any other wave, such as a ventricle's. One that `is_scaled` runs from 0 to 1 at the stored rate too.
  void store(std::span<const double> signal, const Rates& rates, bool is_recording, std::span<float> out,
             bool is_scaled = false);

 private:
  Decimator decimator_;
  ResponseFilter filter_;
  std::vector<double> room_, slower_;
};

}  // namespace pulsemill::analysis
