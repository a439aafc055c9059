#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "base/text/messages.hpp"
#include "solver/model/quantity.hpp"

namespace pulsemill::measurements {

/// Where in its file a wave was read.
struct WaveOrigin {
  std::string channel;     ///< its name, which may be empty
  std::size_t number = 0;  ///< from 1
  std::string unit;        ///< that its samples were taken to be in; empty if there is none
  bool is_unit_assumed = false;
};

/// Someone's own recording of one beat or more.
struct MeasuredWave {
  WaveOrigin source;
  bool is_ppg = false;
  bool is_in_mmhg = false;     ///< or else it is a PPG, a flow or an uncalibrated pressure
  std::vector<double> times;   ///< s; they rise, though samples that were stamped on arrival may share one
  std::vector<double> values;  ///< NaN where a sample is missing
  double clock_zero = 0;  ///< the time from which users count: that of the file's first sample, if its times are dates
};

/// What the user says of a recording, where its file does not say it, and how it is to be analysed.
struct WaveOptions {
  std::string column;              ///< a name, or a number from 1
  std::string signal;              ///< "pressure", "ppg" or "flow"
  std::string unit;                ///< of a pressure or a flow
  std::optional<double> rate;      ///< Hz, in place of the file's times
  std::optional<double> from, to;  ///< the stretch to be used, s after MeasuredWave::clock_zero
  std::string likely_column;  ///< such as radial_pressure: without `column`, one of another artery or signal is refused
  bool is_shape_only = false;  ///< its unit and its level do not matter

  double height = 1.75;                     ///< of the body, m
  std::optional<double> low_pass;           ///< Hz, or 0 for none; by default only a wave that needs it is filtered
  std::optional<bool> is_inverted;          ///< by default a PPG's own shape decides
  bool is_one_beat = false;                 ///< whatever its upstrokes suggest, if its ends are roughly level
  bool may_drift = true;                    ///< a flow does not, so its median beat is not detrended
  std::function<void()> meanwhile = [] {};  ///< called often; it may throw to stop the work

  /// Names one of these in a message, where they are not the front end's own options.
  std::function<std::string(std::string_view name, std::string_view value)> spelling = pulsemill::option;
  [[nodiscard]] std::string option(std::string_view name, std::string_view value = {}) const {
    return spelling(name, value);
  }
};

/// Why a beat is not to be trusted. `clipped` is at both the peak and the trough.
enum class Flaw : std::uint8_t { none, gap, clipped_peak, clipped_trough, clipped, shape, no_pulse };

struct TimeSpan {
  double start = 0, end = 0;  ///< s, on the recording's clock
};

struct MeasuredBeat {
  double start = 0;     ///< on the recording's clock, s
  double duration = 0;  ///< s
  Flaw flaw = Flaw::none;
  std::vector<double> values;
};

/// The median of the beats that were used, each stretched to their median length.
struct MedianBeat {
  struct Point {
    std::string_view name;
    std::size_t sample = 0;
  };
  double sample_rate = 0;
  std::vector<double> samples;
  std::vector<Point> points;
};

/// What had to be done to a recording.
struct Repairs {
  bool times_evened = false;
  bool turned_over = false;
  std::size_t missing_samples = 0;
  std::size_t wraps = 0;  ///< jumps from one end of the converter's range to the other
  std::size_t gaps = 0;   ///< too long to read across
  double clip_level = 0;  ///< the median level of the flat tops, if there are any
};

/// What the beats' order says of them.
struct Rhythm {
  std::size_t augmented = 0;          ///< beats with a diastolic wave as tall as the systolic one
  std::size_t with_second_pulse = 0;  ///< beats with a weak pulse late in diastole, which was not counted
  std::size_t pattern = 0;            ///< so many beats of unlike lengths come again and again; or 0
  double pattern_rate = 0;            ///< their mean rate, 1/min
  bool heights_alternate = false;
};

struct MeasuredIndices {
  std::vector<solver::Quantity> quantities;  ///< under the names that a database has for a site
  std::vector<MeasuredBeat> beats;           ///< those without a flaw or, if there are none, those with the least
  std::vector<MeasuredBeat> left_out;        ///< without values
  std::vector<TimeSpan> pulseless;           ///< long stretches with no beat but misshapen ones and ripples
  std::vector<double> medians;
  std::vector<std::size_t> counts;  ///< of the beats that each median rests on
  std::size_t beats_with_points = 0;
  double low_pass = 0;              ///< the cutoff that was used, Hz; 0 for none
  double share_used = 0;            ///< of the recording's time
  double strongest_over_usual = 0;  ///< the height of its strongest run of beats, over the median of those used
  Repairs repairs;
  Rhythm rhythm;
  MedianBeat median_beat;

  /// NaN if there is no such index.
  [[nodiscard]] double median_of(std::string_view index) const;
};

/// Cuts the wave into beats and analyses each as a simulated one is. The wave is left as it was analysed: upright, with
/// rising times and no missing sample. Throws InputError if it holds no whole beat.
MeasuredIndices analyse_measured(MeasuredWave& wave, const WaveOptions& options);

}  // namespace pulsemill::measurements
