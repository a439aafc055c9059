#include "io/network/myocardium.hpp"

#include <algorithm>
#include <map>

#include "base/text/words.hpp"
#include "io/network/inflow.hpp"

namespace pulsemill::io {
namespace {

/// Only its wave or its share is set.
solver::Myocardium read_drive(const ConfigNode& entry, bool has_ventricle, std::vector<PortWave>& waves,
                              Warnings& warnings) {
  entry.allow_keys({"table", "column", "unit", "interpolation", "period_s", "ventricle_factor"});
  const ConfigNode factor = entry["ventricle_factor"];
  if (!factor == !entry["table"]) entry.fail("expected one of table and ventricle_factor");
  if (factor) {
    if (!has_ventricle) factor.fail("there is no ventricle; set heart.model to elastance, or give a table instead");
    return {.ventricle_share = factor.number(Range::positive_up_to(10))};
  }
  waves.push_back({.port = {.kind = solver::Port::Kind::outlet_pressure},
                   .wave = read_wave(entry, /*is_pressure=*/true, warnings),
                   .entry = entry});
  return {.wave = waves.size() - 1};
}

}  // namespace

void drive_coronary_outlets(const ConfigNode& section, const SegmentProperties& properties, bool has_ventricle,
                            population::Anatomy& anatomy, std::vector<PortWave>& waves, Warnings& warnings) {
  if (section.is_list()) section.expected("a map from a name of your choice to each intramyocardial pressure");
  const std::vector<std::string> names = section.keys();
  std::map<std::string, solver::Myocardium> drives;
  for (std::size_t row = 0; row < anatomy.arteries.size(); ++row) {
    auto* outlet = std::get_if<population::CoronaryOutlet>(&anatomy.arteries[row].vessel.outlet);
    if (outlet == nullptr) continue;
    if (names.empty()) {
      properties.fail(row,
                      "its coronary outlet has no driving pressure; add the intramyocardial pressure, as "
                      "`myocardium: {left: {table: FILE}}` or `myocardium: {left: {ventricle_factor: 1}}`");
    }
    const std::string word = properties.word(row, "myocardium");
    const auto name =
        word.empty() && names.size() == 1 ? names.begin() : std::ranges::find(names, lower_case(word), lower_case);
    if (name == names.end()) {
      properties.fail(row, "its coronary outlet has no driving pressure, as its column `myocardium` is " +
                               (word.empty() ? "blank" : quote(word)) + "; " + suggest(word, names));
    }
    if (!drives.contains(*name)) drives[*name] = read_drive(section[*name], has_ventricle, waves, warnings);
    outlet->myocardium.wave = drives[*name].wave;
    outlet->myocardium.ventricle_share = drives[*name].ventricle_share;
  }
  for (const std::string& name : names) {
    if (!drives.contains(name))
      section[name].fail("no coronary outlet takes this pressure; name it in the column `myocardium`, or remove it");
  }
}

}  // namespace pulsemill::io
