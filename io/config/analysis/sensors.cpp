#include "io/config/analysis/sensors.hpp"

#include <algorithm>

#include "analysis/site_waves.hpp"

namespace pulsemill::io {
namespace {

void read_spread(const ConfigNode& node, Range range, simulation::Spread& spread) {
  if (!node) return;
  const std::vector<double> ends = node.numbers(range);
  if (ends.empty() || ends.size() > 2 || ends.front() > ends.back()) node.expected("a number, or [least, most]");
  spread = {ends.front(), ends.back()};
}

simulation::Sensor read_sensor(const ConfigNode& node, analysis::Signal signal, double sample_rate) {
  node.allow_keys({"seed", "noise", "wander", "wander_hz", "breathing", "breathing_hz", "bits"});
  simulation::Sensor sensor{.signal = signal,
                            .seed = static_cast<std::uint64_t>(node["seed"].integer_or(0, Range::at_least(0))),
                            .bits = static_cast<int>(node["bits"].integer_or(0, Range::between(1, 24)))};
  const Range frequencies = Range::positive_up_to(sample_rate / 2);
  read_spread(node["noise"], Range::between(0, 1), sensor.noise);
  read_spread(node["wander"], Range::between(0, 10), sensor.wander);
  read_spread(node["wander_hz"], frequencies, sensor.wander_frequency);
  read_spread(node["breathing"], Range::between(0, 1), sensor.depth);
  read_spread(node["breathing_hz"], frequencies, sensor.breathing_rate);
  return sensor;
}

}  // namespace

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

}  // namespace pulsemill::io
