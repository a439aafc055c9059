#include "io/network/openbf_1.hpp"

#include <algorithm>
#include <cmath>

#include "base/text/words.hpp"
#include "io/network/openbf.hpp"

namespace pulsemill::io {
namespace {

/// A copy of a map, with underscores for the spaces in its keys.
class Rewritten {
 public:
  explicit Rewritten(const YamlValue& map) : map_(std::make_shared<YamlValue>(map)) {
    for (auto& [key, value] : map_->entries) key = replace_all(key, " ", "_");
  }

  [[nodiscard]] YamlPointer find(std::string_view key) const { return map_->find(key); }
  [[nodiscard]] YamlPointer map() const { return map_; }

  void remove(std::initializer_list<std::string_view> keys) {
    std::erase_if(map_->entries, [&](const YamlValue::Entry& entry) { return std::ranges::count(keys, entry.first); });
  }

  void set(const std::string& key, YamlPointer value) {
    remove({key});
    map_->entries.emplace_back(key, std::move(value));
  }

  void set(const std::string& key, const char* text) { set(key, yaml_scalar(map_->origin, text)); }

 private:
  std::shared_ptr<YamlValue> map_;
};

/// In version 1, R0 overrides Rp and Rd; and a taper has one thickness, that of its mean radius.
void upgrade_shape(const ConfigNode& vessel, Rewritten& upgraded, Warnings& warnings) {
  if (vessel["R0"]) {
    if (vessel["Rp"] || vessel["Rd"]) warnings.push_back(vessel.describe("Rp and Rd are ignored: the vessel has R0"));
    return upgraded.remove({"Rp", "Rd"});
  }
  if (vessel["h0"] || !vessel["Rp"] || !vessel["Rd"]) return;
  const double first = vessel["Rp"].number(Range::positive()), last = vessel["Rd"].number(Range::positive());
  if (first == last) return;
  const auto [a, b, c, d] = openbf_thickness;
  const double radius = (first + last) / 2;
  upgraded.set("h0", format_number(radius * (a * std::exp(b * radius) + c * std::exp(d * radius)), 12).c_str());
}

void upgrade_outlet(const ConfigNode& vessel, Rewritten& upgraded) {
  enum Outlet : std::uint8_t { wk3, wk2, reflection };
  if (!vessel["outlet"]) return;
  const std::size_t outlet = vessel["outlet"].choice({"wk3", "wk2", "reflection"});
  upgraded.remove({"outlet"});
  if (outlet == reflection) return upgraded.remove({"R1", "R2", "Cc"});
  if (!vessel["R1"]) vessel["R1"].expected("the resistance of this Windkessel");
  if (outlet == wk3 && vessel["R2"]) return;
  upgraded.remove({"R2"});
  upgraded.set("inlet_impedance_matching", "true");  // R1 is then the total, of which ρc/A comes first
}

}  // namespace

bool is_openbf_1(const ConfigNode& root) {
  const auto has_inlet = [](const ConfigNode& vessel) { return vessel.is_map() && vessel["inlet file"]; };
  return !root["project_name"] && !root["inlet_file"] &&
         (root["project name"] || std::ranges::any_of(root["network"].items(), has_inlet));
}

YamlPointer upgrade_openbf_1(const YamlPointer& document, Warnings& warnings) {
  const ConfigNode root(document);
  Rewritten model(*document);
  model.remove({"results_folder"});
  if (root["solver"]) model.set("solver", Rewritten(*model.find("solver")).map());

  auto network = std::make_shared<YamlValue>(*model.find("network"));
  const std::vector<ConfigNode> vessels = root["network"].items();
  std::size_t without_profile = 0;
  Rewritten inlets(*yaml_map(network->origin));  // unless there is just one flow
  for (std::size_t n = 0; n < vessels.size(); ++n) {
    const ConfigNode &vessel = vessels[n], file = vessel["inlet file"];
    Rewritten upgraded(*network->items[n]);
    if (file) {
      const bool is_pressure = vessel["inlet"] && vessel["inlet"].choice({"q", "p"}) == 1;
      Rewritten inlet(*yaml_map(file.origin()));
      if (!vessel["sn"]) vessel["sn"].expected("the node at which this vessel starts");
      inlet.set("node", upgraded.find("sn"));
      inlet.set("table", upgraded.find("inlet_file"));
      inlet.set("signal", is_pressure ? "pressure" : "flow");
      inlets.set(vessel["label"].text(), inlet.map());
      if (is_pressure || inlets.map()->entries.size() > 1) model.set("inlets", inlets.map());
      model.set("inlet_file", upgraded.find("inlet_file"));
    }
    upgraded.remove({"inlet", "inlet_file", "inlet_number"});
    without_profile += upgraded.find("gamma_profile") ? 0 : 1;
    upgrade_shape(vessel, upgraded, warnings);
    upgrade_outlet(vessel, upgraded);
    network->items[n] = upgraded.map();
  }
  if (!model.find("inlet_file")) root["network"].fail("no vessel has an `inlet file`; give one the inflow");
  if (without_profile > 0) {
    warnings.push_back(root["network"].describe(
        "the vessels with no `gamma profile` (" + std::to_string(without_profile) +
        ") take 2, as in openBF 2.8; version 1 took 9, which has more friction, so write that in if you rely on it"));
  }
  model.set("network", network);
  return model.map();
}

}  // namespace pulsemill::io
