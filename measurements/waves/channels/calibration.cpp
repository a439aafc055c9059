#include "measurements/waves/channels/calibration.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "base/units.hpp"
#include "measurements/waves/beats/smoothing.hpp"
#include "measurements/waves/channels/names.hpp"

namespace pulsemill::measurements {
namespace {

/// The part of a pressure's name that stands where a unit would, and is no other word that we know of.
std::string would_be_unit(const Channel& channel) {
  if (!channel.unit.empty()) return channel.unit;
  const std::size_t bracket = channel.name.find_first_of("([/");
  const std::string folded = fold_name(channel.name.substr(bracket == std::string::npos ? 0 : bracket));
  const std::size_t last = folded.rfind('_');
  if (bracket == std::string::npos && last == std::string::npos) return "";
  std::string word = bracket == std::string::npos ? folded.substr(last + 1) : folded;
  const bool is_after_pressure = has_pressure_word(channel.name.substr(0, channel.name.size() - word.size()));
  return is_descriptive(word) || (bracket == std::string::npos && !is_after_pressure) ? "" : word;
}

/// The unit that a channel names, in Pa. "Pa" also stands for the aortic pressure, and "PA" for the pulmonary artery,
/// which the level of the values tells from pascals.
std::optional<double> stated_unit(const Channel& channel, double level) {
  constexpr double most_mmhg = 300;
  const std::string text = channel.name + " " + channel.unit;
  const std::optional<double> unit = unit_in(text, UnitKind::pressure);
  if (unit != 1.0 || channel.unit == "Pa" || channel.name.ends_with("(Pa)") || channel.name.ends_with("[Pa]"))
    return unit;
  if (const auto other = unit_in(replace_all("_" + fold_name(text) + "_", "_pa_", "_"), UnitKind::pressure))
    return other;
  return level > 0 && level < most_mmhg ? std::nullopt : unit;
}

/// In Pa. Nothing if it is not stated.
std::optional<double> pressure_unit(const Channel& channel, double level, const TrackRequest& request) {
  const WaveOptions& options = request.options;
  const std::string expected = "expected one of " + unit_list(UnitKind::pressure);
  if (!options.unit.empty()) {
    if (const auto unit = unit_in(options.unit, UnitKind::pressure)) return unit;
    throw InputError({options.option("unit")}, expected + ", found " + quote(options.unit));
  }
  if (const auto unit = stated_unit(channel, level)) return unit;
  if (mentions(channel.name + " " + channel.unit, {"pa"})) {
    request.warn("the values of " + quote(channel.name) + " are too small for pascals, so they are taken for mmHg; " +
                 "if that is wrong, give " + options.option("unit", "Pa"));
    return std::nullopt;
  }
  const std::string word = would_be_unit(channel);
  if (word.empty()) return std::nullopt;
  const bool is_bare = channel.unit.empty() && channel.name.find_first_of("([/") == std::string::npos;
  const auto ends_word = [&](std::string_view ending) { return word.ends_with(ending); };
  const bool is_like_unit = std::ranges::any_of(std::array{"hg", "h2o", "pa", "bar", "atm", "m2", "in2"}, ends_word) ||
                            mentions(word, {"v", "mv", "uv", "volt", "volts", "adc", "counts", "au"});
  if (is_bare && !is_like_unit) {
    request.warn(quote(word) + " is no unit that is known here, so the pressure is taken for mmHg");
    return std::nullopt;
  }
  throw InputError({request.file}, "the pressure " + quote(channel.name) + " has no known unit: found " + quote(word) +
                                       ", " + expected + ". If that is no unit, say which it is with " +
                                       options.option("unit") + "; if the wave has no scale, give " +
                                       options.option("uncalibrated"));
}

/// In m³/s.
double flow_unit(const Channel& channel, const TrackRequest& request) {
  const std::string text = request.options.unit.empty() ? channel.name + " " + channel.unit : request.options.unit;
  if (const auto unit = unit_in(text, UnitKind::flow)) return *unit;
  throw InputError({request.file}, "the flow " + quote(trim(text)) +
                                       " has no known unit; name its column like flow_ml_s, with one of " +
                                       unit_list(UnitKind::flow));
}

bool is_ppg(const Channel& channel, const std::vector<double>& some, const TrackRequest& request) {
  const WaveOptions& options = request.options;
  if (!options.signal.empty() || !options.unit.empty()) return options.signal == "ppg";
  if (names_ppg(channel) || names_pressure(channel) || options.is_shape_only) return names_ppg(channel);
  const auto [least, most] = std::ranges::minmax(some);
  const bool is_ppg = least <= 10 || most >= 300 || most - least < 0.1 * most;
  request.warn(std::string("taken for ") + (is_ppg ? "a PPG" : "a pressure in mmHg") +
               " by its values; say which it is with " + options.option("signal", "pressure") + " or " +
               options.option("signal", "ppg"));
  return is_ppg;
}

/// From a unit of this size in SI to the usual one.
void to_usual_unit(MeasuredWave& wave, double size, UnitKind kind) {
  const double factor = size / usual_unit(kind).size;
  for (double& value : wave.values) value *= factor;
  const std::vector<Unit> known = units_of(kind);
  const Unit& unit = *std::ranges::find(known, size, &Unit::size);
  wave.source.unit = unit.symbol.empty() ? replace_all(unit.suffix, "_", "/") : std::string(unit.symbol);
}

void require_one_scale(const Track& track, bool has_scale, const TrackRequest& request) {
  if (!track.other_unit.empty()) {
    const std::string change = "the unit changes from " + quote(track.channel.unit) + " to " + track.other_unit;
    if (has_scale) throw InputError({request.file}, change + "; give one part of the recording");
    request.warn(change + ", so the height of the beats may change there");
  }
  if (has_scale && !track.has_gain) {
    request.warn(
        "the signal is uncalibrated, as its gain is 0 or missing. WFDB's default of 200 is used, so the times are "
        "right, and the levels mean nothing");
  }
}

}  // namespace

MeasuredWave wave_of(Track track, const TrackRequest& request) {
  const Channel& channel = track.channel;
  MeasuredWave wave{.source = {channel.name, track.place + 1, channel.unit},
                    .times = std::move(track.times),
                    .values = std::move(track.values)};
  std::vector<double> some;
  for (std::size_t n = 0; n < wave.values.size(); n += wave.values.size() / 10'000 + 1) some.push_back(wave.values[n]);
  std::erase_if(some, [](double value) { return std::isnan(value); });
  if (some.empty()) return wave;

  const bool is_flow = request.options.signal == "flow";
  wave.is_ppg = !is_flow && is_ppg(channel, some, request);
  const bool has_scale = !wave.is_ppg && !request.options.is_shape_only;
  if (is_flow) to_usual_unit(wave, flow_unit(channel, request), UnitKind::flow);
  wave.is_in_mmhg = has_scale && !is_flow;
  if (wave.is_in_mmhg) {
    const std::optional<double> unit = pressure_unit(channel, median(some), request);
    wave.source.is_unit_assumed = !unit;
    to_usual_unit(wave, unit.value_or(units::mmhg), UnitKind::pressure);
  }
  require_one_scale(track, has_scale, request);
  return wave;
}

}  // namespace pulsemill::measurements
