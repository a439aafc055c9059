#include "io/config/population/read_windkessel.hpp"

#include "solver/model/units.hpp"

namespace pulsemill::io {
namespace {

void read_ejection_time(const ConfigNode& node, population::EjectionLaw& law) {
  node.allow_keys({"time_s", "at_stroke_volume_ml", "at_heart_rate_bpm", "s_per_ml", "s_per_bpm"});
  law.duration = node["time_s"].number(Range::positive());
  law.stroke_volume = node["at_stroke_volume_ml"].number(Range::positive()) * units::ml;
  law.heart_rate = node["at_heart_rate_bpm"].number(Range::positive()) / units::minute;
  law.per_volume = node["s_per_ml"].number() / units::ml;
  law.per_rate = node["s_per_bpm"].number() * units::minute;
}

void read_shape(const ConfigNode& node, population::EjectionLaw& law) {
  node.allow_keys(
      {"rise_time", "rise_flow", "peak_time", "fall_time", "fall_flow", "join_time", "trough_time", "trough_flow"});
  double latest = 0;
  const auto next_time = [&](const char* key) { return latest = node[key].number({latest, 1, true, true}); };
  law.rise = {next_time("rise_time"), node["rise_flow"].number(Range::between(0, 1))};
  law.peak_time = next_time("peak_time");
  law.fall = {next_time("fall_time"), node["fall_flow"].number(Range::between(0, 1))};
  law.join_time = next_time("join_time");
  law.trough = {next_time("trough_time"), node["trough_flow"].number(Range::between(-1, 0))};
}

}  // namespace

population::WindkesselLaw read_windkessel(const ConfigNode& section) {
  section.allow_keys({"ejection", "shape", "time_step_s", "root_radius_m"});
  population::WindkesselLaw law;
  read_ejection_time(section["ejection"], law.ejection);
  read_shape(section["shape"], law.ejection);
  law.ejection.time_step = section["time_step_s"].number(Range::between(1e-5, 0.01));
  law.root_radius = section["root_radius_m"].number(Range::between(1e-4, 0.1));
  return law;
}

}  // namespace pulsemill::io
