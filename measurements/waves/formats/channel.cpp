#include "measurements/waves/formats/channel.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>

#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "base/units.hpp"
#include "measurements/waves/beats/smoothing.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::measurements {
namespace {

bool names_ppg(const Channel& channel) {
  return mentions(channel.name, {"ppg", "pleth", "photoplethysmogram", "bvp", "green", "red", "ir", "infrared"});
}

bool names_arterial_pressure(const Channel& channel) {
  return mentions(channel.name, {"pressure", "p", "bp", "abp", "ibp", "art"});
}

bool names_pressure(const Channel& channel) {
  return names_arterial_pressure(channel) || unit_in(channel.name + " " + channel.unit, UnitKind::pressure);
}

bool names_flow(const Channel& channel) { return mentions(channel.name, {"flow", "q"}); }

/// Which of the usual places of measurement a name speaks of, if any.
std::optional<std::size_t> artery_in(const std::string& name) {
  const std::vector<std::vector<const char*>> words{{"carotid"},
                                                    {"brachial"},
                                                    {"radial", "wrist"},
                                                    {"femoral"},
                                                    {"digital", "finger"},
                                                    {"tibial", "ankle"},
                                                    {"aort", "central", "ascending", "descending"}};
  const auto is_in_name = [text = lower_case(name)](const char* word) { return text.find(word) != std::string::npos; };
  for (std::size_t k = 0; k < words.size(); ++k) {
    if (std::ranges::any_of(words[k], is_in_name)) return k;
  }
  return std::nullopt;
}

/// Whether its name says that it is another signal, or is from another artery, than the one that is expected.
bool is_something_else(const Channel& channel, const WaveOptions& options) {
  if (options.likely_column.empty()) return false;
  const std::string signal = names_ppg(channel)        ? "ppg"
                             : names_flow(channel)     ? "flow"
                             : names_pressure(channel) ? "pressure"
                                                       : options.signal;
  const auto found = artery_in(channel.name), expected = artery_in(options.likely_column);
  return signal != options.signal || (found && expected && found != expected);
}

bool is_likely(const Channel& channel, const WaveOptions& options) {
  if (options.likely_column.empty() || is_something_else(channel, options)) return false;
  return fold_name(channel.name).starts_with(fold_name(options.likely_column)) ||
         (artery_in(channel.name) && artery_in(options.likely_column));
}

/// The part of a pressure's name that stands where a unit would, and is no other word that we know of.
std::string would_be_unit(const Channel& channel) {
  if (!channel.unit.empty()) return channel.unit;
  const std::size_t bracket = channel.name.find_first_of("([/");
  const std::string folded = fold_name(channel.name.substr(bracket == std::string::npos ? 0 : bracket));
  const std::size_t last = folded.rfind('_');
  if (bracket == std::string::npos && last == std::string::npos) return "";
  std::string word = bracket == std::string::npos ? folded.substr(last + 1) : folded;
  const bool is_known =
      word.find_first_not_of("0123456789") == std::string::npos || names_arterial_pressure({word}) ||
      mentions(word, {"aorta",    "aortic", "arterial", "brachial", "carotid", "central",  "digital", "femoral",
                      "finger",   "radial", "root",     "left",     "right",   "l",        "r",       "wave",
                      "waveform", "signal", "value",    "values",   "data",    "filtered", "mean",    "average",
                      "measured", "in",     "out",      "inlet",    "outlet",  "ch"});
  const bool is_after_pressure = names_arterial_pressure({channel.name.substr(0, channel.name.size() - word.size())});
  return is_known || (bracket == std::string::npos && !is_after_pressure) ? "" : word;
}

/// In Pa.
double pressure_unit(const Channel& channel, const WaveOptions& options, const std::string& file, Warnings& warnings) {
  const std::string expected = "expected one of " + unit_list(UnitKind::pressure);
  if (!options.unit.empty()) {
    if (const auto unit = unit_in(options.unit, UnitKind::pressure)) return *unit;
    throw InputError({options.option("unit")}, expected + ", found " + quote(options.unit));
  }
  if (const auto unit = unit_in(channel.name + " " + channel.unit, UnitKind::pressure)) return *unit;
  const std::string word = would_be_unit(channel);
  if (word.empty()) return units::mmhg;
  const bool is_bare = channel.unit.empty() && channel.name.find_first_of("([/") == std::string::npos;
  const auto ends_word = [&](std::string_view ending) { return word.ends_with(ending); };
  const bool is_like_unit = std::ranges::any_of(std::array{"hg", "h2o", "pa", "bar", "atm", "m2", "in2"}, ends_word) ||
                            mentions(word, {"v", "mv", "uv", "volt", "volts", "adc", "counts", "au"});
  if (is_bare && !is_like_unit) {
    warnings.push_back(file + ": " + quote(word) + " is no unit that is known here, so the pressure is taken for mmHg");
    return units::mmhg;
  }
  throw InputError({file}, "the pressure " + quote(channel.name) + " has no known unit: found " + quote(word) + ", " +
                               expected + ". If that is no unit, say which it is with " + options.option("unit"));
}

/// In m³/s.
double flow_unit(const Channel& channel, const WaveOptions& options, const std::string& file) {
  const std::string text = options.unit.empty() ? channel.name + " " + channel.unit : options.unit;
  if (const auto unit = unit_in(text, UnitKind::flow)) return *unit;
  throw InputError({file}, "the flow " + quote(trim(text)) +
                               " has no known unit; name its column like flow_ml_s, with one of " +
                               unit_list(UnitKind::flow));
}

}  // namespace

bool mentions(std::string_view name, std::initializer_list<std::string_view> words) {
  std::istringstream parts(fold_name(name));
  for (std::string part; std::getline(parts, part, '_');) {
    part.erase(part.find_last_not_of("0123456789") + 1);
    if (std::ranges::count(words, part) > 0) return true;
  }
  return false;
}

std::size_t choose_channel(const std::vector<Channel>& channels, const WaveOptions& options, const std::string& file) {
  std::vector<std::size_t> possible, likely, named, arterial, exact;
  std::vector<std::string> names, choices;
  for (std::size_t k = 0; k < channels.size(); ++k) {
    const Channel& channel = channels[k];
    names.push_back(channel.name.empty() ? std::to_string(k + 1) : channel.name);
    if (!channel.name.empty() && fold_name(channel.name) == fold_name(options.column)) exact.push_back(k);
    if (!channel.may_be_wave) continue;
    possible.push_back(k);
    choices.push_back(channel.name.empty() ? names.back() : quote(channel.name));
    if (is_likely(channel, options)) likely.push_back(k);
    if (options.signal == "flow") {
      if (names_flow(channel)) named.push_back(k);
      continue;
    }
    const bool is_ppg = options.signal != "pressure" && names_ppg(channel), may_press = options.signal != "ppg";
    if (is_ppg || (may_press && names_pressure(channel))) named.push_back(k);
    if (is_ppg || (may_press && names_arterial_pressure(channel))) arterial.push_back(k);
  }
  const auto fail = [&](const std::string& message) { return InputError({file}, message); };
  if (!options.column.empty()) {
    if (exact.size() > 1) throw fail("two columns are named " + quote(options.column) + "; give the number of one");
    if (exact.size() == 1) return exact[0];
    const double number = parse_number(options.column).value_or(0);
    if (number >= 1 && number <= channels.size()) return static_cast<std::size_t>(number) - 1;
    throw fail("no column is named " + quote(options.column) + "; " + suggest(options.column, names));
  }
  if (possible.empty()) throw fail("there is no column of numbers beside the times; expected a pressure or a PPG");
  for (const auto* narrowed : {&possible, &likely, &named, &arterial}) {
    if (narrowed->size() != 1) continue;
    if (!is_something_else(channels[narrowed->front()], options)) return narrowed->front();
    throw fail("the column " + quote(names[narrowed->front()]) + " does not look like " + options.likely_column +
               "; if it is, name it with " + options.option("column"));
  }
  constexpr std::size_t most_shown = 12;
  const std::string more = choices.size() > most_shown ? " and others" : "";
  choices.resize(std::min(choices.size(), most_shown));
  throw fail("several columns could be the wave; choose with " + options.option("column") + " among " + join(choices) +
             more);
}

void settle_signal(MeasuredWave& wave, const Channel& channel, const WaveOptions& options, const std::string& file,
                   Warnings& warnings) {
  std::vector<double> some;
  for (std::size_t n = 0; n < wave.values.size(); n += wave.values.size() / 10'000 + 1) some.push_back(wave.values[n]);
  std::erase_if(some, [](double value) { return std::isnan(value); });
  if (some.empty()) return;
  if (options.signal == "flow") {
    const double in_ml_s = flow_unit(channel, options, file) / units::ml;
    for (double& value : wave.values) value *= in_ml_s;
    return;
  }

  if (!options.signal.empty() || !options.unit.empty()) {
    wave.is_ppg = options.signal == "ppg";
  } else if (names_ppg(channel) || names_pressure(channel)) {
    wave.is_ppg = names_ppg(channel);
  } else {
    const auto [least, most] = std::ranges::minmax(some);
    wave.is_ppg = least <= 10 || most >= 300 || most - least < 0.1 * most;
    warnings.push_back(file + ": taken for " + (wave.is_ppg ? "a PPG" : "a pressure in mmHg") +
                       " by its values; say which it is with " + options.option("signal", "pressure") + " or " +
                       options.option("signal", "ppg"));
  }
  if (wave.is_ppg || options.is_shape_only) return;
  const double in_mmhg = pressure_unit(channel, options, file, warnings) / units::mmhg;
  for (double& value : wave.values) value *= in_mmhg;
  if (const double level = in_mmhg * median(some); level < 20 || level > 300) {
    warnings.push_back(file + ": the median pressure is " + format_number(level, 4) +
                       " mmHg; if the unit is another, name the column like pressure_kpa, or give " +
                       options.option("unit"));
  }
}

}  // namespace pulsemill::measurements
