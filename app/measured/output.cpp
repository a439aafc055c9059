#include "app/measured/output.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "base/text/number.hpp"
#include "base/text/words.hpp"

namespace pulsemill::app {

using measurements::MeasuredBeat, measurements::MeasuredIndices, measurements::flaw_name;

std::string measured_summary(const MeasuredIndices& result, bool is_ppg) {
  return fmt::format(
      "{}, {}{} ({:.0f} % of the recording), {}{}", is_ppg ? "PPG" : "Pressure",
      result.beats.size() > 1 ? "median of " : "", count_text(result.beats.size(), "beat"), 100 * result.share_used,
      result.repairs.turned_over ? "turned over, " : "",
      result.low_pass > 0 ? "low-pass filtered at " + format_number(result.low_pass) + " Hz" : "not filtered");
}

void print_measured_table(std::ostream& out, const MeasuredIndices& result, bool is_ppg) {
  out << measured_summary(result, is_ppg) << "\n\n";
  for (std::size_t k = 0; k < result.quantities.size(); ++k) {
    const auto& [name, units, long_name] = result.quantities[k];
    const double value = result.medians[k];
    out << fmt::format("{:<20}{:>11}  {:<8} {}{}\n", name, std::isnan(value) ? "NaN" : format_number(value, 5),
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
        << replace_all("\n" + by_name({{"onset", beat.start}}, beat.values).dump(2), "\n", "\n    ");
  }
  out << "\n  ]\n}\n";
}

}  // namespace pulsemill::app
