#include "simulation/study.hpp"

#include <cmath>

#include "analysis/analyser.hpp"
#include "analysis/indices/site.hpp"
#include "analysis/indices/ventricle.hpp"
#include "analysis/recording_analyser.hpp"
#include "simulation/beat/adaptation.hpp"
#include "simulation/fit/results.hpp"

namespace pulsemill::simulation {
namespace {

void add(Layout& layout, const char* role, Type type, const std::vector<std::string>& dimensions,
         const std::vector<solver::Quantity>& quantities) {
  for (const solver::Quantity& quantity : quantities) {
    layout.variables.push_back({quantity, type, dimensions, {{"role", role}}});
  }
}

void add_waves(Layout& layout, const Study& study, const analysis::Analyser& analyser, double duration) {
  add(layout, "wave", Type::float64, {}, {{"period", "s", "length of the subject's beat"}});
  add(layout, "wave", Type::int32, {}, {{"samples", "1", "stored length of each wave"}});
  if (study.plan.recording) {
    layout.dimensions.push_back({{"beat", "1", "beat of the recording"}, study.population.most_beats()});
    add(layout, "wave", Type::float64, {"beat"}, {analysis::RecordingAnalyser(study.plan).beat_times().front()});
  }
  if (analyser.signals().empty()) return;

  Dimension sample{{"sample", "s", "time since the first stored sample"},
                   static_cast<std::size_t>(std::ceil(duration * layout.sample_rate))};
  sample.values.reserve(sample.size);
  for (std::size_t n = 0; n < sample.size; ++n) sample.values.push_back(n / layout.sample_rate);
  layout.dimensions.push_back(std::move(sample));
  add(layout, "wave", Type::float32, {"site", "sample"}, analyser.signals());
  if (study.plan.has_ventricle) add(layout, "wave", Type::float32, {"sample"}, analysis::ventricle_signals());
  for (const Sensor& sensor : study.sensors) {
    add(layout, "wave", Type::float32, {"site", "sample"}, {sensor.quantity()});
    if (sensor.source) layout.variables.back().attributes["from"] = analysis::describe(*sensor.source).name;
    add(layout, "sensor", Type::float64, {}, sensor.settings());
  }
}

void add_indices(Layout& layout, const Study& study, const analysis::Analyser& analyser) {
  const auto add_chosen = [&](const std::vector<std::string>& dimensions, const std::vector<solver::Quantity>& all) {
    for (const solver::Quantity& quantity : all) {
      if (study.plan.has_chosen(quantity.name)) {
        add(layout, "index", Type::float64, dimensions, {quantity});
      } else if (!analyser.signals().empty() && analysis::indices_of_place.contains(quantity.name)) {
        add(layout, "wave", Type::float64, dimensions, {quantity});
      }
    }
  };
  add_chosen({}, analyser.subject_quantities());
  if (study.plan.has_ventricle) add_chosen({}, PhysiologicalAdaptation::ventricle_quantities());
  add_chosen({"site"}, analyser.site_quantities());
  if (study.plan.recording) {
    const analysis::RecordingAnalyser recording(study.plan);
    add(layout, "beat", Type::float64, {"site", "beat"}, recording.beat_quantities());
    if (!study.plan.has_arrival_times) return;
    add(layout, "beat", Type::float64, {"beat"},
        {recording.beat_times().back(),
         {"beat_kind", "1", "0 normal, 1 ectopic, 2 after an ectopic beat's pause, 3 silent"}});
  }
}

/// netCDF's way to hold text of a fixed length, which is the only kind that ranks can write independently.
void add_text(Layout& layout, const char* role, const solver::Quantity& quantity) {
  add(layout, role, Type::character, {"character"}, {quantity});
  layout.variables.back().attributes["_Encoding"] = "utf-8";
}

void add_fit(Layout& layout, const fit::Problem& problem) {
  add(layout, "fit", Type::float64, {}, fit::number_quantities(problem));
  if (!problem.waves.empty())
    layout.dimensions.push_back({{"phase", "1", "sample of a measured beat"}, fit::beat_phases});
  add(layout, "fit", Type::float32, {"phase"}, fit::beat_quantities(problem));
  if (problem.has_ids) add_text(layout, "fit", {"id", "1", "the id in the table of measurements"});
  for (const std::string& caveat : problem.caveats) layout.attributes["fit_caveats"] += caveat + '\n';
}

void add_diagnostics(Layout& layout, const Study& study) {
  add(layout, "solver", Type::int32, {},
      {{"method", "1", "1 plain sweeps, 2 shifted sweeps, 3 time steps, 4 closed form"}});
  if (study.plan.recording) add(layout, "solver", Type::int32, {}, {{"time_steps", "1", "time steps taken"}});
  add(layout, "solver", Type::int32, {}, {{"sweeps", "1", "sweeps taken"}});
  if (!study.plan.recording) {
    add(layout, "solver", Type::int32, {}, {{"harmonics", "1", "harmonics used, the mean included"}});
    add(layout, "solver", Type::float64, {}, {{"residual", "mmHg", "last RMS change of pressure at the worst node"}});
  }
  add(layout, "solver", Type::float64, {},
      {{"roughness", "mmHg", "RMS pressure that the mesh and the harmonics do not resolve, at worst"}});
  add(layout, "solver", Type::float64, {}, {{"mass_balance", "1", "outflow over inflow, minus 1"}});

  layout.dimensions.push_back({{"character", "1", "byte of a text"}, longest_text});
  add_text(layout, "solver", {failure_reason_name, "1", "why the subject failed, or a warning about one that is done"});
}

}  // namespace

Layout layout_of(const Study& study, double duration) {
  const analysis::Analyser analyser(study.plan);
  Layout layout{.sample_rate = study.plan.sample_rate};
  for (const auto& [name, text] : analyser.attributes()) layout.attributes[name] = text;
  layout.dimensions.push_back({{"site", "1", "site name"}, analyser.site_names().size(), analyser.site_names()});
  add_waves(layout, study, analyser, duration);
  add(layout, "input", Type::float64, {}, study.population.inputs());
  add_indices(layout, study, analyser);
  if (study.fit) add_fit(layout, *study.fit);
  add_diagnostics(layout, study);
  return layout;
}

}  // namespace pulsemill::simulation
