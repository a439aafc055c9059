#include "io/config/fit/outlet_unknowns.hpp"

#include <map>
#include <set>

#include "base/text/words.hpp"
#include "base/yaml/merge.hpp"
#include "io/config/population/fields.hpp"

namespace pulsemill::io {
namespace {

/// Of each outlet, by its segment's number: the segment's name if that can name an axis and is its own.
std::map<int, std::string> outlet_names(const ConfigNode& beds, const population::Anatomy& anatomy) {
  std::multiset<std::string> all;
  for (const population::Artery& artery : anatomy.arteries) all.insert(fold_name(artery.name));
  std::map<int, std::string> names;
  for (const ConfigNode& word : beds.items()) {
    for (const std::size_t index : read_outlets(word, anatomy)) {
      const population::Artery& artery = anatomy.arteries[index];
      const std::string name = fold_name(artery.name);
      const bool will_do = population::is_variable_name(name) && all.count(name) == 1;
      names[artery.number] = will_do ? name : "segment_" + std::to_string(artery.number);
    }
  }
  if (names.empty()) beds.expected("a bed, a segment, a group, all, or a list of these");
  return names;
}

}  // namespace

YamlPointer with_outlet_unknowns(const YamlPointer& document, const population::Anatomy& anatomy) {
  const ConfigNode root(document), section = root["fit"]["outlets"];
  section.allow_keys({"beds", "log_sd"});
  const std::string prior = "{log_sd: " + format_number(section["log_sd"].number_or(1, Range::positive())) + "}";
  std::string unknowns, modifiers, labels;
  for (const auto& [number, outlet] : outlet_names(section["beds"], anatomy)) {
    const std::string axis = outlet + "_resistance_factor", segment = std::to_string(number);
    const auto add = [&](std::string& entries, const ConfigNode& map, const std::string& value) {
      if (!map[axis]) entries.append(axis).append(": ").append(value).append(", ");
    };
    add(unknowns, root["fit"]["unknowns"], prior);
    add(modifiers, root["modifiers"],
        join({"{kind: scale_beds, beds: ", segment, ", resistance_factor: ", axis, "}"}, ""));
    add(labels, root["design"]["labels"], "{long_name: factor on the resistance beyond segment " + segment + "}");
  }
  const std::string text = "{fit: {outlets: null, unknowns: {" + unknowns + "}}, modifiers: {" + modifiers +
                           "}, design: {labels: {" + labels + "}}}";
  return merge(document, from_origin(*parse_yaml(text, section.origin().file, std::nullopt), section.origin()));
}

}  // namespace pulsemill::io
