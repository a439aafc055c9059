#include "io/config/fit/outlets.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "base/text/words.hpp"
#include "base/yaml/merge.hpp"
#include "io/config/fit/measured_flows.hpp"
#include "io/config/population/fields.hpp"

namespace pulsemill::io {
namespace {

constexpr const char* compliance_axis = "outlet_compliance_factor";

/// The design factor on the resistance of each outlet, by its artery. It has the segment's name if that can name a
/// factor and is its own.
std::map<std::size_t, std::string> resistance_axes(const ConfigNode& beds, const population::Anatomy& anatomy) {
  std::multiset<std::string> all;
  for (const population::Artery& artery : anatomy.arteries) all.insert(fold_name(artery.name));
  std::map<std::size_t, std::string> axes;
  for (const ConfigNode& word : beds.items()) {
    for (const std::size_t index : read_outlets(word, anatomy)) {
      const population::Artery& artery = anatomy.arteries[index];
      const std::string name = fold_name(artery.name);
      const bool will_do = is_variable_name(name) && all.count(name) == 1;
      axes[index] = (will_do ? name : "segment_" + std::to_string(artery.number)) + "_resistance_factor";
    }
  }
  if (axes.empty()) beds.expected("a bed, a segment, a group, all, or a list of these");
  return axes;
}

/// Whether the config has a parameter of its own for the compliance.
bool fits_compliance(const ConfigNode& root) {
  const ConfigNode unknowns = root["fit"]["unknowns"];
  return unknowns["compliance_factor"] || std::ranges::any_of(root["modifiers"].entries(), [&](const auto& modifier) {
           const ConfigNode factor = modifier.second["compliance_factor"];
           return factor.is_scalar() && !factor.is_number() && unknowns[factor.text()];
         });
}

}  // namespace

YamlPointer with_outlet_unknowns(const YamlPointer& document, const population::Anatomy& anatomy) {
  const ConfigNode root(document), section = root["fit"]["outlets"];
  section.allow_keys({"beds", "log_sd", "compliance_log_sd", "keep_split"});
  std::ignore = section["keep_split"].boolean_or(true);
  std::string unknowns, modifiers, labels;
  const auto add_factor = [&](const std::string& axis, double log_sd, const std::string& beds, const std::string& of,
                              const std::string& where) {
    const auto add = [&](std::string& entries, const ConfigNode& map, const std::string& value) {
      if (!map[axis]) entries.append(axis).append(": ").append(value).append(", ");
    };
    add(unknowns, root["fit"]["unknowns"], "{log_sd: " + format_number(log_sd) + "}");
    add(modifiers, root["modifiers"], join({"{kind: scale_beds, beds: ", beds, ", ", of, "_factor: ", axis, "}"}, ""));
    add(labels, root["design"]["labels"], join({"{long_name: factor on the ", of, " ", where, "}"}, ""));
  };
  std::vector<std::string> compliant;
  for (const auto& [index, axis] : resistance_axes(section["beds"], anatomy)) {
    const std::string segment = std::to_string(anatomy.arteries[index].number);
    add_factor(axis, section["log_sd"].number_or(1, Range::positive()), segment, "resistance",
               "beyond segment " + segment);
    if (has_compliance(anatomy.arteries[index].vessel.outlet)) compliant.push_back(segment);
  }
  const double compliance_sd = section["compliance_log_sd"].number_or(1, Range::at_least(0));
  if (compliance_sd > 0 && !compliant.empty() && !fits_compliance(root)) {
    add_factor(compliance_axis, compliance_sd, "[" + join(compliant) + "]", "compliance", "of the outlets");
  }
  const std::string text =
      "{fit: {unknowns: {" + unknowns + "}}, modifiers: {" + modifiers + "}, design: {labels: {" + labels + "}}}";
  return merge(document, from_origin(*parse_yaml(text, section.origin(), std::nullopt), section.origin()));
}

void tie_outlets(const ConfigNode& section, const population::Anatomy& anatomy, const analysis::Plan& plan,
                 simulation::fit::Problem& problem) {
  const auto unknown_named = [&](const std::string& name) -> std::size_t {
    const auto found =
        std::ranges::find(problem.unknowns, name, [](const auto& unknown) { return unknown.quantity.name; });
    if (found != problem.unknowns.end()) found->may_be_idle = true;
    return found - problem.unknowns.begin();
  };
  std::map<std::size_t, std::size_t> unknown_of;  // each outlet's artery
  if (section["keep_split"].boolean_or(true)) {
    for (const auto& [artery, axis] : resistance_axes(section["beds"], anatomy))
      unknown_of[artery] = unknown_named(axis);
  }
  const std::size_t compliance = unknown_named(compliance_axis);
  const MeasuredFlows flows(problem, plan);
  for (simulation::fit::Case& row : problem.cases) {
    if (!flows.has_pulse(row)) std::erase(row.unknowns, compliance);
    const std::set<std::size_t> measured = flows.segments(row);
    std::map<std::optional<std::size_t>, std::size_t> leaders;  // by the nearest of those
    for (const auto& [artery, unknown] : unknown_of) {
      if (std::ranges::count(row.unknowns, unknown) == 0) continue;
      const std::vector<std::size_t> passed = flows.passed_on_way_to(artery, measured);
      const auto [leader, is_new] =
          leaders.emplace(passed.empty() ? std::nullopt : std::optional(passed.front()), unknown);
      if (is_new) continue;
      row.followers[unknown] = leader->second;
      std::erase(row.unknowns, unknown);
    }
  }
}

}  // namespace pulsemill::io
