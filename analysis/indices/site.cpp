#include "analysis/indices/site.hpp"

#include <cmath>

#include "analysis/indices/derived_indices.hpp"
#include "analysis/indices/pulse_indices.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::analysis {
namespace {

/// Samples after the inlet's onset. A foot may come a little before the inlet's, but not a whole beat after it.
double onset_delay(const SiteWaves& site, std::size_t inlet_onset) {
  const double lead = std::floor(site.period / 8);
  return std::fmod(site.onset + site.period + lead - inlet_onset, site.period) - lead;
}

void add_pressure_indices(Columns& columns, const Pulse& pressure) {
  add_pressure_points(columns, pressure);
  add_augmentation(columns, pressure);
}

void add_ppg_indices(Columns& columns, const Pulse& ppg, double height) {
  add_ppg_points(columns, ppg);
  add_shape_indices(columns, ppg, height, /*is_pressure=*/false);
}

}  // namespace

void add_statistics(Columns& columns, const SiteWaves& site, double sample_rate) {
  const auto add_timed = [&](const char* name, const char* units, const char* meaning, const std::vector<double>& x,
                             double value) {
    columns.add(name, units, meaning, value);
    columns.add({name, "_time"}, "s", {"time of the ", meaning}, sample_of(x, value) / sample_rate);
  };
  const Summary p = summarise(site.pressure), q = summarise(site.flow);
  const Summary u = summarise(site.velocity), a = summarise(site.area);
  add_timed("SBP", "mmHg", "systolic pressure", site.pressure, p.max);
  columns.add("DBP", "mmHg", "diastolic pressure", p.min);
  columns.add("MBP", "mmHg", "mean pressure", p.mean);
  columns.add("PP", "mmHg", "pulse pressure", p.range());
  add_timed("Qmax", "m^3/s", "highest flow", site.flow, q.max);
  add_timed("Qmin", "m^3/s", "lowest flow", site.flow, q.min);
  columns.add("Qmean", "m^3/s", "mean flow", q.mean);
  columns.add("Qtotal", "m^3", "net volume that passes", q.mean * site.flow.size() / sample_rate);
  add_timed("Umax", "m/s", "highest velocity", site.velocity, u.max);
  add_timed("Umin", "m/s", "lowest velocity", site.velocity, u.min);
  columns.add("Umean", "m/s", "mean velocity", u.mean);
  add_timed("Amax", "m^2", "largest area", site.area, a.max);
  columns.add("Amin", "m^2", "smallest area", a.min);
  columns.add("Amean", "m^2", "mean area", a.mean);
}

void add_place(Columns& columns, const Plan& plan, const SiteWaves& site, double rate, double distance) {
  columns.add("onset", "s", "time of the first stored sample after the start of the inflow", site.onset / rate);
  if (!plan.has_vessels()) return;
  columns.add("ppg_onset", "s", "time of the first stored PPG sample after the start of the inflow",
              site.ppg_onset / rate);
  columns.add("distance", "m", "distance from the inlet along the vessels", distance);
}

void add_site_indices(Columns& columns, const Plan& plan, const SiteWaves& site, double rate, std::size_t inlet_onset,
                      double distance) {
  add_statistics(columns, site, rate);
  add_place(columns, plan, site, rate, distance);
  add_pressure_indices(columns, site.pressure_pulse);
  if (!plan.has_vessels()) return;
  columns.add("onset_delay", "s", "onset after that of the inlet", onset_delay(site, inlet_onset) / rate);
  add_ppg_indices(columns, site.ppg_pulse, plan.height);
  if (plan.has_arrival_times) {
    columns.add("PAT", "ms", "pulse arrival time, from the R wave to the foot of the PPG", site.arrival / units::ms);
  }
  if (plan.has_derived_signals) add_derived_indices(columns, site);
}

std::set<std::string> indices_of_pressure_points() {
  return name_columns([](Columns& columns) { add_pressure_indices(columns, {}); });
}

std::set<std::string> indices_of_ppg_points() {
  return name_columns([](Columns& columns) { add_ppg_indices(columns, {}, 1); });
}

}  // namespace pulsemill::analysis
