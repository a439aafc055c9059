#include "io/network/outlet.hpp"

#include <algorithm>
#include <array>

namespace pulsemill::io {
namespace {

bool own_above_zero(const SegmentProperties& properties, std::size_t row, std::string_view property) {
  return properties.in_row(row, property) && properties.get(row, property) > 0;
}

population::OutletLaw read_windkessel(const SegmentProperties& properties, std::size_t row) {
  const population::WindkesselOutlet outlet{properties.find(row, "r1").value_or(0),
                                            properties.find(row, "r2").value_or(0),
                                            properties.find(row, "compliance").value_or(0)};
  if (outlet.compliance > 0 && outlet.r2 == 0) {
    properties.fail(row,
                    "the outlet has a compliance but no r2 beside it; for a two-element Windkessel give the resistance "
                    "as r2, and for a plain resistance leave the compliance out");
  }
  return outlet;
}

population::OutletLaw read_total_resistance(const SegmentProperties& properties, std::size_t row) {
  const double resistance = properties.get(row, "resistance");
  const double compliance = properties.find(row, "compliance").value_or(0);
  if (compliance == 0) return population::WindkesselOutlet{.r1 = resistance};
  return population::MatchedOutlet{resistance, compliance, properties.find(row, "max_r1_share").value_or(1)};
}

constexpr std::array coronary_elements{"coronary_ra", "coronary_rm", "coronary_rv", "coronary_ca", "coronary_cim"};

bool has_own_coronary(const SegmentProperties& properties, std::size_t row) {
  return std::ranges::any_of(coronary_elements,
                             [&](const char* name) { return own_above_zero(properties, row, name); });
}

/// Its intramyocardial pressure comes later.
population::OutletLaw read_coronary(const SegmentProperties& properties, std::size_t row) {
  const auto get = [&](const char* name) { return properties.get(row, name); };
  return population::CoronaryOutlet{{get("coronary_ra"), get("coronary_rm"), get("coronary_ca")},
                                    {.compliance = get("coronary_cim"), .venous_resistance = get("coronary_rv")}};
}

}  // namespace

bool has_own_outlet(const SegmentProperties& properties, std::size_t row) {
  for (const char* property : {"r1", "r2", "resistance", "compliance"}) {
    if (own_above_zero(properties, row, property)) return true;
  }
  return has_own_coronary(properties, row) ||
         (properties.in_row(row, "reflection_coefficient") && properties.get(row, "reflection_coefficient") != 0);
}

bool has_prescribed_pressure(const SegmentProperties& properties, std::size_t row) {
  return (properties.in_row(row, "resistance") || properties.in_row(row, "r1")) && !has_own_outlet(properties, row) &&
         properties.find(row, "outflow_pressure").value_or(0) != 0;
}

population::OutletLaw read_outlet(const SegmentProperties& properties, std::size_t row, bool beds_apply) {
  bool parts = own_above_zero(properties, row, "r1") || own_above_zero(properties, row, "r2");
  bool total = own_above_zero(properties, row, "resistance");
  bool coronary = has_own_coronary(properties, row);
  bool reflects = properties.in_row(row, "reflection_coefficient") &&
                  (!(parts || total || coronary) || properties.get(row, "reflection_coefficient") != 0);
  if (!parts && !total && !reflects && !coronary) {
    if (beds_apply && properties.in_row(row, "bed")) return population::BedOutlet{};
    parts = properties.in_section("r1") || properties.in_section("r2");
    total = properties.in_section("resistance");
    reflects = properties.in_section("reflection_coefficient");
    coronary = properties.in_section("coronary_rm");
  }
  if (std::ranges::count(std::array{parts, total, reflects, coronary}, true) > 1) {
    properties.fail(row,
                    "the outlet is given in two ways; keep one of r1 and r2, resistance, reflection_coefficient, and "
                    "the coronary columns");
  }
  if (coronary) return read_coronary(properties, row);
  if (parts) return read_windkessel(properties, row);
  if (total) return read_total_resistance(properties, row);
  if (reflects) return population::ReflectingOutlet{properties.get(row, "reflection_coefficient")};
  return population::NoOutlet{};
}

}  // namespace pulsemill::io
