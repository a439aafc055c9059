#include "io/calibration/vocabulary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text/words.hpp"
#include "base/units.hpp"

namespace pulsemill::io {

using simulation::calibration::Measurable;

double Meaning::read(const Table& table, std::size_t row, std::size_t column) const {
  const double value = scale * table.number(row, column);
  if (range.contains(value)) return value;
  const solver::Quantity& quantity = measurable->quantity;
  table.fail(row, column,
             fmt::format("this makes {} {:g} {}, but it lies{} in people; is it in another unit? Leave a value that "
                         "was not measured blank",
                         quantity.name, value, quantity.units, range.text()));
}

Vocabulary::Vocabulary(const std::vector<Measurable>& measurables, const ConfigNode& settings) {
  std::map<std::string, Meaning> by_name;
  for (const Measurable& measurable : measurables) {
    const std::string& name = measurable.quantity.name;
    add(name, by_name[name] = {&measurable, 1, settings["ranges"][name].range()}, measurable.quantity.units);
  }
  for (const auto& [name, node] : settings["columns"].entries()) {
    if (node.is_map()) node.allow_keys({"quantity", "scale"});
    const auto known = by_name.find((node.is_map() ? node["quantity"] : node).text());
    if (known == by_name.end()) continue;
    Meaning meaning = known->second;
    if (node.is_map()) meaning.scale = node["scale"].number(Range::positive());
    add(name, meaning, node.is_map() ? "" : meaning.measurable->quantity.units);
  }
}

std::optional<Meaning> Vocabulary::find(const std::string& name, const Origin& origin) const {
  const std::string folded = fold_name(name);
  if (const auto found = meanings_.find(folded); found != meanings_.end()) return found->second;
  for (const auto& [known, meaning] : meanings_) {
    if (!folded.starts_with(known + "_") || !is_lone_unit(folded.substr(known.size() + 1))) continue;
    const solver::Quantity& quantity = meaning.measurable->quantity;
    throw InputError(origin, quote(name) + " is in another unit; expected " + quantity.name + " in " + quantity.units);
  }
  return std::nullopt;
}

void Vocabulary::tell_of_ignored(const Table& table, const std::vector<std::string>& names, const std::string& noun,
                                 Warnings& warnings) const {
  std::vector<std::string> listed, unused = names_;
  std::erase_if(unused, [&](const std::string& name) {
    const Measurable* quantity = meanings_.at(fold_name(name)).measurable;
    return std::ranges::any_of(table.header(), [&](const std::string& column) {
      const auto given = meanings_.find(fold_name(column));
      return given != meanings_.end() && given->second.measurable == quantity;
    });
  });
  for (const std::string& name : names) {
    const auto meant = did_you_mean(name, unused);
    listed.push_back(quote(name) + (meant ? " (" + *meant + ")" : ""));
  }
  if (!listed.empty()) warnings.push_back(table.file() + ": these " + noun + " are not used: " + join(listed));
}

void Vocabulary::add(const std::string& name, const Meaning& meaning, const std::string& units) {
  names_.push_back(name);
  meanings_.emplace(fold_name(name), meaning);
  if (!units.empty() && units != "1") meanings_.emplace(fold_name(name + " " + units), meaning);
}

}  // namespace pulsemill::io
