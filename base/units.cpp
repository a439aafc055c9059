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
  constexpr double litre = 1000 * ml, cm_h2o = 98.0665;
  // clang-format off
  switch (kind) {
    case UnitKind::time:
      return {{"s", 1, anywhere, "s"}, {"sec", 1, anywhere}, {"secs"}, {"seconds"}, {"ms", ms, anywhere}, {"msec", ms},
              {"millis", ms}, {"milliseconds", ms}, {"us", 1e-6}, {"ns", 1e-9}, {"min", minute}};
    case UnitKind::flow:
      return {{"ml_s", ml, anywhere, "ml/s"}, {"ml_sec", ml}, {"cm3_s", ml, anywhere},
              {"ml_min", ml / minute, anywhere}, {"l_min", litre / minute, anywhere}, {"l_s", litre, anywhere},
              {"m3_s", 1, anywhere}};
    case UnitKind::pressure:
      return {{"mmhg", mmhg, anywhere, "mmHg"}, {"mm_hg", mmhg}, {"torr", mmhg}, {"kpa", 1e3, anywhere}, {"hpa", 100},
              {"pa", 1, anywhere}, {"mbar", 100}, {"bar", 1e5}, {"cmh2o", cm_h2o}, {"cm_h2o", cm_h2o},
              {"psi", 6894.757}, {"dyn_cm2", 0.1}, {"mpa", 1e6, in_rows}};
    case UnitKind::length: return {{"mm", mm, anywhere}, {"cm", 1e-2, anywhere}, {"m", 1, anywhere}, {"um", 1e-6}};
    case UnitKind::per_length: return {{"per_m"}, {"per_cm", 1e2}};
    case UnitKind::speed: return {{"m_s", 1, anywhere, "m/s"}, {"cm_s", 1e-2, anywhere}};
    case UnitKind::resistance:
      return {{"mmhg_s_ml", mmhg / ml, in_names, "mmHg s/ml"}, {"pa_s_m3", 1, anywhere}, {"dyn_s_cm5", 1e5},
              {"g_cm4_s", 1e5}};
    case UnitKind::compliance:
      return {{"ml_mmhg", ml / mmhg, in_names, "ml/mmHg"}, {"m3_pa", 1, anywhere}, {"cm5_dyn", 1e-5}};
    case UnitKind::density: return {{"kg_m3"}, {"g_cm3", 1e3}};
    case UnitKind::viscosity: return {{"pa_s"}, {"poise", 0.1}, {"cp", 1e-3}};
    case UnitKind::wall_viscosity: return {{"kg_s"}, {"g_s", 1e-3}};
    case UnitKind::wall_viscosity_length: return {{"kg_m_s"}, {"g_cm_s", 1e-5}};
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
