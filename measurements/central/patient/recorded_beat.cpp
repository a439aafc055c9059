#include "measurements/central/patient/recorded_beat.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/beat/ejections.hpp"
#include "base/text/words.hpp"
#include "measurements/central/patient/limits.hpp"
#include "measurements/waves/analyse.hpp"
#include "measurements/waves/beats/smoothing.hpp"
#include "measurements/waves/beats/timing.hpp"
#include "measurements/waves/beats/wrapping.hpp"
#include "measurements/waves/channels/choice.hpp"
#include "measurements/waves/channels/names.hpp"
#include "measurements/waves/warnings.hpp"
#include "solver/numerics/interpolation.hpp"

namespace pulsemill::measurements::central {
namespace {

/// A column of the wave file, and the channel that fills it.
struct Role {
  std::string column;
  std::vector<std::string> names;  ///< with which that channel's may start
  std::optional<std::size_t> place;
  MeasuredWave wave;

  [[nodiscard]] const char* signal() const { return column.ends_with("ml_s") ? "flow" : "pressure"; }
};

/// `central` has few of `analyse`'s options, so a message asks for what the others would give.
std::string in_place_of_option(std::string_view name, std::string_view value) {
  if (name == "from" || name == "to") return option(name, value);
  if (name == "uncalibrated") return option("cuff", "SBP/DBP") + " in its place";
  return name == "rate" ? "a column of times" : "the channel's unit in the file";
}

/// The aortic flow first, and the peripheral pressure second.
std::vector<Role> cast_roles(const std::vector<Channel>& channels, const std::string& path,
                             const RecordingChoice& choice, bool wants_peripheral) {
  std::vector<Role> roles{
      {"aortic_flow_ml_s", {"aortic_flow", "flow"}},
      {"peripheral_pressure_mmhg", {"carotid_pressure", "descending_pressure", "peripheral_pressure"}},
      {"descending_flow_ml_s", {"descending_flow"}},
      {"femoral_pressure_mmhg", {"femoral_pressure"}},
      {"central_pressure_mmhg", {"central_pressure", "reference_pressure"}}};
  std::vector<Channel> unclaimed = channels;
  const auto claim = [&](Role& role, const std::vector<Channel>& among, const std::string& named) {
    const auto spelling = [&](std::string_view, std::string_view) { return option(role.signal()); };
    role.place = choose_channel(among, {.column = named, .signal = role.signal(), .spelling = spelling}, path);
    unclaimed[*role.place].may_be_wave = false;
  };
  if (!choice.flow.empty()) claim(roles[0], channels, choice.flow);
  if (!choice.pressure.empty()) claim(roles[1], channels, choice.pressure);
  for (Role& role : roles) {
    std::vector<Channel> named = unclaimed;
    for (Channel& channel : named) {
      channel.may_be_wave &= std::ranges::any_of(
          role.names, [&](const std::string& name) { return (fold_name(channel.name) + "_").starts_with(name + "_"); });
    }
    if (!role.place && std::ranges::any_of(named, &Channel::may_be_wave)) claim(role, named, "");
  }
  if (!roles[0].place) claim(roles[0], unclaimed, "");
  if (!wants_peripheral) roles[1].place.reset();
  if (wants_peripheral && !roles[1].place && std::ranges::any_of(unclaimed, &Channel::may_be_wave))
    claim(roles[1], unclaimed, "");
  std::erase_if(roles, [](const Role& role) { return !role.place; });
  return roles;
}

/// Whether the wave has all its samples in that time.
bool covers(const MeasuredWave& wave, double step, TimeSpan span) {
  const auto first = std::ranges::lower_bound(wave.times, span.start),
             end = std::ranges::upper_bound(wave.times, span.end);
  return end - first + 1.01 >= (span.end - span.start) / step;
}

/// Keeps the beats in which `analyse` would use that pressure.
void keep_sound(std::vector<TimeSpan>& beats, MeasuredWave pressure) {
  const MeasuredIndices found = analyse_measured(pressure, {});
  require_no_flaw(found.beats.front().flaw);
  std::erase_if(beats, [&](TimeSpan beat) {
    const double middle = std::midpoint(beat.start, beat.end);
    const auto next = std::ranges::upper_bound(found.beats, middle, {}, &MeasuredBeat::start);
    return next == found.beats.begin() || next[-1].start + next[-1].duration < middle;
  });
}

/// The beats of about the usual length in which no wave has a gap, and the pressures are sound.
std::vector<TimeSpan> beats_of(std::vector<Role>& roles, const std::string& file) {
  MeasuredWave& flow = roles[0].wave;
  std::vector<TimeSpan> beats{{flow.times.front(), flow.times.back()}};
  if (beats[0].end - beats[0].start > central_constants().period.high || analysis::count_ejections(flow.values) > 1) {
    beats.clear();
    try {
      const MeasuredIndices found = analyse_measured(flow, {.signal = "flow", .may_drift = false});
      const double usual = found.median_beat.samples.size() / found.median_beat.sample_rate;
      for (const MeasuredBeat& beat : found.beats) {
        if (std::abs(beat.duration / usual - 1) < 0.1) beats.push_back({beat.start, beat.start + beat.duration});
      }
    } catch (const InputError& error) {
      throw InputError({file}, std::string("in the flow, ") + error.what());
    }
  }
  for (const Role& role : roles) {
    try {
      if (beats.size() > 2 && role.wave.is_in_mmhg) keep_sound(beats, role.wave);
    } catch (const InputError& error) {
      throw InputError({file}, "in " + describe(role.wave.source) + ", " + error.what());
    }
    std::erase_if(beats, [&, step = usual_step(role.wave)](TimeSpan beat) { return !covers(role.wave, step, beat); });
  }
  if (beats.empty()) throw InputError({file}, "every beat has a gap or a flaw in one of its waves");
  return beats;
}

}  // namespace

Table read_recorded_beat(const std::filesystem::path& path, const RecordingChoice& choice, bool wants_peripheral,
                         Warnings& warnings) {
  const auto read_wave = [&](const char* signal, const ChooseChannel& choose) {
    return read_measured_wave(path,
                              {.signal = signal, .from = choice.from, .to = choice.to, .spelling = in_place_of_option},
                              warnings, choose);
  };
  std::vector<Role> roles;
  MeasuredWave flow = read_wave("flow", [&](const std::vector<Channel>& channels) {
    roles = cast_roles(channels, path, choice, wants_peripheral);
    return roles[0].place.value_or(0);
  });
  roles[0].wave = std::move(flow);
  std::vector<std::string> header{"time_s"}, read;
  for (Role& role : roles) {
    if (&role != roles.data())
      role.wave = read_wave(role.signal(), [&](const std::vector<Channel>&) { return role.place.value_or(0); });
    drop_missing(role.wave);
    if (role.wave.values.size() < 4) throw InputError({path}, describe(role.wave.source) + " has too few samples");
    if (unwrap(role.wave) > 0)
      warnings.push_back(path.string() + ": the values wrap round, and were unwrapped, in " +
                         describe(role.wave.source));
    if (role.wave.is_in_mmhg && names_other_pressure({role.wave.source.channel})) {
      warnings.push_back(path.string() + ": " + quote(role.wave.source.channel) +
                         " is not named like a systemic artery's pressure");
    }
    header.push_back(role.column);
    read.push_back(role.column.substr(0, role.column.find('_')) + " " + role.signal() + " from " +
                   describe(role.wave.source));
  }
  const std::vector<TimeSpan> beats = beats_of(roles, path);
  warnings.push_back(path.string() + ": read the " + join(read, "; the ") +
                     (beats.size() > 1 ? ". The median of " + count_text(beats.size(), "beat") + " is used" : ""));

  std::vector<double> durations;
  durations.reserve(beats.size());
  for (const auto& [start, end] : beats) durations.push_back(end - start);
  const double period = median(durations), start = beats.size() > 1 ? 0 : beats[0].start;
  const std::size_t steps = std::max(1L, std::lround(period / usual_step(roles[0].wave)));
  std::vector<Table::Row> rows(steps + 1, Table::Row{Origin{path}});
  for (std::size_t n = 0; n <= steps; ++n) rows[n].cells.push_back(format_number(start + period * n / steps, 12));
  for (const Role& role : roles) {
    const solver::Curve curve = solver::Curve::monotone(role.wave.times, role.wave.values);
    for (std::size_t n = 0; n <= steps; ++n) {
      std::vector<double> levels;
      levels.reserve(beats.size());
      for (const TimeSpan& beat : beats)
        levels.push_back(curve(std::lerp(beat.start, beat.end, static_cast<double>(n) / steps)));
      rows[n].cells.push_back(format_number(median(levels), 12));
    }
  }
  return {{path}, header, rows};
}

}  // namespace pulsemill::measurements::central
