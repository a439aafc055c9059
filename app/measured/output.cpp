#include "app/measured/output.hpp"

#include <spdlog/fmt/fmt.h>

#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "app/progress.hpp"
#include "io/text/number.hpp"
#include "io/text/words.hpp"

namespace pulsemill::app {
namespace {

using analysis::Flaw, analysis::MeasuredBeat, analysis::MeasuredIndices;

/// "3 with a gap, 1 cut flat at 110 mmHg".
std::string count_flaws(const std::vector<MeasuredBeat>& beats, const MeasuredIndices& result, bool is_ppg) {
  std::map<Flaw, std::size_t> counts;
  for (const MeasuredBeat& beat : beats) ++counts[beat.flaw];
  const std::string flat = "cut flat at " + io::format_number(result.repairs.clip_level, 5) + (is_ppg ? "" : " mmHg");
  const std::map<Flaw, std::string> words{{Flaw::gap, "with a gap"},
                                          {Flaw::clipped_peak, "clipped, that is " + flat},
                                          {Flaw::clipped_trough, "clipped at the trough"},
                                          {Flaw::clipped, "clipped at the trough and " + flat},
                                          {Flaw::shape, "shaped unlike the beats nearby"}};
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [flaw, count] : counts) parts.push_back(count_text(count) + " " + words.at(flaw));
  return io::join(parts, "; ");
}

}  // namespace

const char* flaw_name(Flaw flaw) { return flaw == Flaw::gap ? "gap" : flaw == Flaw::shape ? "shape" : "clipped"; }

std::vector<std::string> measured_warnings(const MeasuredIndices& result, bool is_ppg, bool polarity_given) {
  constexpr double little = 0.5;
  const analysis::Repairs& repairs = result.repairs;
  std::vector<std::string> warnings;
  if (repairs.times_evened) {
    warnings.emplace_back("the times come in bunches, as if stamped on arrival, so the samples were spaced evenly");
  }
  if (repairs.missing_samples > 0)
    warnings.push_back("missing from the wave: " + count_text(repairs.missing_samples, "sample"));
  if (repairs.gaps > 0) warnings.push_back("the wave has " + count_text(repairs.gaps, "gap"));
  if (repairs.turned_over && !polarity_given) {
    warnings.emplace_back(
        "the PPG looks upside down, as it falls faster than it rises, so it was turned over; to settle that by hand, "
        "give --polarity upright or --polarity inverted");
  }
  if (!result.left_out.empty()) {
    warnings.push_back(fmt::format("left out {} of {}: {}", count_text(result.left_out.size()),
                                   count_text(result.left_out.size() + result.beats.size(), "beat"),
                                   count_flaws(result.left_out, result, is_ppg)));
  }
  if (result.beats.front().flaw != Flaw::none) {
    warnings.push_back("every beat has a flaw (" + count_flaws(result.beats, result, is_ppg) +
                       "), so the indices that it would spoil are not given");
  } else if (const std::size_t missing = result.beats.size() - result.beats_with_points; missing > 0) {
    warnings.push_back("the points were not found in " + count_text(missing) + " of " +
                       count_text(result.beats.size(), "beat"));
  }
  if (result.share_used < little && result.beats.size() + result.left_out.size() > 2) {
    warnings.emplace_back("less than half of the recording could be used; look at it with --plot");
  }
  return warnings;
}

std::string measured_summary(const MeasuredIndices& result, bool is_ppg) {
  return fmt::format(
      "{}, {}{} ({:.0f} % of the recording), {}{}", is_ppg ? "PPG" : "Pressure",
      result.beats.size() > 1 ? "median of " : "", count_text(result.beats.size(), "beat"), 100 * result.share_used,
      result.repairs.turned_over ? "turned over, " : "",
      result.low_pass > 0 ? "low-pass filtered at " + io::format_number(result.low_pass) + " Hz" : "not filtered");
}

void print_measured_table(std::ostream& out, const MeasuredIndices& result, bool is_ppg) {
  out << measured_summary(result, is_ppg) << "\n\n";
  for (std::size_t k = 0; k < result.quantities.size(); ++k) {
    const auto& [name, units, long_name] = result.quantities[k];
    const double value = result.medians[k];
    out << fmt::format("{:<20}{:>11}  {:<8} {}{}\n", name, std::isnan(value) ? "NaN" : io::format_number(value, 5),
                       units == "1" ? "" : units, long_name,
                       result.beats.size() > 1 ? " (" + count_text(result.counts[k], "beat") + ")" : "");
  }
}

void print_measured_json(std::ostream& out, const MeasuredIndices& result, bool is_ppg) {
  using Json = nlohmann::ordered_json;
  const auto by_name = [&](Json object, const auto& values) {
    for (std::size_t k = 0; k < values.size(); ++k) object[result.quantities[k].name] = values[k];  // NaN is null
    return object;
  };
  Json units = Json::object(), left_out = Json::array();
  for (const solver::Quantity& quantity : result.quantities) units[quantity.name] = quantity.units;
  units["onset"] = "s";
  for (const MeasuredBeat& beat : result.left_out) {
    left_out.push_back({{"onset", beat.start}, {"duration", beat.duration}, {"reason", flaw_name(beat.flaw)}});
  }
  const Json head = {{"signal", is_ppg ? "ppg" : "pressure"},
                     {"low_pass_hz", result.low_pass},
                     {"turned_over", result.repairs.turned_over},
                     {"share_used", result.share_used},
                     {"indices", by_name(Json::object(), result.medians)},
                     {"beats_per_index", by_name(Json::object(), result.counts)},
                     {"units", units},
                     {"left_out", left_out}};
  // The beats of a night would fill the memory as one document, so they are written one by one.
  const std::string text = head.dump(2);
  out << text.substr(0, text.rfind('\n')) << ",\n  \"beats\": [";
  for (const MeasuredBeat& beat : result.beats) {
    out << (&beat == result.beats.data() ? "" : ",")
        << io::replace_all("\n" + by_name({{"onset", beat.start}}, beat.values).dump(2), "\n", "\n    ");
  }
  out << "\n  ]\n}\n";
}

}  // namespace pulsemill::app
