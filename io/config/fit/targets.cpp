#include "io/config/fit/targets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <tuple>

#include "analysis/analyser.hpp"
#include "analysis/indices/site.hpp"
#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "base/units.hpp"
#include "io/config/analysis/sensors.hpp"
#include "io/config/population/fields.hpp"

namespace pulsemill::io {
namespace {

using analysis::Signal;
using simulation::fit::Level, simulation::fit::Reading, simulation::fit::Spread;

// The errors of observations that state none, unless `fit.errors` has others. They suit a network's outlets.
constexpr double usual_pressure_sd = 0.5;  // mmHg
constexpr double usual_flow_log_sd = 0.01;

constexpr Range any_animals_pressure = Range::between(0, 400);  // mmHg; assumed

const std::vector<std::string>& signal_names() {
  static const std::vector<std::string> names{"pressure", "ppg", "flow"};
  return names;
}

Signal signal_at(std::size_t position) { return std::array{Signal::pressure, Signal::ppg, Signal::flow}.at(position); }

/// An option of `analyse`, as the key that an observation has for it.
std::string as_key_of(const std::string& target, std::string_view name, std::string_view value) {
  static const std::map<std::string_view, std::string_view> keys{
      {"rate", "rate_hz"}, {"from", "from_s"}, {"to", "to_s"}, {"uncalibrated", "calibrated false"}};
  const std::string_view key = keys.contains(name) ? keys.at(name) : name;
  return fmt::format("fit.targets.{}.{}{}{}", target, key, value.empty() ? "" : " ", value);
}

std::string squeezed(std::string_view name) { return replace_all(fold_name(name), "_", ""); }

/// One of two keys: for the number itself, or for its logarithm.
std::optional<Spread> read_spread(const ConfigNode& node, const std::string& key, Range range) {
  if (!node[key] && !node["log_" + key]) return std::nullopt;
  const std::string given = one_key_of(node, {key, "log_" + key});
  return Spread{node[given].number(range), given != key};
}

void require_variable_name(const std::string& name, const ConfigNode& node) {
  if (is_variable_name(name)) return;
  node.fail(quote(name) + " cannot name a variable; expected a letter, then letters, digits and underscores");
}

}  // namespace

TargetReader::TargetReader(const ConfigNode& section, const PlanNames& names) : section_(section), names_(names) {
  analysis::Plan widest = names.plan;
  widest.has_derived_signals = true;  // an observation may yet ask for their indices
  of_sites_ = analysis::site_quantities(widest);
  of_subject_ = analysis::Analyser(names.plan).subject_quantities();
  section["errors"].allow_keys({"pressure_mmhg", "mean_flow", "wave"});
  for (const std::string& key : section["errors"].keys())
    std::ignore = section["errors"][key].number(Range::positive());
  for (const auto& entry : section["targets"].entries()) {
    const ConfigNode& node = entry.second;
    require_variable_name(entry.first, node);
    const std::optional<Target> target = located(node, [&] { return read_target(entry.first, node); });
    if (!target) node.expected("an observation, such as {index: SBP_b, sd: 3} or {wave: pressure, site: Radial}");
    declared_.push_back(*target);
  }
}

std::optional<Target> TargetReader::read_target(const std::string& name, const ConfigNode& node) const {
  if (node["index"]) return scalar_target(reading(name, node["index"].text(), node), node, std::nullopt);
  if (node["wave"]) return wave_target(name, node, node["site"].text(), signal_at(node["wave"].choice(signal_names())));

  const std::string folded = fold_name(name);
  const auto site_before = [&](const std::string& ending) {
    return site_spelt_as(folded.substr(0, folded.rfind(ending)));
  };
  const ConfigNode errors = section_["errors"];
  if (const std::size_t at = folded.rfind("_mean_flow"); at != std::string::npos) {
    const std::string units = folded.substr(std::min(folded.size(), at + std::strlen("_mean_flow_")));
    const std::optional<double> unit = unit_in(units, UnitKind::flow);
    if (!unit) throw InputError("a mean flow's name must end in its unit: " + unit_list(UnitKind::flow));
    Reading flow = reading(name, site_before("_mean_flow") + ".Qmean", node);
    flow.scale /= *unit;
    flow.quantity.units = replace_all(replace_all(units, "_", "/"), "m3", "m^3");
    return scalar_target(flow, node, Spread{errors["mean_flow"].number_or(usual_flow_log_sd), true});
  }
  if (const bool in_percent = folded.ends_with("_flow_share_percent"); in_percent || folded.ends_with("_flow_share")) {
    Reading share = reading(name, site_before("_flow_share") + ".Qmean", node);
    if (names_.plan.inlet_branches.size() > 1)
      node.fail("a share needs an inlet of one segment; give this flow in ml/s");
    share.is_share = true;
    share.scale *= in_percent ? 100 : 1;
    share.quantity = {name, in_percent ? "%" : "1", share.quantity.long_name + ", over the inflow"};
    Target target = scalar_target(share, node, Spread{errors["mean_flow"].number_or(usual_flow_log_sd), true});
    target.usual_range = Range::between(-share.scale, share.scale);
    return target;
  }
  for (const std::string index : {"SBP", "DBP", "MBP"}) {
    if (const std::string ending = "_" + lower_case(index) + "_mmhg"; folded.ends_with(ending)) {
      return scalar_target(reading(name, site_before(ending).append(".").append(index), node), node,
                           Spread{errors["pressure_mmhg"].number_or(usual_pressure_sd)});
    }
  }
  for (std::size_t k = 0; k < signal_names().size(); ++k) {
    const std::string ending = "_" + signal_names()[k];
    if (folded.ends_with(ending)) return wave_target(name, node, site_before(ending), signal_at(k));
  }
  return std::nullopt;
}

Target TargetReader::scalar_target(Reading reading, const ConfigNode& node, std::optional<Spread> usual) const {
  node.allow_keys({"index", "scale", "units", "sd", "log_sd", "range"});
  const std::optional<Spread> given = read_spread(node, "sd", Range::positive());
  if (!given && !usual) node.fail("expected its error, as `sd` in its own unit or as `log_sd`");
  const Level level = level_of(reading.term);
  const Range usual_values = level == Level::pressure && !node["range"] ? usual_range(reading) : Range{};
  return {.name = reading.quantity.name,
          .scalar = simulation::fit::ScalarTarget{std::move(reading), given.value_or(usual.value_or(Spread{})), level},
          .range = node["range"].range(),
          .usual_range = usual_values};
}

/// That of an earlier observation of the same pressure, as of a cuff, or else the span of all such; without one, any
/// animal's.
Range TargetReader::usual_range(const Reading& reading) const {
  if (reading.scale != 1) return {};
  std::optional<Range> span;
  for (const Target& other : declared_) {
    if (!other.scalar || other.scalar->level != Level::pressure || other.scalar->reading.scale != 1) continue;
    if (!std::isfinite(other.range.high)) continue;
    if (other.scalar->reading.term.column == reading.term.column) return other.range;
    span = Range::between(std::min(span.value_or(other.range).low, other.range.low),
                          std::max(span.value_or(other.range).high, other.range.high));
  }
  return span.value_or(any_animals_pressure);
}

Target TargetReader::wave_target(const std::string& name, const ConfigNode& node, const std::string& site,
                                 Signal signal) const {
  node.allow_keys(with_response_keys({"wave", "site", "error", "calibrated", "mean_sd_mmhg", "amplitude_log_sd",
                                      "volume_log_sd", "column", "unit", "rate_hz", "polarity", "from_s", "to_s"}));
  Target target{.name = name, .wave = {name, names_.sites.site(site, node["site"]), signal}};
  simulation::fit::WaveTarget& wave = target.wave;
  if (signal == Signal::ppg && !names_.plan.has_vessels()) throw InputError("a Windkessel has no PPG");
  wave.device = read_device(node, signal);
  wave.error = node["error"].number_or(section_["errors"]["wave"].number_or(wave.error), Range::positive());
  wave.mean_sd = node["mean_sd_mmhg"].number_or(wave.mean_sd, Range::positive());
  wave.amplitude_log_sd = node["amplitude_log_sd"].number_or(wave.amplitude_log_sd, Range::positive());
  wave.volume_log_sd = node["volume_log_sd"].number_or(wave.volume_log_sd, Range::positive());
  if (signal == Signal::pressure) wave.level = Level::pressure;
  if (signal == Signal::flow && wave.site == names_.plan.inlet_site) wave.level = Level::cardiac_output;

  if (signal != Signal::pressure) target.is_calibrated = signal == Signal::flow;
  if (const ConfigNode calibrated = node["calibrated"]) {
    if (signal == Signal::ppg) calibrated.fail("a PPG has no scale");
    target.is_calibrated = calibrated.boolean();
  }
  if (wave.device.response.high_pass > 0) {
    if (node["calibrated"].boolean_or(false)) node["calibrated"].fail("a high-pass filter takes away the wave's level");
    target.is_calibrated = false;
  }
  target.options = {.column = node["column"].text_or(""),
                    .signal = analysis::describe(signal).name,
                    .unit = node["unit"].text_or(""),
                    .likely_column = name,
                    .may_drift = signal != Signal::flow,
                    .spelling = std::bind_front(as_key_of, name)};
  if (const ConfigNode polarity = node["polarity"]) {
    if (signal != Signal::ppg) polarity.fail("only a PPG has a polarity");
    target.options.is_inverted = polarity.choice({"upright", "inverted"}) == 1;
  }
  if (node["rate_hz"]) target.options.rate = node["rate_hz"].number(Range::at_least(10));
  if (node["from_s"]) target.options.from = node["from_s"].number();
  if (node["to_s"]) target.options.to = node["to_s"].number(Range::at_least(target.options.from.value_or(-INFINITY)));
  return target;
}

Reading TargetReader::reading(const std::string& name, const std::string& index, const ConfigNode& node) const {
  const analysis::Plan& plan = names_.plan;
  analysis::Term term = names_.term(index, node["index"]);
  const solver::Quantity& named = quantity(term);
  const solver::Quantity described{name, node["units"].text_or(named.units),
                                   named.long_name + (term.site ? " at " + plan.sites[*term.site].name : "")};
  // SBP_b is another name of Brachial.SBP.
  for (const std::size_t built_in = analysis::built_in_quantities(plan).size();
       !term.site && term.column >= built_in;) {
    const analysis::Index& defined = plan.indices[term.column - built_in];
    if (defined.kind != analysis::Index::Kind::value) break;
    term = defined.terms[0];
  }
  return {described, term, node["scale"].number_or(1)};
}

/// "aortic_root" for AorticRoot.
std::string TargetReader::site_spelt_as(std::string_view words) const {
  std::vector<std::string> found, known;
  for (const std::string& site : names_.sites.names()) {
    if (squeezed(site) == squeezed(words)) found.push_back(site);
    known.push_back(fold_name(site));
  }
  if (found.empty()) throw InputError("there is no site " + quote(words) + "; " + suggest(words, known));
  if (found.size() > 1) throw InputError("it could mean " + join(found, " or ") + "; define it under fit.targets");
  return found[0];
}

const solver::Quantity& TargetReader::quantity(const analysis::Term& term) const {
  return (term.site ? of_sites_ : of_subject_)[term.column];
}

Level TargetReader::level_of(const analysis::Term& term) const {
  const std::string& name = quantity(term).name;
  if (term.site && (name == "SBP" || name == "DBP" || name == "MBP")) return Level::pressure;
  const bool is_inflow = term.site == names_.plan.inlet_site && (name == "Qmean" || name == "Qtotal");
  return is_inflow || (!term.site && (name == "SV" || name == "CO")) ? Level::cardiac_output : Level::none;
}

bool TargetReader::are_extremes(const Target& high, const Target& low) const {
  if (!high.scalar || !low.scalar) return false;
  const Reading &a = high.scalar->reading, &b = low.scalar->reading;
  return a.term.site && a.term.site == b.term.site && a.scale == b.scale && quantity(a.term).name == "SBP" &&
         quantity(b.term).name == "DBP";
}

std::vector<simulation::fit::Prediction> TargetReader::predictions() const {
  std::vector<simulation::fit::Prediction> found;
  for (const auto& [name, node] : section_["predictions"].entries()) {
    require_variable_name(name, node);
    node.allow_keys({"index", "scale", "units", "floor", "log_floor"});
    if (!node["index"] && (node["scale"] || node["units"])) node.fail("a stored index keeps its scale and its units");
    const Reading read = reading(name, node["index"].text_or(name), node);
    found.push_back({.reading = read,
                     .floor = read_spread(node, "floor", Range::at_least(0)).value_or(Spread{}),
                     .is_stored = !node["index"],
                     .level = level_of(read.term)});
  }
  return found;
}

}  // namespace pulsemill::io
