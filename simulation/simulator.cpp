#include "simulation/simulator.hpp"

#include <optional>

#include "analysis/analyser.hpp"
#include "analysis/indices/ventricle.hpp"
#include "analysis/recording_analyser.hpp"
#include "simulation/fit/results.hpp"
#include "simulation/quality_checks.hpp"
#include "simulation/row.hpp"
#include "solver/model/units.hpp"
#include "solver/transient/recorder.hpp"

namespace pulsemill::simulation {
namespace {

/// A multi-beat simulation needs the subject's own periodic beat only for its indices, and to know where its beats are.
analysis::Plan plan_of_beat(analysis::Plan plan) {
  if (plan.recording) plan.signals.clear();
  if (plan.chosen && plan.recording) plan.chosen->insert({"onset", "R_wave_time"});
  return plan;
}

std::size_t place_of(const std::string& name, const std::vector<solver::Quantity>& quantities) {
  return std::ranges::find(quantities, name, &solver::Quantity::name) - quantities.begin();
}

}  // namespace

class Simulator::Workspace {
 public:
  Workspace(const Study& of, const Layout& layout)
      : study(of),
        writer(layout),
        records_by_time_steps_(layout.find("sweeps") == nullptr),
        analyser_(plan_of_beat(of.plan)),
        recording_analyser_(of.plan),
        solver_(of.settings) {
    if (of.fit) fitter_.emplace(*of.fit, of.population, of.plan, solver_);
    for (const analysis::Signal signal : of.plan.signals) signals_.push_back(analysis::describe(signal));
  }

  void start(const Row& row, std::uint64_t subject) {
    writer.start(row);
    if (study.fit) writer.set_text("id", study.fit->cases.at(subject - 1).id);
  }

  void check(const Interruption& interruption) {
    if (fitter_) fitter_->refuse_idle_unknowns(interruption);
  }

  void simulate(std::uint64_t subject, const Interruption& interruption) {
    if (fitter_) return fit(*fitter_, subject, interruption);
    simulate(study.population.model(subject), subject, interruption);
  }

  /// Returns the model as it was solved.
  const population::Model& simulate(const population::Model& model, std::uint64_t subject,
                                    const Interruption& interruption) {
    writer.set_all(study.population.inputs(), model.inputs);
    writer.set("period", model.inflow.period);
    const population::Model& adapted = solver_.adapt(model, interruption);
    if (!model.regulation.empty()) {
      writer.set(population::resistance_input, solver::peripheral_resistance(adapted.network));
    }
    if (model.ventricle)
      writer.set_all(PhysiologicalAdaptation::ventricle_quantities(), solver_.adaptation().ventricle_values());
    solve(adapted, subject, interruption);
    return adapted;
  }

  const Study& study;
  RowWriter writer;

 private:
  void fit(fit::Fitter& fitter, std::uint64_t subject, const Interruption& interruption) {
    const fit::Problem& problem = *study.fit;
    const fit::Estimate estimate = fitter.fit(subject, interruption);
    const population::Model fitted = study.population.model(subject, estimate.point);
    const population::Model& model = simulate_fitted(fitted, subject, interruption);
    const fit::Observation seen = fitter.observe(subject, model, solver_.solve(model, interruption));
    const fit::Results results = fit::results_of(problem, problem.cases.at(subject - 1), estimate, seen);
    writer.set_all(fit::number_quantities(problem), results.numbers);
    writer.set_all(fit::beat_quantities(problem), results.beats);
  }

  const population::Model& simulate_fitted(const population::Model& fitted, std::uint64_t subject,
                                           const Interruption& interruption) {
    try {
      return simulate(fitted, subject, interruption);
    } catch (const solver::SubjectFailure& failure) {
      throw led_astray(failure);
    }
  }

  void solve(const population::Model& model, std::uint64_t subject, const Interruption& interruption) {
    if (model.protocol) return record(model, *model.protocol, subject, interruption);
    const analysis::Measurement& beat = solve_beat(model, interruption, filtered_signals(subject));
    store_waves(beat, subject);
    const solver::Diagnostics& found = beat.diagnostics;
    writer.set_integer("harmonics", found.harmonics);
    writer.set("residual", found.residual / units::mmhg);
    store_diagnostics(model.network, found);
  }

  [[nodiscard]] std::vector<analysis::FilteredSignal> filtered_signals(std::uint64_t subject) const {
    std::vector<analysis::FilteredSignal> signals;
    for (const Sensor& sensor : study.sensors) {
      if (sensor.filters()) signals.push_back(sensor.filtered(study.population.individual(subject)));
    }
    return signals;
  }

  /// Finds the periodic steady state, and stores its indices.
  const analysis::Measurement& solve_beat(const population::Model& model, const Interruption& interruption,
                                          std::span<const analysis::FilteredSignal> filtered = {}) {
    const analysis::Measurement& beat = analyser_.measure(
        model.network, model.inflow.period, solver_.solve(model, interruption), person_of(model), filtered);
    writer.set_all(analyser_.subject_quantities(), beat.subject_values);
    writer.set_all(analyser_.site_quantities(), beat.site_values);
    writer.set("roughness", beat.diagnostics.roughness / units::mmhg);
    return beat;
  }

  struct Usual {
    std::vector<analysis::UsualBeat> sites;
    double ejection_start = 0;  // of an inflow that does not eject from its start, s
  };

  /// Stores the indices of the subject's own beat, or leaves them NaN if it has no periodic steady state.
  Usual solve_usual_beat(const population::Model& model, std::uint64_t subject, const Interruption& interruption) {
    const std::size_t sites = study.plan.stored_sites;
    Usual usual{std::vector<analysis::UsualBeat>(sites, {model.inflow.period})};
    try {
      const analysis::Measurement& beat = solve_beat(model, interruption, filtered_signals(subject));
      const std::size_t onsets = place_of("onset", analyser_.site_quantities()) * sites;
      for (std::size_t i = 0; i < sites; ++i) usual.sites[i].onset = beat.site_values[onsets + i];
      if (study.plan.has_arrival_times) {
        usual.ejection_start =
            beat.subject_values[place_of("R_wave_time", analyser_.subject_quantities())] + model.r_wave_lead;
      }
    } catch (const solver::SubjectFailure&) {  // a single pulse in a closed tube is still a valid simulation
    }
    return usual;
  }

  /// What the whole simulation shows, such as the highest pressure at each site, takes the place of the usual beat's.
  void record(const population::Model& model, const solver::Protocol& protocol, std::uint64_t subject,
              const Interruption& interruption) {
    const Usual usual = solve_usual_beat(model, subject, interruption);
    solver::Settings settings = study.settings;
    settings.sample_rate = recording_analyser_.rate(protocol);
    const std::vector<solver::Location> locations = recording_analyser_.locations();
    solver::Recording recording = records_by_time_steps_
                                      ? solver::record(model.network, protocol, locations, settings, interruption)
                                      : recorder_.record(model.network, protocol, locations, settings, interruption);
    // While all beats are resolved, the error indicator stays that of the subject's own, as in a study of single beats.
    if (const double roughness = recording.roughness / units::mmhg; roughness > tolerable_roughness) {
      for (double& stored : writer.values<double>("roughness")) stored = std::fmax(stored, roughness);
    }
    writer.set_integer("time_steps", recording.steps);
    store_diagnostics(model.network, {.method = recording.method,
                                      .sweeps = recording.sweeps,
                                      .mass_balance = recording.mass_balance,
                                      .suction = recording.suction});

    analysis::Timing timing{model.strip.lead_in};
    for (const double lead : model.strip.r_wave_leads) timing.r_waves.push_back(usual.ejection_start - lead);
    const analysis::Measurement whole = recording_analyser_.measure(model.network, protocol, std::move(recording),
                                                                    usual.sites, filtered_signals(subject), timing);
    writer.set_all(recording_analyser_.subject_quantities(), whole.subject_values);
    writer.set_all(recording_analyser_.site_quantities(), whole.site_values);
    writer.set_all(recording_analyser_.beat_quantities(), whole.beat_values, study.plan.stored_sites);
    store_waves(whole, subject);
    writer.set_all(recording_analyser_.beat_times(), whole.beat_times);
    if (!study.plan.has_arrival_times) return;
    std::vector<double> kinds;
    kinds.reserve(model.strip.kinds.size());
    for (const population::BeatKind kind : model.strip.kinds) kinds.push_back(static_cast<int>(kind));
    writer.set_all({{"beat_kind"}}, kinds);
  }

  void store_waves(const analysis::Measurement& measurement, std::uint64_t subject) const {
    const std::size_t sites = study.plan.stored_sites, samples = measurement.samples;
    writer.set_integer("samples", static_cast<long>(samples));
    writer.set_all(signals_, measurement.signals, sites);
    if (study.plan.has_ventricle) writer.set_all(analysis::ventricle_signals(), measurement.ventricle);
    std::size_t filtered = 0;
    for (const Sensor& sensor : study.sensors) {
      writer.set_all(sensor.settings(), sensor.settings_of(subject, study.population.individual(subject)));
      const std::size_t place = sensor.filters() ? filtered++ : place_of(describe(sensor.signal).name, signals_);
      const float* clean = &(sensor.filters() ? measurement.filtered : measurement.signals)[place * sites * samples];
      std::vector<float> sensed(clean, clean + sites * samples);
      for (std::size_t i = 0; i < sites; ++i) {
        sensor.degrade(std::span(sensed).subspan(i * samples, samples), study.plan.sample_rate, subject,
                       study.plan.sites[i].name);
      }
      writer.set_all({sensor.quantity()}, sensed, sites);
    }
  }

  void store_diagnostics(const solver::Network& network, const solver::Diagnostics& found) const {
    writer.set_integer("method", static_cast<int>(found.method));
    writer.set_integer("sweeps", found.sweeps);
    writer.set("mass_balance", found.mass_balance);
    warn_of_suction(network, found.suction);
  }

  void warn_of_suction(const solver::Network& network, const solver::Suction& suction) const {
    constexpr double ripple = 0.1 * units::mmhg;  // round a pressure of exactly 0
    if (suction.pressure > -ripple) return;
    writer.set_text(failure_reason_name, suction_note(suction.pressure, network.segments.at(suction.segment).name));
  }

  bool records_by_time_steps_;  // as all rows do in a file without `sweeps`, which version 0.1 began
  std::vector<solver::Quantity> signals_;
  solver::Recorder recorder_;
  analysis::Analyser analyser_;
  analysis::RecordingAnalyser recording_analyser_;
  BeatSolver solver_;
  std::optional<fit::Fitter> fitter_;
};

Simulator::Simulator(const Study& study, const Layout& layout)
    : workspace_(std::make_unique<Workspace>(study, layout)) {}
Simulator::Simulator(Simulator&&) noexcept = default;
Simulator& Simulator::operator=(Simulator&&) noexcept = default;
Simulator::~Simulator() = default;

void Simulator::check(const Interruption& interruption) { workspace_->check(interruption); }

void Simulator::simulate(const population::Model& model, std::uint64_t subject, const Row& row,
                         const Interruption& interruption) {
  workspace_->writer.start(row);
  workspace_->simulate(model, subject, interruption);
}

Status Simulator::simulate(std::uint64_t subject, const Row& row, const Interruption& interruption) {
  const population::Population& population = workspace_->study.population;
  try {
    workspace_->start(row, subject);
    workspace_->simulate(subject, interruption);
    return Status::done;
  } catch (const solver::SubjectFailure& failure) {
    RowWriter& writer = workspace_->writer;
    workspace_->start(row, subject);
    writer.set_all(population.inputs(), population.input_values(subject));
    writer.set_text(failure_reason_name, failure.what());
    return Status::failed;
  }
}

}  // namespace pulsemill::simulation
