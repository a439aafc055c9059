#include "io/network/properties.hpp"

#include <algorithm>
#include <limits>

#include "base/text/words.hpp"
#include "base/units.hpp"

namespace pulsemill::io {
namespace {

/// A name or the ending of one, and the unit that it stands for.
struct Spelling {
  std::string text;
  double in_si = 1;
};

struct Property {
  std::string_view name;
  std::optional<UnitKind> unit;
  Range range;
  std::vector<Spelling> other_names;  ///< whole names of columns, among them those of the PWDB's geo files
  bool may_be_key = true;
  std::string_view symbol;  ///< may stand for the name in a column, before a unit
};

const std::vector<Property>& properties() {
  using enum UnitKind;
  constexpr Range positive = Range::positive(), not_negative = Range::at_least(0);
  static const std::vector<Property> all{
      {.name = "segment", .other_names = {{"seg_no"}}, .may_be_key = false},
      {.name = "name", .other_names = {{"label"}}, .may_be_key = false},
      {.name = "from_node", .other_names = {{"inlet_node"}}, .may_be_key = false},
      {.name = "to_node", .other_names = {{"outlet_node"}}, .may_be_key = false},
      {.name = "parent", .other_names = {{"parent_id"}, {"parent_segment"}, {"parent_vessel"}}, .may_be_key = false},
      {.name = "group", .may_be_key = false},
      {.name = "widens", .may_be_key = false},
      {.name = "bed", .may_be_key = false},
      {.name = "myocardium", .may_be_key = false},
      {.name = "from_x", .unit = length, .may_be_key = false},
      {.name = "from_y", .unit = length, .may_be_key = false},
      {.name = "from_z", .unit = length, .may_be_key = false},
      {.name = "to_x", .unit = length, .may_be_key = false},
      {.name = "to_y", .unit = length, .may_be_key = false},
      {.name = "to_z", .unit = length, .may_be_key = false},
      {"length", length, positive, {{"length"}}},
      {"radius", length, positive},
      {"radius_in", length, positive, {{"inlet_radius"}}, true, "inlet_radius"},
      {"radius_out", length, positive, {{"outlet_radius"}}, true, "outlet_radius"},
      {"diameter", length, positive},
      {"diameter_in", length, positive},
      {"diameter_out", length, positive},
      {"area", area, positive},
      {.name = "area_in", .unit = area, .range = positive, .symbol = "inlet_area"},
      {.name = "area_out", .unit = area, .range = positive, .symbol = "outlet_area"},
      {"reference_pressure", pressure},
      {.name = "profile_order", .range = positive, .may_be_key = false},
      {"young_modulus", pressure, positive},
      {"thickness", length, positive},
      {"thickness_in", length, positive},
      {"thickness_out", length, positive},
      {"thickness_a"},
      {"thickness_b", per_length},
      {"thickness_c"},
      {"thickness_d", per_length},
      {"wave_speed", speed, positive},
      {"wave_speed_in", speed, positive},
      {"wave_speed_out", speed, positive},
      {.name = "wave_speed_coefficient", .range = positive},
      {.name = "wave_speed_exponent", .range = Range::between(-2, 2)},
      {"stiffness_k1", pressure},
      {"stiffness_k2", per_length},
      {"stiffness_k3", pressure},
      {"beta", beta, positive},
      {"collapse_pressure", pressure},
      {.name = "wall_exponent", .range = Range::between(-1, 100)},
      {"wall_viscosity", wall_viscosity, not_negative},
      {"wall_viscosity_over_radius", wall_viscosity_length, not_negative},
      {"r1", resistance, not_negative},
      {"r2", resistance, not_negative},
      {"resistance", resistance, not_negative, {{"peripheral_r"}}},
      {.name = "compliance",
       .unit = compliance,
       .range = not_negative,
       .other_names = {{"peripheral_c"}},
       .symbol = "c"},
      {.name = "max_r1_share", .range = Range::between(0, 1)},
      {.name = "reflection_coefficient", .range = Range::between(-1, 1)},
      {"coronary_ra", resistance, not_negative},
      {"coronary_rm", resistance, not_negative},
      {"coronary_rv", resistance, not_negative},
      {"coronary_ca", compliance, not_negative},
      {"coronary_cim", compliance, not_negative},
      {"outflow_pressure", pressure},
  };
  return all;
}

/// Its names with their units, and for a column the other names too.
std::vector<Spelling> spellings(const Property& property, bool as_column) {
  std::vector<Spelling> names;
  if (!as_column && !property.may_be_key) return names;
  if (!property.unit) names.push_back({std::string(property.name)});
  std::vector<Unit> units = property.unit ? units_of(*property.unit) : std::vector<Unit>{};
  // Messages suggest the first, so that is the SI unit.
  std::stable_partition(units.begin(), units.end(), [](const Unit& unit) { return unit.size == 1; });
  for (const std::string_view name : {property.name, as_column ? property.symbol : ""}) {
    if (name.empty()) continue;
    for (const Unit& unit : units) names.push_back({std::string(name).append("_").append(unit.suffix), unit.size});
  }
  if (as_column) names.insert(names.end(), property.other_names.begin(), property.other_names.end());
  return names;
}

std::vector<std::string> all_spellings(bool as_column) {
  std::vector<std::string> names;
  for (const Property& property : properties()) {
    for (const Spelling& spelling : spellings(property, as_column)) names.push_back(spelling.text);
  }
  return names;
}

Table table_of(const ConfigNode& network) {
  std::vector<std::string> keys{"table", "inlet_node", "wall", "wall_coupling", "junctions", "positions"};
  for (std::string& key : all_spellings(false)) keys.push_back(std::move(key));
  network.allow_keys(keys);
  return network["table"].table();
}

}  // namespace

SegmentProperties::SegmentProperties(const ConfigNode& network, Warnings& warnings) : table_(table_of(network)) {
  if (!table_.has_header()) table_.fail("the table needs a header, such as from_node,to_node,length_m,radius_m");
  if (network["table"].is_list()) {
    for (const ConfigNode& row : network["table"].items()) row.allow_keys(all_spellings(true));
  }
  for (const Property& property : properties()) {
    Source& found = sources_[property.name];
    found.range = property.range;
    found.example = spellings(property, true).front().text;
    for (const auto& [name, in_si] : spellings(property, true)) {
      const auto column = table_.find(name);
      if (!column) continue;
      if (found.column) {
        table_.fail("the columns " + quote(table_.header()[*found.column]) + " and " + quote(table_.header()[*column]) +
                    " give the same thing; keep one");
      }
      found.column = column;
      found.column_unit = in_si;
    }
    for (const auto& [name, in_si] : spellings(property, false)) {
      const ConfigNode key = network[name];
      if (!key) continue;
      if (found.key) key.fail("gives the same thing as " + found.key.path() + "; set one of them to null");
      found.key = key;
      found.key_value = key.number(property.range) * in_si;
    }
  }
  check_columns(warnings);
}

bool SegmentProperties::has_column(std::string_view property) const { return source(property).column.has_value(); }

/// Whether a column of this quantity would have nothing to add, since another gives the same.
bool SegmentProperties::is_given(std::string_view property) const {
  const auto has_any = [&](std::initializer_list<std::string_view> starts) {
    return std::ranges::any_of(sources_, [&](const auto& entry) {
      const auto begins = [&](std::string_view start) { return entry.first.starts_with(start); };
      return (entry.second.column || entry.second.key) && std::ranges::any_of(starts, begins);
    });
  };
  if (property.starts_with("diameter")) return has_any({"radius"});
  if (property.starts_with("area")) return has_any({"radius", "diameter"});
  return property == "beta";  // without it the wall is missed, and that is said
}

/// To pass over a known quantity in an unknown unit would change the result unnoticed. But a column of words is no
/// quantity, and nor is one with no unit, such as "Length Segment", in rows that have the quantity in its own column.
bool SegmentProperties::may_hold(std::size_t column, std::string_view property) const {
  const std::string &name = table_.header()[column], folded = fold_name(name) + "_",
                    start = std::string(property) + "_";
  if (!folded.starts_with(start) || is_given(property)) return false;
  const auto goes_on = [&](const char* end) { return folded.starts_with(start + end); };
  const bool is_quantity = name.find_first_of("([/") != std::string::npos || goes_on("in_") || goes_on("out_");
  for (std::size_t row = 0; row < table_.rows(); ++row) {
    if (table_.is_number(row, column) && (is_quantity || !in_row(row, property))) return true;
  }
  return folded == start;
}

std::optional<std::size_t> SegmentProperties::id_column() const {
  return has_column("parent") && !has_column("segment") ? table_.find_any({"id", "vessel"}) : std::nullopt;
}

void SegmentProperties::check_columns(Warnings& warnings) const {
  const std::vector<std::string> known = all_spellings(true);
  for (std::size_t column = 0; column < table_.columns(); ++column) {
    const std::string &name = table_.header()[column], folded = fold_name(name);
    if (folded.empty() || std::find(known.begin(), known.end(), folded) != known.end()) continue;
    if (column == id_column()) continue;
    bool is_about_one = false;
    for (const Property& property : properties()) {
      if (property.may_be_key && may_hold(column, property.name)) {
        table_.fail("the column " + quote(name) + " has no known unit; " + suggest(name, known));
      }
      is_about_one = is_about_one || (has_column(property.name) && folded.starts_with(property.name));
    }
    const std::optional<std::string> hint = is_about_one ? std::nullopt : did_you_mean(name, known);
    warnings.push_back(table_.file() + ": the column " + quote(name) + " is ignored" + (hint ? "; " + *hint : ""));
  }
}

const SegmentProperties::Source& SegmentProperties::source(std::string_view property) const {
  return sources_.at(property);
}

bool SegmentProperties::in_row(std::size_t row, std::string_view property) const {
  const auto column = source(property).column;
  return column && !table_.blank(row, *column);
}

bool SegmentProperties::in_section(std::string_view property) const { return static_cast<bool>(source(property).key); }

std::optional<double> SegmentProperties::find(std::size_t row, std::string_view property) const {
  const Source& from = source(property);
  if (from.column && !table_.blank(row, *from.column)) {
    const double value = table_.number(row, *from.column);
    if (!from.range.contains(value)) {
      fail(row,
           table_.header()[*from.column] + " is " + format_number(value) + "; expected a number" + from.range.text());
    }
    return value * from.column_unit;
  }
  from.key_used = true;
  return from.key ? std::optional(from.key_value) : std::nullopt;
}

double SegmentProperties::get(std::size_t row, std::string_view property) const {
  if (const auto value = find(row, property)) return *value;
  fail(row, "no " + source(property).example + "; give it in a column, or once for all segments under `network`");
}

std::pair<double, double> SegmentProperties::ends(std::size_t row, const std::string& property) const {
  const std::string in = property + "_in", out = property + "_out";
  const bool own_ends = in_row(row, in) || in_row(row, out);
  if (own_ends && in_row(row, property)) {
    fail(row, "give either " + source(property).example + " or its values at the two ends, not both");
  }
  if (own_ends || (!in_row(row, property) && (in_section(in) || in_section(out)))) return {get(row, in), get(row, out)};
  const double value = get(row, property);
  return {value, value};
}

std::string SegmentProperties::word(std::size_t row, std::string_view property) const {
  const auto column = source(property).column;
  return column && !table_.blank(row, *column) ? table_.text(row, *column) : "";
}

bool SegmentProperties::has_words(std::string_view property) const {
  const auto column = source(property).column;
  for (std::size_t row = 0; column && row < table_.rows(); ++row) {
    if (!table_.blank(row, *column) && !table_.is_number(row, *column)) return true;
  }
  return false;
}

int SegmentProperties::label(std::size_t row, std::string_view property) const {
  const auto column = source(property).column;
  return static_cast<int>(table_.integer(row, column ? *column : table_.column(property),
                                         Range::between(0, std::numeric_limits<int>::max())));
}

void SegmentProperties::fail(std::size_t row, const std::string& message) const {
  const std::string name = word(row, "name"), number = word(row, "segment");
  table_.fail(row, "segment " +
                       (!name.empty()     ? quote(name)
                        : !number.empty() ? number
                                          : std::to_string(row + 1)) +
                       ": " + message);
}

void SegmentProperties::warn_of_unused_keys(Warnings& warnings) const {
  for (const auto& [name, from] : sources_) {
    if (from.key && !from.key_used) {
      warnings.push_back(from.key.describe(
          "has no effect: each segment has its own value, takes that of the age model, or needs none"));
    }
  }
}

}  // namespace pulsemill::io
