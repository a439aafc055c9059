#include "io/config/analysis/sensors.hpp"

#include <algorithm>

#include "base/files/input.hpp"
#include "base/yaml/merge.hpp"

namespace pulsemill::io {
namespace {

using simulation::DrawRange;

void read_draw(const ConfigNode& node, Range range, DrawRange& draw) {
  if (!node) return;
  const std::vector<double> ends = node.numbers(range);
  if (ends.empty() || ends.size() > 2 || ends.front() > ends.back()) node.expected("a number, or [least, most]");
  draw = {ends.front(), ends.back()};
}

/// 0 turns a stage off.
void read_stage(const ConfigNode& node, Range range, DrawRange& draw) {
  if (node.is_number() && node.number() == 0) return;
  read_draw(node, range, draw);
}

void read_response(const ConfigNode& node, simulation::Sensor& sensor) {
  if (node["from"] && sensor.signal != analysis::Signal::ppg) {
    node["from"].fail("only a PPG, which has no scale, can have a preset or be made from another signal");
  }
  if (node["from"])
    sensor.source = static_cast<analysis::Signal>(node["from"].choice(analysis::signal_names(analysis::Signal::flow)));
  if (sensor.source == sensor.signal) sensor.source.reset();
  // Beyond these limits a number is most likely in ms, or the two corners are swapped.
  read_stage(node["lag_s"], Range::between(1e-4, 5), sensor.lag);
  read_stage(node["high_pass_hz"], Range::between(1e-3, 100), sensor.high_pass);
  read_stage(node["low_pass_hz"], Range::between(0.1, 1e4), sensor.low_pass);
  if (sensor.low_pass.least > 0 && sensor.low_pass.least <= sensor.high_pass.most) {
    node["low_pass_hz"].expected("a frequency above high_pass_hz");
  }
}

simulation::Sensor read_sensor(const ConfigNode& node, analysis::Signal signal, double sample_rate) {
  node.allow_keys(with_response_keys({"seed", "noise", "wander", "wander_hz", "breathing", "breathing_hz", "bits"}));
  simulation::Sensor sensor{.signal = signal,
                            .seed = static_cast<std::uint64_t>(node["seed"].integer_or(0, Range::at_least(0))),
                            .bits = static_cast<int>(node["bits"].integer_or(0, Range::between(1, 24)))};
  const Range frequencies = Range::positive_up_to(sample_rate / 2);
  read_draw(node["noise"], Range::between(0, 1), sensor.noise);
  read_draw(node["wander"], Range::between(0, 10), sensor.wander);
  read_draw(node["wander_hz"], frequencies, sensor.wander_frequency);
  read_draw(node["breathing"], Range::between(0, 1), sensor.depth);
  read_draw(node["breathing_hz"], frequencies, sensor.breathing_rate);
  read_response(node, sensor);
  return sensor;
}

/// A map of sensors or a fit's observations, with their presets written out.
YamlPointer with_presets(const YamlPointer& section, const ConfigNode& node, Warnings& warnings) {
  auto whole = std::make_shared<YamlValue>(*section);
  whole->replaces = true;
  for (auto& [name, value] : whole->entries) {
    if (!node[name].is_map() || !node[name]["preset"]) continue;
    const ConfigNode choice = node[name]["preset"];
    const YamlPointer presets = parse_yaml(built_in_files().at("parts/sensors.yaml"), {}, std::nullopt);
    auto own = std::make_shared<YamlValue>(*value);
    own->replaces = false;
    const YamlPointer preset = presets->entries[choice.choice(ConfigNode(presets).keys())].second;
    *own = *merge(from_origin(*preset, choice.origin()), own);
    if (const YamlPointer caveat = preset->find("caveat")) warnings.push_back(choice.describe(caveat->text));
    std::erase_if(own->entries, [](const auto& entry) { return entry.first == "preset" || entry.first == "caveat"; });
    value = own;
  }
  return whole;
}

}  // namespace

YamlPointer with_sensor_presets(const YamlPointer& document, Warnings& warnings) {
  const ConfigNode root(document);
  std::vector<YamlValue::Entry> sections;
  if (root["sensors"].is_map())
    sections.emplace_back("sensors", with_presets(document->find("sensors"), root["sensors"], warnings));
  if (const ConfigNode targets = root["fit"]["targets"]; targets.is_map()) {
    const YamlPointer fit = document->find("fit");
    sections.emplace_back("fit",
                          yaml_map(fit->origin, {{"targets", with_presets(fit->find("targets"), targets, warnings)}}));
  }
  return sections.empty() ? document : merge(document, yaml_map(document->origin, sections));
}

std::vector<simulation::Sensor> read_sensors(const ConfigNode& section, const analysis::Plan& plan) {
  const std::vector<std::string> names = analysis::signal_names();
  section.allow_keys(names);
  std::vector<simulation::Sensor> sensors;
  for (const std::string& name : names) {
    if (!section[name]) continue;
    const auto signal =
        std::ranges::find_if(plan.signals, [&](analysis::Signal stored) { return describe(stored).name == name; });
    if (signal == plan.signals.end()) section[name].fail("this signal is not stored; add it to output.signals");
    sensors.push_back(read_sensor(section[name], *signal, plan.sample_rate));
  }
  return sensors;
}

std::vector<std::string> with_response_keys(std::vector<std::string> keys) {
  keys.insert(keys.end(), {"preset", "from", "lag_s", "high_pass_hz", "low_pass_hz"});
  return keys;
}

analysis::FilteredSignal read_device(const ConfigNode& node, analysis::Signal signal) {
  for (const char* key : {"lag_s", "high_pass_hz", "low_pass_hz"}) {
    if (node[key].is_list()) node[key].expected("one number, that of the device which measured the wave");
  }
  simulation::Sensor sensor{.signal = signal};
  read_response(node, sensor);
  return sensor.filtered(0);
}

}  // namespace pulsemill::io
