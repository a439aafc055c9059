#include "measurements/central/assessment.hpp"

#include <cmath>

#include "measurements/central/methods/windkessel_fits.hpp"
#include "measurements/central/patient/limits.hpp"
#include "measurements/central/patient/patient.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::measurements::central {
namespace {

double radius_at(const solver::Network& network, std::size_t index, double fraction, double pressure) {
  const solver::Segment& segment = network.segments[index];
  const solver::Wall wall = segment.wall(fraction);
  return wall.radius * solver::widening_at(segment, wall, network.blood, pressure);
}

/// As the inlet sees it at low frequency: that of each outlet, and ∫A/(ρc²)dx by the midpoint rule. m³/Pa.
/// A strain-stiffening wall has (r/r_d)^(1 − b) times the compliance of the square-root tube law at this pressure.
double network_compliance(const solver::Network& network, double pressure) {
  constexpr int parts = 4;
  double sum = 0;
  for (const solver::Outlet& outlet : network.outlets) sum += solver::weighted_compliance(outlet);
  for (const solver::Segment& segment : network.segments) {
    for (int part = 0; part < parts; ++part) {
      const solver::Wall wall = segment.wall((part + 0.5) / parts);
      const double softness = std::pow(solver::widening_at(segment, wall, network.blood, pressure),
                                       1 - solver::wall_exponent(segment, wall));
      sum += softness * segment.length / parts /
             (solver::characteristic_impedance(wall, network.blood) * solver::wave_speed(wall, network.blood));
    }
  }
  return sum;
}

VirtualSubject in_both_scenarios(Patient with_wave, const Beat& central, const Beat& under_cuff) {
  Patient with_cuff = with_wave;
  with_cuff.peripheral = Levels::of_cuff(under_cuff.max(), under_cuff.min());
  with_cuff.pressure.reset();
  with_cuff.pressure_pair.reset();
  return {std::move(with_wave), std::move(with_cuff), central};
}

double try_method(const MethodTrial& trial, const VirtualSubject& subject) {
  const Method& method = *trial.method;
  if (unmet_needs(method.needs, subject.with_wave) != 0) return unknown;
  try {
    if (unmet_needs(method.needs, subject.with_cuff) == 0) return method.estimate(subject.with_cuff, subject.reference);
    Patient patient = subject.with_wave;
    if (trial.time_constant_given) patient.time_constant = subject.time_constant;
    return method.estimate(patient, subject.reference);
  } catch (const solver::SubjectFailure&) {
    return unknown;
  }
}

PressureError try_model(Estimator& estimator, const Patient& patient, Model model, const Selection& selection,
                        const Beat& central) {
  constexpr PressureError none{unknown, unknown, unknown};
  if (model == Model::aorta && !patient.geometry) return none;
  try {
    return score(estimator(patient, model, selection).pressure, central);
  } catch (const solver::SubjectFailure&) {
    return none;
  }
}

}  // namespace

PressureError score(const Beat& estimate, const Beat& reference) {
  const auto [ours, theirs] = on_same_samples(estimate, reference);
  double squares = 0;
  for (std::size_t n = 0; n < ours.size(); ++n) squares += std::pow(ours[n] - theirs[n], 2);
  return {estimate.min() - reference.min(), estimate.max() - reference.max(), std::sqrt(squares / (ours.size() - 1))};
}

void Tally::add(double value) {
  if (!std::isfinite(value)) return;
  const double offset = value - mean_;
  mean_ += offset / ++count_;
  squares_ += offset * (value - mean_);
}

double Tally::mean() const { return count_ > 0 ? mean_ : unknown; }
double Tally::deviation() const { return count_ > 1 ? std::sqrt(squares_ / (count_ - 1)) : unknown; }

void ErrorTally::add(const PressureError& error) {
  diastolic.add(error.diastolic);
  systolic.add(error.systolic);
  rms.add(error.rms);
}

VirtualSubject lumped_subject(const Beat& pressure, const Beat& flow, const solver::Windkessel& windkessel,
                              double ejection_time) {
  VirtualSubject subject = in_both_scenarios({flow, Levels::of_wave(pressure), pressure}, pressure, pressure);
  subject.reference = {.ejection_time = ejection_time,
                       .outflow_pressure = windkessel.outflow_pressure,
                       .resistance = windkessel.total_resistance,
                       .impedance = windkessel.impedance,
                       .compliance = windkessel.compliance};
  subject.time_constant = solver::time_constant(windkessel);
  return subject;
}

Geometry geometry_of(const solver::Network& network, const std::vector<std::size_t>& segments, double diastolic) {
  Geometry geometry{};
  for (std::size_t i = 0; i < geometry.size(); ++i) {
    const double share = central_constants().vessels.at(i).share;
    geometry[i] = {share * network.segments[segments[i]].length, radius_at(network, segments[i], 0, diastolic),
                   radius_at(network, segments[i], share, diastolic)};
  }
  return geometry;
}

Parameters parameters_of(const solver::Network& network, std::size_t aorta, double diastolic) {
  const solver::Wall root = network.segments[aorta].wall(0);
  const double widening = radius_at(network, aorta, 0, diastolic) / root.radius;
  return {.outflow_pressure = network.outlets.at(0).outflow_pressure,
          .wave_speed = solver::widened_wave_speed(network.segments[aorta], root, network.blood, widening),
          .compliance = network_compliance(network, diastolic)};
}

VirtualSubject distributed_subject(const Patient& with_wave, const Beat& central, const Beat& under_cuff,
                                   const Parameters& model) {
  VirtualSubject subject = in_both_scenarios(with_wave, central, under_cuff);
  const Patient at_root{with_wave.flow, Levels::of_wave(central), central};
  Parameters& reference = subject.reference = model;
  for (const char* name : {"LV4", "AR1", "Z4", "AC8"}) {  // the last two are only where the fit starts
    const Method& method = *find_method(name);
    reference[method.parameter] = method.estimate(at_root, reference);
  }
  const solver::Windkessel fitted = fit_windkessel(central, with_wave.flow, reference.windkessel());
  reference.impedance = fitted.impedance;
  reference.compliance = fitted.compliance;
  subject.time_constant = reference.resistance * model.compliance;
  return subject;
}

const std::vector<MethodTrial>& method_trials() {
  static const std::vector<MethodTrial> trials = [] {
    std::vector<MethodTrial> all;
    for (const Method& method : all_methods()) {
      if (method.published()) all.push_back({method.name, &method});
    }
    for (const std::string name : {"OP1", "OP2"}) all.push_back({name + "_tau", find_method(name), true});
    return all;
  }();
  return trials;
}

Assessment assess(Estimator& estimator, const VirtualSubject& subject, const Selection& with_wave,
                  const Selection& with_cuff) {
  Assessment result{Levels::of_wave(subject.central), subject.reference};
  for (std::size_t i = 0; i < method_trial_count; ++i) result.estimates[i] = try_method(method_trials().at(i), subject);
  for (std::size_t i = 0; i < model_trials.size(); ++i) {
    const auto [wave, model] = model_trials[i];
    result.errors[i] = try_model(estimator, wave ? subject.with_wave : subject.with_cuff, model,
                                 wave ? with_wave : with_cuff, subject.central);
  }
  return result;
}

void AssessmentTally::add(const Assessment& assessment) {
  ++subjects;
  for (std::size_t i = 0; i < method_trial_count; ++i) {
    const double reference = assessment.reference[method_trials()[i].method->parameter];
    percent_errors[i].add(100 * (assessment.estimates[i] / reference - 1));
  }
  for (std::size_t i = 0; i < model_trials.size(); ++i) pressure_errors[i].add(assessment.errors[i]);
}

}  // namespace pulsemill::measurements::central
