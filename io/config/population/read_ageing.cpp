#include "io/config/population/read_ageing.hpp"

#include <algorithm>
#include <functional>

#include "base/text/words.hpp"
#include "io/config/population/fields.hpp"
#include "solver/model/units.hpp"
#include "solver/numerics/interpolation.hpp"

namespace pulsemill::io {
namespace {

using population::AgeModel, population::Anatomy;
using units::mmhg, units::ml, units::ms;
using OfAge = std::function<double(double)>;

std::vector<ConfigNode> read_items(const ConfigNode& node, std::size_t count) {
  std::vector<ConfigNode> items = node.items();
  if (items.size() != count) node.expected("a list of " + std::to_string(count));
  return items;
}

template <std::size_t Count>
std::array<double, Count> read_array(const ConfigNode& node, Range range = {}) {
  std::array<double, Count> result{};
  std::ranges::transform(read_items(node, Count), result.begin(),
                         [&](const ConfigNode& item) { return item.number(range); });
  return result;
}

std::vector<double> read_rising(const ConfigNode& node, double unit = 1) {
  std::vector<double> values = node.numbers();
  if (values.empty() || std::ranges::adjacent_find(values, std::greater_equal()) != values.end()) {
    node.expected("a list of rising numbers");
  }
  for (double& value : values) value *= unit;
  return values;
}

/// A formula of the age, or a monotone cubic through {ages, values}.
OfAge read_of_age(const ConfigNode& node, double unit) {
  if (!node.is_map()) {
    return [formula = read_formula(node, {"age"}), unit](double age) { return formula({&age, 1}) * unit; };
  }
  node.allow_keys({"ages", "values"});
  const auto curve =
      located(node, [&] { return solver::Curve::monotone(read_rising(node["ages"]), node["values"].numbers()); });
  return [curve, unit](double age) { return curve(age) * unit; };
}

population::Norm read_norm(const ConfigNode& node, double unit = 1) {
  node.allow_keys({"mean", "sd"});
  const OfAge mean = read_of_age(node["mean"], unit);
  return {mean, [mean, sd = read_formula(node["sd"], {"age", "mean"}), unit](double age) {
            return sd(std::array{age, mean(age) / unit}) * unit;
          }};
}

population::EjectionTimeLaw read_ejection_time(const ConfigNode& node) {
  node.allow_keys({"mean", "sd", "regression", "covariance", "grid_subjects"});
  population::EjectionTimeLaw law{.mean = node["mean"].number(Range::positive()) * ms,
                                  .sd = node["sd"].number(Range::at_least(0)) * ms,
                                  .regression = read_array<3>(node["regression"]),
                                  .grid_subjects = node["grid_subjects"].number(Range::at_least(2))};
  std::ranges::transform(read_items(node["covariance"], 3), law.covariance.begin(),
                         [](const ConfigNode& row) { return read_array<3>(row); });
  return law;
}

/// Each cell holds a low percentile, the median and a high percentile, which lie `percentile_sd` SD from the median.
void read_spread(const ConfigNode& node, population::WaveSpeedLaw& law) {
  node.allow_keys({"ages", "mean_pressures_mmhg", "percentile_sd", "percentiles"});
  const double reach = node["percentile_sd"].number(Range::positive());
  law.spread_below = law.spread_above = {read_rising(node["ages"]), read_rising(node["mean_pressures_mmhg"], mmhg), {}};
  for (const ConfigNode& row : read_items(node["percentiles"], law.spread_below.rows.size())) {
    std::vector<double>& below = law.spread_below.values.emplace_back();
    std::vector<double>& above = law.spread_above.values.emplace_back();
    for (const ConfigNode& cell : read_items(row, law.spread_below.columns.size())) {
      const auto [low, median, high] = read_array<3>(cell, Range::positive());
      if (low > median || median > high) cell.expected("a low percentile, the median and a high percentile");
      below.push_back((median - low) / median / reach);
      above.push_back((high - median) / median / reach);
    }
  }
}

std::vector<std::size_t> read_route(const ConfigNode& node, const Anatomy& anatomy) {
  std::vector<std::size_t> route;
  for (const ConfigNode& item : node.items()) {
    route.push_back(read_artery(item, anatomy));
    if (!std::holds_alternative<population::AgeingWall>(anatomy.arteries[route.back()].vessel.wall)) {
      item.expected("a segment whose wall the network leaves to the age model");
    }
  }
  if (route.empty()) node.expected("a list of segments");
  return route;
}

void read_wave_speed(const ConfigNode& node, const Anatomy& anatomy, AgeModel& model) {
  node.allow_keys({"carotid_route", "femoral_route", "mean_pressures_mmhg", "typical", "spread"});
  model.carotid_route = read_route(node["carotid_route"], anatomy);
  model.femoral_route = read_route(node["femoral_route"], anatomy);
  population::WaveSpeedLaw& law = model.wave_speed;
  law.pressures = read_rising(node["mean_pressures_mmhg"], mmhg);
  for (const ConfigNode& item : read_items(node["typical"], law.pressures.size()))
    law.typical.push_back(read_of_age(item, 1));
  read_spread(node["spread"], law);
}

void read_wall(const ConfigNode& node, AgeModel& model) {
  node.allow_keys({"k1_pa", "k2_per_m", "viscosity_b0_kg_s", "viscosity_b1_kg_m_s", "elastic_up_to_mm"});
  model.wall = {.k1 = node["k1_pa"].number(Range::at_least(0)), .k2 = node["k2_per_m"].number()};
  model.wall_viscosity = {node["viscosity_b0_kg_s"].number_or(0, Range::at_least(0)),
                          node["viscosity_b1_kg_m_s"].number_or(0, Range::at_least(0))};
  model.elastic_up_to = node["elastic_up_to_mm"].number_or(0, Range::at_least(0)) * units::mm;
}

std::vector<population::Bed> read_beds(const ConfigNode& node, const Anatomy& anatomy) {
  std::vector<std::string> names = node.keys();
  std::ranges::sort(names);
  std::vector<population::Bed> beds;
  for (const std::string& name : names) {
    const ConfigNode bed = node[name];
    bed.allow_keys({"resistance_mmhg_s_ml", "compliance_ml_mmhg"});
    beds.push_back({.resistance = bed["resistance_mmhg_s_ml"].number(Range::positive()) * mmhg / ml,
                    .compliance = bed["compliance_ml_mmhg"].number(Range::at_least(0)) * ml / mmhg});
  }
  for (std::size_t index = 0; index < anatomy.arteries.size(); ++index) {
    const population::Artery& artery = anatomy.arteries[index];
    if (!std::holds_alternative<population::BedOutlet>(artery.vessel.outlet)) continue;
    const auto found = std::ranges::find(names, fold_name(artery.bed), fold_name);
    if (found == names.end()) {
      node.fail("segment " + std::to_string(artery.number) + " feeds the unknown bed " + quote(artery.bed) + "; " +
                suggest(artery.bed, names));
    }
    beds[found - names.begin()].arteries.push_back(index);
  }
  std::erase_if(beds, [](const population::Bed& bed) { return bed.arteries.empty(); });
  return beds;
}

}  // namespace

AgeModel read_ageing(const ConfigNode& section, const Anatomy& anatomy) {
  section.allow_keys({"youngest", "oldest", "heart_rate_bpm", "stroke_volume_ml", "peak_flow_time_ms",
                      "reverse_volume_ml", "ejection_time_ms", "period_step_ms", "inflow", "mean_pressure_mmhg",
                      "reference_pressure_mmhg", "aortic_length", "lengthening_segments", "diameter", "compliance",
                      "wave_speed_m_s", "wall", "beds"});
  const double youngest = section["youngest"].number(Range::at_least(0));
  AgeModel model{.youngest = youngest,
                 .oldest = section["oldest"].number(Range::at_least(youngest)),
                 .heart_rate = read_norm(section["heart_rate_bpm"], 1 / units::minute),
                 .stroke_volume = read_norm(section["stroke_volume_ml"], ml),
                 .peak_flow_time = read_norm(section["peak_flow_time_ms"], ms),
                 .reverse_volume = read_norm(section["reverse_volume_ml"], ml),
                 .mean_pressure = read_norm(section["mean_pressure_mmhg"], mmhg),
                 .aortic_length = read_norm(section["aortic_length"]),
                 .diameter = read_norm(section["diameter"]),
                 .compliance = read_norm(section["compliance"]),
                 .reference_pressure = read_of_age(section["reference_pressure_mmhg"], mmhg),
                 .ejection_time = read_ejection_time(section["ejection_time_ms"]),
                 .period_step = section["period_step_ms"].number_or(0, Range::between(0, 100)) * ms};
  for (const ConfigNode& item : section["lengthening_segments"].items()) {
    model.lengthening.push_back(read_artery(item, anatomy));
  }
  read_wave_speed(section["wave_speed_m_s"], anatomy, model);
  read_wall(section["wall"], model);
  model.beds = read_beds(section["beds"], anatomy);
  return model;
}

population::InflowShape read_inflow_shape(const ConfigNode& section) {
  section.allow_keys({"rise", "fall", "reverse", "reverse_share"});
  const auto values = [&](const char* key, Range range) {
    std::vector<double> result = section[key].numbers(range);
    if (result.size() < 2) section[key].expected("a list of two or more numbers");
    return result;
  };
  return {values("rise", Range::at_least(0)), values("fall", Range::at_least(0)), values("reverse", {.high = 0}),
          section["reverse_share"].number(Range::at_least(0))};
}

}  // namespace pulsemill::io
