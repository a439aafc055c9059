#include "io/network/openbf.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "analysis/signals/signals.hpp"
#include "base/text/words.hpp"

namespace pulsemill::io {
namespace {

using Entries = std::vector<YamlValue::Entry>;
using Cells = std::vector<std::pair<std::string, double>>;

YamlPointer yaml_number(const ConfigNode& from, Range range) {
  return yaml_scalar(from.origin(), format_number(from.number(range)));
}

/// Gathers the keys that are ignored, so that each is named once however many vessels have it.
class IgnoredKeys {
 public:
  /// `used` are the keys that are read. `not_needed` are openBF's keys for its own numerical method and files.
  void note_others(const ConfigNode& section, const std::vector<std::string>& used,
                   const std::set<std::string>& not_needed) {
    for (const std::string& key : section.keys()) {
      if (std::find(used.begin(), used.end(), key) != used.end()) continue;
      if (not_needed.contains(key)) {
        not_needed_.insert(key);
      } else if (key == "phi") {
        note(section[key], key,
             "it is the wall viscosity of openBF 1.x, so this wall is elastic; for a viscoelastic one, set "
             "network.wall_viscosity_kg_s");
      } else if (!others_.contains(key)) {
        const std::string hint = suggest(key, used);
        note(section[key], key, "openBF 2.8 does not know it either" + (hint.ends_with('?') ? "; " + hint : ""));
      }
    }
  }

  void note(const ConfigNode& value, const std::string& key, const std::string& reason) {
    others_.emplace(key, value.origin().text() + ": the key " + quote(key) + " is ignored, here and below: " + reason);
  }

  void report(const std::string& file, Warnings& warnings) const {
    if (!not_needed_.empty()) {
      warnings.push_back(file + ": these keys steer openBF's own method and output, and are ignored: " +
                         join({not_needed_.begin(), not_needed_.end()}));
    }
    for (const auto& [key, warning] : others_) warnings.push_back(warning);
  }

 private:
  std::set<std::string> not_needed_;
  std::map<std::string, std::string> others_;
};

/// Rp and Rd override R0.
void add_shape(const ConfigNode& vessel, Cells& cells, IgnoredKeys& ignored) {
  const double radius = vessel[vessel["Rp"] ? "Rp" : "R0"].number(Range::positive());
  if (vessel["Rp"] && vessel["R0"]) ignored.note(vessel["R0"], "R0", "the vessel has Rp");
  cells.insert(cells.end(), {{"from_node", vessel["sn"].integer(Range::at_least(0))},
                             {"to_node", vessel["tn"].integer(Range::at_least(0))},
                             {"length_m", vessel["L"].number(Range::positive())},
                             {"radius_in_m", radius},
                             {"radius_out_m", vessel["Rd"].number_or(radius, Range::positive())}});
}

/// The constants here are part of openBF's format: they are what a file means when it leaves a value out.
void add_wall(const ConfigNode& vessel, Cells& cells) {
  cells.emplace_back("young_modulus_pa", vessel["E"].number(Range::positive()));
  cells.emplace_back("reference_pressure_pa", vessel["Pext"].number_or(0));
  if (vessel["h0"]) {
    cells.emplace_back("thickness_m", vessel["h0"].number(Range::positive()));
  } else {
    const auto [a, b, c, d] = openbf_thickness;
    cells.insert(cells.end(),
                 {{"thickness_a", a}, {"thickness_b_per_m", b}, {"thickness_c", c}, {"thickness_d_per_m", d}});
  }
  if (vessel["visco-elastic"].boolean_or(false)) {  // its diffusion of flow, Γ/(ρ√A), is our wall viscosity Γ
    cells.insert(cells.end(), {{"wall_viscosity_kg_s", 0.6}, {"wall_viscosity_over_radius_kg_m_s", 0.00075}});
  }
}

void add_outlet(const ConfigNode& vessel, Cells& cells, IgnoredKeys& ignored) {
  const Range not_negative = Range::at_least(0);
  const double r1 = vessel["R1"].number_or(0, not_negative), r2 = vessel["R2"].number_or(0, not_negative);
  if (r1 + r2 == 0) {
    if (vessel["Cc"].number_or(0) != 0) vessel["R1"].expected("the resistance that goes with Cc");
    if (vessel["Pout"]) ignored.note(vessel["Pout"], "Pout", "the outlet is not a Windkessel");
    cells.emplace_back("reflection_coefficient", vessel["Rt"].number_or(0, Range::between(-1, 1)));
    return;
  }
  if (vessel["Rt"]) ignored.note(vessel["Rt"], "Rt", "the outlet is a Windkessel");
  cells.emplace_back("compliance_m3_pa", vessel["Cc"].number(not_negative));
  cells.emplace_back("outflow_pressure_pa", vessel["Pout"].number_or(0));
  if (vessel["inlet_impedance_matching"].boolean_or(false)) {
    cells.emplace_back("resistance_pa_s_m3", r1 + r2);
  } else if (r2 == 0) {  // two elements: R1 lies beside the compliance
    cells.emplace_back("r2_pa_s_m3", r1);
  } else {
    cells.insert(cells.end(), {{"r1_pa_s_m3", r1}, {"r2_pa_s_m3", r2}});
  }
}

double profile_order(const ConfigNode& vessel) { return vessel["gamma_profile"].number_or(2, Range::positive()); }

std::vector<YamlPointer> translate_vessels(const std::vector<ConfigNode>& vessels, IgnoredKeys& ignored) {
  std::map<std::int64_t, int> degree;
  for (const ConfigNode& vessel : vessels) {
    ignored.note_others(vessel,
                        {"label", "sn", "tn", "L", "E", "R0", "Rp", "Rd", "h0", "Pext", "gamma_profile",
                         "visco-elastic", "R1", "R2", "Cc", "Pout", "Rt", "inlet_impedance_matching"},
                        {"M", "initial_flow", "initial_pressure", "to_save"});
    ++degree[vessel["sn"].integer()];
    ++degree[vessel["tn"].integer()];
  }
  std::vector<YamlPointer> rows;
  for (const ConfigNode& vessel : vessels) {
    Cells cells;
    add_shape(vessel, cells, ignored);
    add_wall(vessel, cells);
    if (const double order = profile_order(vessel); order != profile_order(vessels.front())) {
      cells.emplace_back("profile_order", order);  // the first vessel's is that of the blood
    }
    if (degree[vessel["tn"].integer()] == 1) {
      add_outlet(vessel, cells, ignored);
    } else {
      for (const char* key : {"R1", "R2", "Cc", "Pout", "Rt"}) {
        if (vessel[key]) ignored.note(vessel[key], key, "the vessel ends at a junction");
      }
    }
    Entries row{{"name", yaml_scalar(vessel.origin(), vessel["label"].text())}};
    for (const auto& [column, value] : cells)
      row.emplace_back(column, yaml_scalar(vessel.origin(), format_number(value)));
    rows.push_back(yaml_map(vessel.origin(), std::move(row)));
  }
  return rows;
}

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

bool is_openbf(const ConfigNode& root) {
  const ConfigNode network = root["network"];
  if (!network.is_list() || network.items().empty()) return false;
  const ConfigNode first = network.items().front();
  return root["project_name"] || root["inlet_file"] || (first.is_map() && (first["sn"] || first["tn"]));
}

YamlPointer translate_openbf(const YamlPointer& document, Warnings& warnings) {
  const ConfigNode root(document), blood = root["blood"], network = root["network"], project = root["project_name"];
  IgnoredKeys ignored;
  ignored.note_others(root, {"project_name", "inlet_file", "blood", "solver", "network", "inlets"},
                      {"write_results", "output_directory"});
  ignored.note_others(blood, {"rho", "mu"}, {});
  ignored.note_others(root["solver"], {}, {"Ccfl", "cycles", "jump", "convergence_tolerance"});

  const std::vector<ConfigNode> vessels = network.items();
  const ConfigNode inlet = root["inlet_file"];
  if (!inlet && !project) inlet.expected("the name of the inflow's file, or else a project_name");
  auto inflow =
      std::make_shared<YamlValue>(*yaml_scalar(inlet.origin(), inlet ? inlet.text() : project.text() + "_inlet.dat"));
  inflow->folder = document->folder;
  std::vector<YamlPointer> signals;
  for (const std::string& signal : analysis::signal_names(analysis::Signal::flow))
    signals.push_back(yaml_scalar(root.origin(), signal));

  Entries config{
      {"blood",
       yaml_map(blood.origin(),
                {{"density_kg_m3", yaml_number(blood["rho"], Range::positive())},
                 {"viscosity_pa_s", yaml_number(blood["mu"], Range::at_least(0))},
                 {"profile_order", yaml_scalar(blood.origin(), format_number(profile_order(vessels.front())))}})},
      {"network",
       yaml_map(network.origin(), {{"table", yaml_list(network.origin(), translate_vessels(vessels, ignored))}})},
      root["inlets"] ? YamlValue::Entry{"inlets", document->find("inlets")}
                     : YamlValue::Entry{"inflow", yaml_map(inlet.origin(), {{"table", inflow}})},
      {"output", yaml_map(root.origin(), {{"signals", yaml_list(root.origin(), signals)}})}};
  if (project) config.emplace_back("name", yaml_scalar(project.origin(), project.text()));
  ignored.report(root.origin().file, warnings);
  return yaml_map(root.origin(), std::move(config));
}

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
