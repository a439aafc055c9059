#include "io/network/outlet.hpp"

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

}  // namespace

bool has_own_outlet(const SegmentProperties& properties, std::size_t row) {
  for (const char* property : {"r1", "r2", "resistance", "compliance"}) {
    if (own_above_zero(properties, row, property)) return true;
  }
  return properties.in_row(row, "reflection_coefficient") && properties.get(row, "reflection_coefficient") != 0;
}

bool has_prescribed_pressure(const SegmentProperties& properties, std::size_t row) {
  return (properties.in_row(row, "resistance") || properties.in_row(row, "r1")) && !has_own_outlet(properties, row) &&
         properties.find(row, "outflow_pressure").value_or(0) != 0;
}

population::OutletLaw read_outlet(const SegmentProperties& properties, std::size_t row, bool beds_apply) {
  bool parts = own_above_zero(properties, row, "r1") || own_above_zero(properties, row, "r2");
  bool total = own_above_zero(properties, row, "resistance");
  bool reflects = properties.in_row(row, "reflection_coefficient") &&
                  (!(parts || total) || properties.get(row, "reflection_coefficient") != 0);
  if (!parts && !total && !reflects) {
    if (beds_apply && properties.in_row(row, "bed")) return population::BedOutlet{};
    parts = properties.in_section("r1") || properties.in_section("r2");
    total = properties.in_section("resistance");
    reflects = properties.in_section("reflection_coefficient");
  }
  if ((parts && total) || (reflects && (parts || total))) {
    properties.fail(row,
                    "the outlet is given in two ways; keep one of r1 and r2, resistance, and reflection_coefficient");
  }
  if (parts) return read_windkessel(properties, row);
  if (total) return read_total_resistance(properties, row);
  if (reflects) return population::ReflectingOutlet{properties.get(row, "reflection_coefficient")};
  return population::NoOutlet{};
}

}  // namespace pulsemill::io
