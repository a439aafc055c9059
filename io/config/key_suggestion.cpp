#include "io/config/key_suggestion.hpp"

#include <algorithm>
#include <vector>

#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "base/yaml/merge.hpp"
#include "io/config/population/read_ventricle.hpp"
#include "population/body/parameters.hpp"

namespace pulsemill::io {
namespace {

/// Where the document already has this key. A label only describes a design factor, and is never what was meant.
void find_key(const YamlValue& value, const std::string& path, const std::string& key,
              std::vector<std::string>& found) {
  for (const auto& [name, inner] : value.entries) {
    if (name == key) found.push_back(path + name);
    if (name != "labels") find_key(*inner, path + name + ".", key, found);
  }
  if (!value.items.empty()) find_key(*value.items.back(), path + std::to_string(value.items.size()) + ".", key, found);
}

/// The design factors that have this name, or this name and a unit or the like: `heart_rate` finds `heart_rate_bpm`.
std::vector<std::string> axes_named(const std::string& key) {
  if (key == population::age_quantity().name) return {"design.axes." + key};
  std::vector<std::string> found;
  for (const solver::Quantity& axis : ventricle_axes()) {
    if (axis.name == key || axis.name.starts_with(key + "_")) found.push_back("design.axes." + axis.name);
  }
  for (const population::Parameter& parameter : population::parameters()) {
    const std::string& name = parameter.quantity.name;
    if (name == key || name.starts_with(key + "_")) found.insert(found.begin(), "design.axes." + name);
  }
  return found;
}

}  // namespace

std::string suggest_override(const YamlPointer& document, const std::string& assignment,
                             const std::function<void(const YamlPointer&)>& read) {
  const std::size_t equals = assignment.find('=');
  const std::string path(trim(assignment.substr(0, equals))), value = assignment.substr(equals);
  const std::string key = path.substr(path.rfind('.') + 1);
  std::vector<std::string> meant = axes_named(key);
  if (meant.empty()) find_key(*document, "", key, meant);
  for (const std::string section : {"output.", "solver.", "recording.", "design.", "network.", "blood.", "analysis."}) {
    if (!meant.empty()) break;
    if (document->find("windkessel") && section != "output." && section != "design.")
      continue;  // it refuses them whole
    const std::string candidate = section + key;
    try {
      Warnings unheeded;
      read(apply_override(document, candidate + value, unheeded));
    } catch (const UnknownKey&) {
      continue;
    } catch (const solver::InvalidInput&) {  // the key is known there, whatever else is wrong
    }
    meant.push_back(candidate);
  }
  std::erase(meant, path);
  if (meant.empty()) return "";
  meant.resize(std::min<std::size_t>(meant.size(), 3));
  return "did you mean " + join(meant, " or ") + "?";
}

}  // namespace pulsemill::io
