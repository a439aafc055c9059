#include "base/units.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text/words.hpp"

namespace pulsemill {
namespace {

std::vector<Unit> units_in_names(UnitKind kind) {
  std::vector<Unit> found = units_of(kind);
  std::erase_if(found, [](const Unit& unit) { return (unit.seen & Unit::in_names) == 0; });
  return found;
}

}  // namespace

std::vector<Unit> units_of(UnitKind kind) {
  using namespace units;
  using enum Unit::Seen;
  constexpr double litre = 1000 * ml, ul = ml / 1000, cm_h2o = 98.0665;
  // clang-format off
  switch (kind) {
    case UnitKind::time:
      return {{"s", 1, anywhere, "s"}, {"sec", 1, anywhere}, {"secs"}, {"seconds"}, {"ms", ms, anywhere}, {"msec", ms},
              {"millis", ms}, {"milliseconds", ms}, {"millisec", ms}, {"us", 1e-6}, {"usec", 1e-6}, {"microsec", 1e-6},
              {"ns", 1e-9}, {"min", minute}};
    case UnitKind::flow:
      return {{"ml_s", ml, anywhere, "ml/s"}, {"ml_sec", ml}, {"cm3_s", ml, anywhere},
              {"ml_min", ml / minute, anywhere}, {"l_min", litre / minute, anywhere}, {"l_s", litre, anywhere},
              {"m3_s", 1, anywhere}, {"cc_s", ml, anywhere}, {"cc_sec", ml, anywhere}, {"cm3_sec", ml, anywhere},
              {"cc_min", ml / minute, anywhere}, {"cm3_min", ml / minute, anywhere}, {"l_sec", litre}, {"m3_sec"},
              {"mm3_s", ul, anywhere}, {"mm3_sec", ul}, {"mm3_min", ul / minute}, {"ul_s", ul, anywhere},
              {"ul_sec", ul}, {"ul_min", ul / minute, anywhere}};
    case UnitKind::pressure:
      return {{"mmhg", mmhg, anywhere, "mmHg"}, {"mm_hg", mmhg}, {"torr", mmhg}, {"kpa", 1e3, anywhere, "kPa"},
              {"hpa", 100, in_names, "hPa"}, {"pa", 1, anywhere, "Pa"}, {"mbar", 100}, {"bar", 1e5},
              {"cmh2o", cm_h2o, in_names, "cmH2O"}, {"cm_h2o", cm_h2o}, {"psi", 6894.757},
              {"dyn_cm2", 0.1, in_names, "dyn/cm2"}, {"mpa", 1e6, in_rows}};
    case UnitKind::length: return {{"mm", mm, anywhere}, {"cm", 1e-2, anywhere}, {"m", 1, anywhere}, {"um", 1e-6}};
    case UnitKind::area: return {{"cm2", 1e-4, anywhere}, {"mm2", 1e-6, anywhere}, {"m2", 1, anywhere}};
    case UnitKind::volume: return {{"ml", ml, anywhere, "ml"}, {"cc", ml}, {"cm3", ml}, {"l", litre}, {"ul", ul}};
    case UnitKind::per_length: return {{"per_m"}, {"per_cm", 1e2}};
    case UnitKind::speed: return {{"m_s", 1, anywhere, "m/s"}, {"cm_s", 1e-2, anywhere}, {"m_sec"},
                                  {"cm_sec", 1e-2}, {"mm_s", 1e-3}};
    case UnitKind::resistance:
      return {{"mmhg_s_ml", mmhg / ml, in_names, "mmHg s/ml"}, {"pa_s_m3", 1, anywhere}, {"dyn_s_cm5", 1e5},
              {"g_cm4_s", 1e5}};
    case UnitKind::compliance:
      return {{"ml_mmhg", ml / mmhg, in_names, "ml/mmHg"}, {"m3_pa", 1, anywhere}, {"cm5_dyn", 1e-5}};
    case UnitKind::density: return {{"kg_m3"}, {"g_cm3", 1e3}};
    case UnitKind::viscosity: return {{"pa_s"}, {"poise", 0.1}, {"cp", 1e-3}};
    case UnitKind::wall_viscosity: return {{"kg_s"}, {"g_s", 1e-3}};
    case UnitKind::wall_viscosity_length: return {{"kg_m_s"}, {"g_cm_s", 1e-5}};
    case UnitKind::beta:  // Pa/m or Pa·m, as the tube law is written
      return {{"pa_m"}, {"kpa_m", 1e3}, {"mpa_m", 1e6}, {"pa_per_m"}, {"kg_m2_s2"}, {"kg_cm2_s2", 1e4},
              {"g_cm2_s2", 10}, {"dyn_cm3", 10}, {"n_m"}, {"kg_s2"}, {"g_s2", 1e-3}, {"dyn_cm", 1e-3}};
    case UnitKind::rate:
      return {{"bpm", 1 / minute, anywhere}, {"1_min", 1 / minute, anywhere}, {"beats_min", 1 / minute, anywhere},
              {"per_min", 1 / minute}};
    case UnitKind::age:  // in years, as the age model has it
      return {{"years", 1, anywhere}, {"year", 1, anywhere}, {"yr", 1, anywhere}, {"yrs", 1, anywhere}, {"y"}};
    case UnitKind::arbitrary: return {{"au", 1, in_rows}, {"a_u", 1, in_rows}};
  }
  // clang-format on
  return {};
}

std::string show(double value, UnitKind kind) {
  const Unit unit = usual_unit(kind);
  return fmt::format("{:.4g} {}", value / unit.size, unit.symbol);
}

std::optional<double> unit_in(std::string_view name, UnitKind kind) {
  const std::string words = "_" + fold_name(name) + "_";
  std::optional<double> found;
  std::size_t latest = 0;
  for (const Unit& unit : units_in_names(kind)) {
    const std::size_t at = words.rfind(fmt::format("_{}_", unit.suffix));
    if (at == std::string::npos || at < latest) continue;
    latest = at;
    found = unit.size;
  }
  return found;
}

std::optional<double> unit_ending(std::string_view name, UnitKind kind) {
  const std::string words = "_" + fold_name(name);
  for (const Unit& unit : units_in_names(kind)) {
    if (words.ends_with(fmt::format("_{}", unit.suffix))) return unit.size;
  }
  return std::nullopt;
}

std::vector<std::pair<std::string, double>> names_in_other_units(std::string_view name) {
  using enum UnitKind;
  const std::string folded = fold_name(name) + (name == "age" ? "_years" : "");
  std::vector<std::pair<std::string, double>> names;
  for (const UnitKind kind : {flow, speed, rate, pressure, length, area, volume, time, age}) {  // "_m_s" before "_s"
    const std::vector<Unit> known = units_in_names(kind);
    const auto own = std::ranges::find_if(
        known, [&](const Unit& unit) { return folded.ends_with(fmt::format("_{}", unit.suffix)); });
    if (own == known.end()) continue;
    const std::string stem = folded.substr(0, folded.size() - own->suffix.size());
    for (const Unit& unit : known) names.emplace_back(stem + std::string(unit.suffix), unit.size / own->size);
    break;
  }
  return names;
}

bool is_lone_unit(std::string_view cell) {
  const auto matches = [word = fold_name(cell)](const Unit& unit) {
    return unit.suffix == word && (unit.seen & Unit::in_rows) != 0;
  };
  for (int kind = 0;; ++kind) {
    const std::vector<Unit> known = units_of(static_cast<UnitKind>(kind));
    if (known.empty() || std::ranges::any_of(known, matches)) return !known.empty();
  }
}

std::string unit_list(UnitKind kind) {
  std::vector<std::string> names;
  for (const Unit& unit : units_in_names(kind)) names.emplace_back(unit.suffix);
  return join(names);
}

}  // namespace pulsemill
