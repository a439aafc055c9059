#include "io/config/population/read_modifiers.hpp"

#include <algorithm>
#include <set>

#include "base/text/words.hpp"
#include "io/config/population/fields.hpp"
#include "io/config/population/read_changes.hpp"
#include "io/config/population/read_ventricle.hpp"
#include "io/network/positions.hpp"
#include "population/anatomy/anatomy.hpp"

namespace pulsemill::io {
namespace {

using population::Target, population::Setting;

class ModifierReader {
 public:
  ModifierReader(const population::Anatomy& anatomy, const std::vector<std::string>& axes, bool has_ventricle)
      : anatomy_(anatomy), axes_(axes), has_ventricle_(has_ventricle) {}

  ModifiersSection read(const ConfigNode& section, const ConfigNode& changes) {
    result_.changes = read_changes(
        changes, axes_, [&](const ConfigNode& node, const Formula& formula) { return noted(node, formula); });
    for (const population::Change& change : result_.changes) variables_.push_back(change.name);
    if (section.is_list()) section.expected("a map from a name of your choice to each modifier");
    population::Modifiers& modifiers = result_.modifiers;
    const std::vector<std::string> kinds{"scale_segments", "scale_beds",  "scale_inflow",  "stenosis",
                                         "aneurysm",       "scale_heart", "regulate_beds", "posture"};
    for (const auto& [name, node] : section.entries()) {
      const std::string& kind = kinds[node["kind"].choice(kinds)];
      if (kind == "scale_segments") modifiers.segments.push_back(segment_scaling(node));
      if (kind == "scale_beds") modifiers.beds.push_back(bed_scaling(node));
      if (kind == "scale_inflow") modifiers.inflow.push_back(inflow_scaling(node));
      if (kind == "stenosis") modifiers.stenoses.push_back(stenosis(node));
      if (kind == "aneurysm") modifiers.aneurysms.push_back(aneurysm(node));
      if (kind == "scale_heart") modifiers.heart.push_back(heart_scaling(node));
      if (kind == "regulate_beds") modifiers.regulation.push_back(bed_regulation(node));
      if (kind == "posture") modifiers.postures.push_back(posture(node));
    }
    if (has_ventricle_)
      modifiers.heart.push_back(
          heart_terms([&](const std::string& name, double fallback) { return axis_or(name, fallback); }));
    for (const population::Change& change : result_.changes) {
      if (read_changes_.contains(change.name)) continue;
      changes[change.name].fail(
          "no modifier reads it; use it in a formula of scale_inflow or scale_beds, or remove it");
    }
    return result_;
  }

 private:
  /// `term_of(name, its neutral value)` gives each.
  static population::HeartScaling heart_terms(const auto& term_of) {
    return {.contractility = term_of("contractility_factor", 1),
            .stiffness = term_of("ventricle_stiffness_factor", 1),
            .filling_pressure = term_of("filling_pressure_factor", 1),
            .duration = term_of("contraction_time_factor", 1),
            .valve_area = term_of("valve_area_cm2", 0),
            .valve_factor = term_of("valve_area_factor", 1),
            .leak_area = term_of("leak_area_cm2", 0),
            .ejection_fraction = term_of("ejection_fraction_percent", 0),
            .refit = term_of("refit", 0)};
  }

  population::HeartScaling heart_scaling(const ConfigNode& node) {
    if (!has_ventricle_) node.fail("this needs a ventricle; set heart.model to elastance, or use scale_inflow");
    std::vector<std::string> keys{"kind", "refit"};
    for (const solver::Quantity& axis : ventricle_axes()) keys.push_back(axis.name);
    node.allow_keys(keys);
    return heart_terms([&](const std::string& name, double fallback) { return term_or(node[name], fallback); });
  }

  /// The ventricle's design factors act as one more modifier.
  Setting axis_or(const std::string& name, double fallback) {
    const bool is_given = std::ranges::count(axes_, name) > 0 && name != "refit";
    const ConfigNode node =
        ConfigNode::parse(name + ": " + (is_given ? name : format_number(fallback)), "the design")[name];
    return term(node);
  }

  population::BedRegulation bed_regulation(const ConfigNode& node) {
    node.allow_keys({"kind", "beds", "except", "gain", "min_resistance_factor", "max_resistance_factor"});
    if (!result_.changes.empty())
      node.fail("regulated beds find a steady state, and cannot follow recording.changes; remove one of the two");
    const solver::Regulation usual;
    return {.target = target(node, "beds", [&](const ConfigNode& word) { return read_outlets(word, anatomy_); }),
            .gain = term_or(node["gain"], usual.gain),
            .least_factor = term_or(node["min_resistance_factor"], usual.least_factor),
            .most_factor = term_or(node["max_resistance_factor"], usual.most_factor)};
  }

  population::SegmentScaling segment_scaling(const ConfigNode& node) {
    node.allow_keys({"kind", "segments", "except", "stiffness_factor", "wave_speed_factor", "radius_factor",
                     "length_factor", "wall_viscosity_factor", "reference_pressure_factor", "keep_wave_speed",
                     "collapse_pressure_mmhg", "wall_exponent"});
    if (node["collapse_pressure_mmhg"] && node["wall_exponent"]) {
      node.fail("collapse_pressure_mmhg and wall_exponent both set the wall's law; expected one of them");
    }
    const auto given = [&](const ConfigNode& value) { return value ? std::optional(term(value)) : std::nullopt; };
    return {.target = target(node, "segments", [&](const ConfigNode& word) { return read_arteries(word, anatomy_); }),
            .stiffness = term_or(node["stiffness_factor"], 1),
            .wave_speed = term_or(node["wave_speed_factor"], 1),
            .radius = term_or(node["radius_factor"], 1),
            .length = term_or(node["length_factor"], 1),
            .wall_viscosity = term_or(node["wall_viscosity_factor"], 1),
            .reference_pressure = term_or(node["reference_pressure_factor"], 1),
            .keep_wave_speed = node["keep_wave_speed"].boolean_or(false),
            .collapse_pressure = given(node["collapse_pressure_mmhg"]),
            .wall_exponent = given(node["wall_exponent"])};
  }

  population::BedScaling bed_scaling(const ConfigNode& node) {
    node.allow_keys(
        {"kind", "beds", "except", "resistance_factor", "compliance_factor", "total_conductance_factor", "r1_factor"});
    if (node["resistance_factor"] && node["total_conductance_factor"]) {
      node.fail("resistance_factor and total_conductance_factor both set the resistance; expected one of them");
    }
    return {.target = target(node, "beds", [&](const ConfigNode& word) { return read_outlets(word, anatomy_); }),
            .resistance = term_or(node["resistance_factor"], 1),
            .compliance = term_or(node["compliance_factor"], 1),
            .total_conductance = term_or(node["total_conductance_factor"], 1),
            .r1 = term_or(node["r1_factor"], 1)};
  }

  population::InflowScaling inflow_scaling(const ConfigNode& node) {
    node.allow_keys({"kind", "heart_rate_factor", "stroke_volume_factor", "ejection_time_factor",
                     "peak_flow_time_factor", "reverse_volume_factor", "earliest_peak_flow_ms",
                     "pre_ejection_period_factor"});
    if (has_ventricle_ && node["pre_ejection_period_factor"]) {
      node["pre_ejection_period_factor"].fail("a ventricle finds its own pre-ejection period; remove this with null");
    }
    return {.heart_rate = term_or(node["heart_rate_factor"], 1),
            .stroke_volume = term_or(node["stroke_volume_factor"], 1),
            .ejection_time = term_or(node["ejection_time_factor"], 1),
            .peak_flow_time = term_or(node["peak_flow_time_factor"], 1),
            .reverse_volume = term_or(node["reverse_volume_factor"], 1),
            .earliest_peak = term_or(node["earliest_peak_flow_ms"], 0),
            .pre_ejection = term_or(node["pre_ejection_period_factor"], 1)};
  }

  population::PostureModifier posture(const ConfigNode& node) {
    node.allow_keys({"kind", "tilt_deg", "arm_elevation_deg", "arms"});
    require_positions_for(node, anatomy_);
    const ConfigNode elevation = node["arm_elevation_deg"];
    const std::size_t arms = node["arms"] ? node["arms"].choice({"right", "left", "both"}) : 2;
    population::PostureModifier result{term_or(node["tilt_deg"], 0), term_or(elevation, 0), {arms != 1, arms != 0}};
    for (const std::size_t side : {0, 1}) {
      const std::string group = population::arm_groups.at(side);
      const auto is_in_arm = [&](const population::Artery& artery) {
        return std::ranges::count(artery.groups, group) > 0;
      };
      if (elevation && result.arms[side] &&
          !(anatomy_.shoulders[side] && std::ranges::any_of(anatomy_.arteries, is_in_arm))) {
        elevation.fail("this needs the group " + group + " in the network's table, and the row " +
                       replace_all(group, "arm", "shoulder") + " in network.positions");
      }
    }
    return result;
  }

  population::StenosisModifier stenosis(const ConfigNode& node) {
    node.allow_keys(
        {"kind", "segment", "segments", "position", "length_mm", "area_severity_percent", "diameter_severity_percent"});
    if (!node["length_mm"] && !node["segments"]) node["length_mm"].expected("the length of the stenosis");
    const std::string key = one_key_of(node, {"area_severity_percent", "diameter_severity_percent"});
    return {lesion(node), term(node[key]), key == "diameter_severity_percent"};
  }

  population::AneurysmModifier aneurysm(const ConfigNode& node) {
    node.allow_keys(
        {"kind", "segment", "segments", "position", "length_mm", "diameter_mm", "diameter_factor", "stiffness_factor"});
    const std::string key = one_key_of(node, {"diameter_mm", "diameter_factor"});
    return {lesion(node), term(node[key]), key == "diameter_factor", term_or(node["stiffness_factor"], 1)};
  }

  population::Lesion lesion(const ConfigNode& node) {
    result_.nodes[node.path()] = node;
    population::Lesion result{.key = node.path(), .position = term_or(node["position"], 0.5)};
    if (const ConfigNode list = node["segments"]) {
      if (node["segment"]) node.fail("expected one of segment and segments");
      for (const ConfigNode& word : list.items()) result.target.fixed.push_back(read_artery(word, anatomy_));
      if (result.target.fixed.empty()) list.expected("the segments that the lesion passes, in their order");
    } else if (is_axis(node["segment"])) {
      result.target.numbers.push_back(term(node["segment"]));
    } else {
      result.target.fixed.push_back(read_artery(node["segment"], anatomy_));
    }
    if (node["length_mm"]) result.length = term(node["length_mm"]);
    return result;
  }

  template <typename Select>
  Target target(const ConfigNode& node, const char* key, Select select) {
    if (node[key].items().empty()) node[key].expected("a number, a name, a group, all, or a list of these");
    Target result;
    std::set<std::size_t> chosen;
    for (const ConfigNode& word : node[key].items()) {
      if (is_axis(word)) {
        result.numbers.push_back(term(word));
      } else {
        std::ranges::copy(select(word), std::inserter(chosen, chosen.end()));
      }
    }
    for (const ConfigNode& word : node["except"].items()) {
      for (const std::size_t index : select(word)) chosen.erase(index);
    }
    if (chosen.empty() && result.numbers.empty()) node["except"].fail("it leaves nothing to scale");
    result.fixed.assign(chosen.begin(), chosen.end());
    return result;
  }

  [[nodiscard]] bool is_axis(const ConfigNode& word) const {
    return word.is_scalar() && std::ranges::count(axes_, word.text()) > 0;
  }

  Setting term(const ConfigNode& node) {
    const Formula formula = read_formula(node, variables_);
    for (std::size_t change = axes_.size(); change < variables_.size(); ++change) {
      if (formula.reads(change)) follow_time(node, variables_[change]);
    }
    return noted(node, formula);
  }

  /// The arteries themselves stay as they are, and so does all of a ventricle but its contractions.
  void follow_time(const ConfigNode& node, const std::string& change) {
    const std::vector<std::string> of_beds{"resistance_factor", "total_conductance_factor", "r1_factor"};
    std::vector<std::string> keys{"heart_rate_factor", "ejection_time_factor"};
    if (has_ventricle_) {
      keys.insert(keys.end(), {"contractility_factor", "contraction_time_factor"});
    } else {
      keys.insert(keys.end(), {"stroke_volume_factor", "peak_flow_time_factor", "reverse_volume_factor",
                               "pre_ejection_period_factor"});
    }
    keys.insert(keys.end(), of_beds.begin(), of_beds.end());
    const std::string key = node.path().substr(node.path().rfind('.') + 1);
    if (std::ranges::count(keys, key) == 0) {
      node.fail(quote(change) + " changes in time, and " + (has_ventricle_ ? "with a ventricle " : "") +
                "only these may: " + join(keys));
    }
    result_.modifiers.beds_follow_time = result_.modifiers.beds_follow_time || std::ranges::count(of_beds, key) > 0;
    read_changes_.insert(change);
  }

  Setting term_or(const ConfigNode& node, double fallback) {
    return node ? term(node) : noted(node, Formula(fallback));
  }

  Setting noted(const ConfigNode& node, const Formula& formula) {
    result_.nodes[node.path()] = node;
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
      if (formula.reads(axis) && std::ranges::count(result_.axes, axis) == 0) result_.axes.push_back(axis);
    }
    return {formula, node.path()};
  }

  const population::Anatomy& anatomy_;
  const std::vector<std::string>& axes_;
  std::vector<std::string> variables_ = axes_;  // and then the changes
  std::set<std::string> read_changes_;
  bool has_ventricle_;
  ModifiersSection result_;
};

}  // namespace

ModifiersSection read_modifiers(const ConfigNode& section, const ConfigNode& changes,
                                const population::Anatomy& anatomy, const std::vector<std::string>& axes,
                                bool has_ventricle) {
  return ModifierReader(anatomy, axes, has_ventricle).read(section, changes);
}

}  // namespace pulsemill::io
