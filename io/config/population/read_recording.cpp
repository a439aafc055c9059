#include "io/config/population/read_recording.hpp"

#include <algorithm>
#include <array>

#include "base/text/words.hpp"
#include "io/config/population/fields.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io {
namespace {

constexpr double max_beats = 100'000;
constexpr double max_duration = 86'400;  // s
constexpr double max_period = 60;        // s; far above a pause, and below any period in ms

std::vector<population::ListedBeat> read_beats(const ConfigNode& node) {
  if (!node) return {};
  if (node.is_number()) return std::vector<population::ListedBeat>(node.integer(Range::between(1, max_beats)));

  const Table table = node.table();
  const std::vector<std::string> columns{"period_s", "period_ms", "period_factor", "stroke_volume_factor",
                                         "ejection_time_factor"};

  bool any_known = false;
  for (std::size_t column = 0; table.has_header() && column < table.columns(); ++column) {
    const std::string& name = table.header()[column];
    if (std::ranges::count(columns, fold_name(name)) > 0) {
      any_known = true;
    } else if (!table.holds_remarks(column)) {
      table.fail("unknown column " + quote(name) + "; " + suggest(fold_name(name), columns));
    }
  }
  if (!any_known) table.fail("expected a header, with some of the columns " + join(columns));
  if (table.rows() > max_beats) table.fail("expected " + format_number(max_beats) + " beats at most");

  std::vector<population::ListedBeat> beats;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto cell = [&](const char* name, Range range) -> std::optional<double> {
      const auto column = table.find(name);
      if (!column) return std::nullopt;
      // NA is how a stored config writes a blank row; a NaN is more likely a fault in what made the table.
      if (const std::string text = table.text(row, *column); text.empty() || text == "NA") return std::nullopt;
      return table.number(row, *column, range);
    };
    const auto seconds = cell("period_s", Range::positive_up_to(max_period));
    const auto milliseconds = cell("period_ms", Range::between(10, max_period / units::ms));
    if (seconds && milliseconds) table.fail(row, "expected period_s or period_ms, not both");
    beats.push_back({.period = milliseconds ? *milliseconds * units::ms : seconds,
                     .period_factor = cell("period_factor", Range::between(0.01, 100)).value_or(1),
                     .stroke_volume_factor = cell("stroke_volume_factor", Range::at_least(0)).value_or(1),
                     .ejection_time_factor = cell("ejection_time_factor", Range::positive()).value_or(1)});
  }
  return beats;
}

population::Ectopy read_ectopy(const ConfigNode& node) {
  node.allow_keys({"chance", "coupling", "volume"});
  const auto read_range = [](const ConfigNode& given, Range allowed, std::array<double, 2>& range) {
    if (!given) return;
    const std::vector<double> ends = given.numbers(allowed);
    if (ends.empty() || ends.size() > 2 || ends.front() > ends.back()) given.expected("a number, or [least, most]");
    range = {ends.front(), ends.back()};
  };
  population::Ectopy ectopy{.chance = node ? node["chance"].number(Range::between(0, 1)) : 0};
  read_range(node["coupling"], Range::between(0.2, 1), ectopy.coupling);
  read_range(node["volume"], Range::between(0.01, 1), ectopy.volume);
  return ectopy;
}

population::Rhythm read_rhythm(const ConfigNode& node) {
  node.allow_keys({"bands", "irregularity", "filling_exponent", "seed", "ectopic"});
  population::Rhythm rhythm{.irregularity = node["irregularity"].number_or(0, Range::between(0, 0.5)),
                            .filling_exponent = node["filling_exponent"].number_or(0, Range::between(0, 2)),
                            .seed = static_cast<std::uint64_t>(node["seed"].integer_or(0, Range::at_least(0))),
                            .ectopy = read_ectopy(node["ectopic"])};
  for (const auto& [name, band] : node["bands"].entries()) {
    band.allow_keys({"frequency_hz", "width_hz", "sd_ms"});
    rhythm.bands.push_back({.frequency = band["frequency_hz"].number(Range::positive()),
                            .width = band["width_hz"].number(Range::positive()),
                            .sd = band["sd_ms"].number(Range::between(0, 1000)) * units::ms});
  }
  return rhythm;
}

}  // namespace

population::RecordingPlan read_recording(const ConfigNode& section) {
  section.allow_keys({"start", "beats", "duration_s", "rhythm", "changes", "start_phase"});
  population::RecordingPlan plan{.beats = read_beats(section["beats"])};
  if (const ConfigNode start = section["start"]) {
    using enum solver::Start;
    plan.start = std::array{periodic, rest, zero_pressure}[start.choice({"periodic", "rest", "zero_pressure"})];
  }
  if (const ConfigNode duration = section["duration_s"])
    plan.duration = duration.number(Range::between(0.01, max_duration));
  if (plan.beats.empty() && !plan.duration) section.fail("expected beats, duration_s or both");
  if (section["rhythm"]) plan.rhythm = read_rhythm(section["rhythm"]);
  for (const char* key : {"changes", "start_phase"}) {
    if (section[key] && !plan.duration) section[key].fail("this needs recording.duration_s");
  }
  if (const ConfigNode phase = section["start_phase"]) {
    if (plan.start != solver::Start::periodic) phase.fail("this needs a periodic start");
    if (!phase.is_number() && lower_case(phase.text()) != "random")
      phase.expected("random, or a share of a beat from 0 to 1");
    plan.start_phase = phase.is_number() ? std::optional(phase.number(Range::between(0, 1))) : std::nullopt;
  }
  return plan;
}

}  // namespace pulsemill::io
