#include "population/arterial_recipe.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "population/body/impossible.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::population {
namespace {

Heart varied_heart(Heart heart, const Variations& variations) {
  const Variation &rate = variations[Property::heart_rate], &volume = variations[Property::stroke_volume];
  heart.period = (rate.value ? 1 / *rate.value : heart.period) / rate.factor;
  heart = amplified(heart, volume.value ? volume.of(0) / heart.stroke_volume : volume.factor);
  heart.peak_flow_time = variations[Property::peak_flow_time].of(heart.peak_flow_time);
  heart.ejection_time = variations[Property::ejection_time].of(heart.ejection_time);
  heart.reverse_volume = variations[Property::reverse_volume].of(heart.reverse_volume);
  return heart;
}

}  // namespace

struct ArterialRecipe::Subject {
  double age = NAN;
  Variations variations;
  Traits traits;
  solver::Blood blood;
  Heart healthy_heart, heart;  // before and after the modifiers
  Heart aged_heart;            // for which the age model sizes the beds

  // Known once the arteries are made.
  Body body;
  double k3 = NAN, resistance = NAN, outflow_pressure = NAN;
};

ArterialRecipe::ArterialRecipe(Parts parts, const std::vector<solver::Quantity>& axes)
    : parts_(std::move(parts)), unchanged_(unchanged_body(parts_.anatomy)) {
  for (const solver::Quantity& axis : axes) {
    if (axis.name == age_quantity().name) age_axis_ = parameters_.size();
    parameters_.push_back(find_parameter(axis.name));
  }
}

template <typename Store>
void ArterialRecipe::list_inputs(const Subject& subject, Store store) const {
  using units::mmhg, units::ml, units::ms;
  const Heart heart = parts_.inflow.has_flow() ? subject.heart : Heart{subject.heart.period, NAN, NAN, NAN, NAN};
  store("input_heart_rate", "1/min", "prescribed heart rate", units::minute / heart.period);
  store("input_stroke_volume", "ml", "prescribed stroke volume", heart.stroke_volume / ml);
  store("input_ejection_time", "ms", "prescribed ejection time", heart.ejection_time / ms);
  store("input_peak_flow_time", "ms", "prescribed time of peak flow", heart.peak_flow_time / ms);
  store("input_reverse_volume", "ml", "prescribed reverse flow volume", heart.reverse_volume / ml);
  store("input_blood_density", "kg/m^3", "blood density", subject.blood.density);
  store("input_blood_viscosity", "Pa s", "blood viscosity", subject.blood.viscosity);
  store("input_profile_order", "1", "order of the velocity profile", subject.blood.profile_order);
  store(resistance_input, "Pa s/m^3", "resistance of all the outlets in parallel", subject.resistance);
  if (!parts_.ageing) return;

  const AgeModel& ageing = *parts_.ageing;
  const Traits& traits = subject.traits;
  store("input_mean_pressure", "mmHg", "mean pressure that the age model aims at", traits.mean_pressure / mmhg);
  store("input_reference_pressure", "mmHg", "diastolic pressure of the age model", traits.reference_pressure / mmhg);
  store("input_outflow_pressure", "mmHg", "outflow pressure of the first outlet", subject.outflow_pressure / mmhg);
  store("input_wave_speed", "m/s", "carotid-femoral wave speed that the age model aims at", traits.wave_speed);
  store("input_diameter", "1", "factor of the age model on the diameter of the large arteries", traits.diameter);
  store("input_aortic_length", "1", "factor of the age model on the proximal aorta's length", traits.aortic_length);
  store("input_compliance", "1", "factor of the age model on the compliance of the beds", traits.compliance);
  store("input_k1", "Pa", "k1 of Eh/r = k1 exp(k2 r) + k3", ageing.wall.k1);
  store("input_k2", "1/m", "k2 of Eh/r = k1 exp(k2 r) + k3", ageing.wall.k2);
  store("input_k3", "Pa", "k3 of Eh/r = k1 exp(k2 r) + k3", subject.k3);
  store("input_wall_viscosity_b0", "kg/s", "b0 of the wall viscosity b0 + b1/r", ageing.wall_viscosity.constant);
  store("input_wall_viscosity_b1", "kg m/s", "b1 of the wall viscosity b0 + b1/r", ageing.wall_viscosity.over_radius);

  // Age and the ten variations are stored even if the design leaves them alone.
  const auto store_quantity = [&](const solver::Quantity& quantity, double value) {
    store(quantity.name.c_str(), quantity.units.c_str(), quantity.long_name.c_str(), value);
  };
  if (!age_axis_) store_quantity(age_quantity(), subject.age);
  for (const Parameter& parameter : parameters()) {
    if (parameter.form != Parameter::Form::sd || !parameter.needs_ageing ||
        std::ranges::count(parameters_, &parameter) > 0)
      continue;
    store_quantity(parameter.quantity, subject.variations[parameter.property].value ? NAN : 0);
  }
}

std::vector<solver::Quantity> ArterialRecipe::inputs() const {
  std::vector<solver::Quantity> result;
  list_inputs(Subject{}, [&](const char* name, const char* units, const char* long_name, double /*value*/) {
    result.push_back({name, units, long_name});
  });
  return result;
}

/// All that needs no arteries. `heart` is still the healthy one.
ArterialRecipe::Subject ArterialRecipe::describe(const Point& point) const {
  Subject subject{.blood = unchanged_.blood};
  Variations& variations = subject.variations;
  for (std::size_t axis = 0; axis < point.size(); ++axis) {
    if (parameters_[axis] != nullptr) parameters_[axis]->set(point[axis], variations);
  }
  subject.blood.density = variations[Property::blood_density].of(subject.blood.density);
  subject.blood.viscosity = variations[Property::blood_viscosity].of(subject.blood.viscosity);
  if (parts_.ageing) {
    subject.age = age_axis_ ? point[*age_axis_] : parts_.ageing->youngest;
    subject.traits = aged_traits(*parts_.ageing, subject.age, variations);
    subject.heart = subject.aged_heart = aged_heart(*parts_.ageing, subject.age, variations);
  }
  if (!parts_.ageing || !parts_.inflow.has_flow()) {
    subject.heart = varied_heart(parts_.inflow.measured_heart(), variations);
  }
  if (!parts_.inflow.has_reverse_flow()) subject.heart.reverse_volume = 0;
  subject.healthy_heart = subject.heart;
  return subject;
}

void ArterialRecipe::make_arteries(Subject& subject) const {
  if (!(subject.blood.density > 0))
    impossible("the blood density, {:.4g} kg/m3, is not positive", subject.blood.density);
  if (!(subject.blood.viscosity >= 0))
    impossible("the blood viscosity, {:.4g} Pa s, is negative", subject.blood.viscosity);
  Body& body = subject.body;
  body = {subject.blood, unchanged_.branches, subject.aged_heart};
  for (Branch& branch : body.branches) {
    Vessel& vessel = branch.vessel;
    vessel.reference_pressure = subject.variations[Property::reference_pressure].of(vessel.reference_pressure);
    vessel.outflow_pressure = subject.variations[Property::outflow_pressure].of(vessel.outflow_pressure);
  }
  if (parts_.ageing) subject.k3 = age_arteries(*parts_.ageing, subject.traits, parts_.anatomy, body);
  if (parts_.anatomy.wall_coupling == WallCoupling::published) give_published_walls(body);
}

Heart ArterialRecipe::rounded(const Heart& heart, bool is_down) const {
  return with_rounded_period(heart, parts_.ageing && parts_.inflow.has_flow() ? parts_.ageing->period_step : 0,
                             is_down);
}

Timeline ArterialRecipe::timeline_of(const Point& point) const {
  return parts_.recording ? Timeline(parts_.recording->changes, point) : Timeline({}, point);
}

/// Rounded, for a heart that is not too slow.
Heart ArterialRecipe::beating(const Heart& heart, bool is_down) const {
  if (!(heart.period > 0 && heart.period <= slowest_period())) {
    impossible("the heart rate, {:.4g}/min, is below {:.4g}", units::minute / heart.period,
               units::minute / slowest_period());
  }
  return rounded(heart, is_down);
}

double ArterialRecipe::r_wave_lead(const Point& moment, const Subject& subject, const Heart& heart) const {
  if (parts_.ventricle) return parts_.ventricle->electromechanical_delay;
  // Sourced, but recalled: Weissler et al. (1968), for people. It says nothing of a heart as fast as a rodent's.
  constexpr double fastest = 240, sd = 13 * units::ms;
  const double rate = units::minute / heart.period, usual = rate <= fastest ? (131 - 0.4 * rate) * units::ms : NAN;
  const double period = subject.variations[Property::pre_ejection_period].of(usual, sd);
  if (period < 0) impossible("the pre-ejection period, {:.4g} ms, is negative", period / units::ms);
  return period * pre_ejection_factor(parts_.modifiers, moment);
}

void ArterialRecipe::make_inflows(const Timeline& timeline, std::uint64_t individual, Subject& subject,
                                  Model& model) const {
  const Point start = timeline.at(0);
  subject.heart = modified_heart(parts_.modifiers, start, subject.heart);  // stored, even if it is impossible
  const Heart heart = beating(subject.heart, model.rounds_period_down),
              healthy = rounded(subject.healthy_heart, model.rounds_period_down);
  model.inflow = parts_.inflow.inflow(heart, healthy);
  model.r_wave_lead = r_wave_lead(start, subject, heart);
  if (parts_.ventricle) {
    VentriclePlan& plan = model.ventricle.emplace(modified_ventricle(parts_.modifiers, start, *parts_.ventricle));
    plan.usual_ejection_time = subject.healthy_heart.ejection_time;
    plan.ejection_time = heart.ejection_time;
  }
  if (!parts_.recording) return;
  const auto pace_at = [&](double time) {
    if (parts_.recording->changes.empty()) return Pace{heart, model.r_wave_lead};
    const Point moment = timeline.at(time, /*after=*/time > 0);
    Pace pace{beating(modified_heart(parts_.modifiers, moment, subject.healthy_heart), model.rounds_period_down)};
    pace.r_wave_lead = r_wave_lead(moment, subject, pace.heart);
    if (model.ventricle) {
      const VentriclePlan &first = *model.ventricle, now = modified_ventricle(parts_.modifiers, moment, first.model);
      pace.contraction = {
          .duration = now.duration_factor * now.changes.duration / (first.duration_factor * first.changes.duration),
          .contractility = now.changes.contractility / first.changes.contractility};
    }
    return pace;
  };
  model.protocol = make_protocol(*parts_.recording, parts_.inflow, pace_at, healthy, individual, model.strip,
                                 model.ventricle ? &model.ventricle->contractions : nullptr);
}

/// The modifiers act anew at each moment, so that a change that is held gives the outlets of a subject who always had
/// it.
std::vector<solver::OutletChange> ArterialRecipe::outlet_changes(const Timeline& timeline, const Body& unmodified,
                                                                 const Model& model) const {
  std::vector<solver::OutletChange> changes;
  for (const auto& [time, point] : timeline.moments(model.duration())) {
    Body body = unmodified;
    modify_arteries(parts_.modifiers, point, parts_.anatomy, body);
    std::size_t outlet = 0;
    for (const Branch& branch : body.branches) {
      if (!has_outlet(branch.vessel)) continue;
      if (outlet == changes.size()) changes.push_back({outlet});
      changes[outlet].times.push_back(model.strip.lead_in + time);
      changes[outlet++].resistances.push_back(solver::resistances_of(outlet_of(branch, body.blood)));
    }
  }
  std::erase_if(changes, [](const solver::OutletChange& change) {
    return std::ranges::count(change.resistances, change.resistances.front()) == std::ssize(change.resistances);
  });
  return changes;
}

void ArterialRecipe::build(const Point& point, std::uint64_t individual, Model& model) const {
  Subject subject = describe(point);
  const auto store_inputs = [&] {
    list_inputs(subject, [&](const char*, const char*, const char*, double value) { model.inputs.push_back(value); });
  };
  try {
    if (parts_.ageing && !(subject.age >= parts_.ageing->youngest && subject.age <= parts_.ageing->oldest)) {
      throw solver::SubjectFailure(
          fmt::format("{}the age model does not reach an age of {:.4g}", impossible_subject, subject.age),
          fmt::format("it covers {:.4g} to {:.4g}", parts_.ageing->youngest, parts_.ageing->oldest));
    }
    const Timeline timeline = timeline_of(point);
    make_inflows(timeline, individual, subject, model);
    make_arteries(subject);
    if ((parts_.ventricle || !parts_.modifiers.regulation.empty()) && parts_.modifiers.may_change_body()) {
      const Heart healthy = rounded(subject.healthy_heart, model.rounds_period_down);
      model.unmodified = {to_network(subject.body, parts_.anatomy), parts_.inflow.inflow(healthy, healthy)};
    }
    if (parts_.modifiers.beds_follow_time && model.protocol) {
      model.protocol->outlet_changes = outlet_changes(timeline, subject.body, model);
    }
    modify_arteries(parts_.modifiers, timeline.at(0), parts_.anatomy, subject.body);
  } catch (const solver::SubjectFailure&) {
    store_inputs();
    throw;
  }
  model.age = subject.age;
  model.network = to_network(subject.body, parts_.anatomy);
  if (!parts_.modifiers.regulation.empty()) model.regulation = regulation_of(subject.body);

  subject.resistance = solver::peripheral_resistance(model.network);
  if (!model.network.outlets.empty()) subject.outflow_pressure = model.network.outlets.front().outflow_pressure;
  store_inputs();
  model.posture = std::move(subject.body.posture);
  apply_gravity(parts_.anatomy, model.posture, model.network);
}

void ArterialRecipe::check_modifiers(const Point& point) const {
  Subject subject = describe(point);
  const std::vector<Point> moments = timeline_of(point).extremes();
  for (const Point& moment : moments) {
    modified_heart(parts_.modifiers, moment, subject.heart);
    pre_ejection_factor(parts_.modifiers, moment);
    if (parts_.ventricle) modified_ventricle(parts_.modifiers, moment, *parts_.ventricle);
  }
  try {
    for (const Point& moment : moments) {
      make_arteries(subject);
      modify_arteries(parts_.modifiers, moment, parts_.anatomy, subject.body);
    }
  } catch (const BadModifier&) {
    throw;
  } catch (const solver::SubjectFailure&) {
    // This individual fails alone in the run, and the modifiers are tried on a usual one instead.
    Point usual = point;
    for (std::size_t axis = 0; axis < point.size(); ++axis) {
      if (parameters_[axis] != nullptr && parameters_[axis]->form == Parameter::Form::sd) usual[axis] = 0;
    }
    if (usual != point) check_modifiers(usual);
  }
}

std::size_t ArterialRecipe::most_beats() const {
  return parts_.recording ? population::most_beats(*parts_.recording) : 0;
}

double ArterialRecipe::slowest_period() const {
  const double usual = units::minute / slowest_heart_rate, measured = parts_.inflow.measured_heart().period;
  return measured > usual ? 2 * measured : usual;
}

double ArterialRecipe::longest_duration(const Design& design) const {
  if (parts_.recording && parts_.recording->duration) return *parts_.recording->duration;
  DesignProbe probe{.budget = 100'000, .tails = true};
  for (std::size_t axis = 0; axis < parameters_.size(); ++axis) {
    const auto reads_axis = [axis](const InflowScaling& scaling) { return scaling.heart_rate.formula.reads(axis); };
    if (axis == age_axis_ || (parameters_[axis] != nullptr && parameters_[axis]->property == Property::heart_rate) ||
        std::ranges::any_of(parts_.modifiers.inflow, reads_axis)) {
      probe.axes.push_back(axis);
    }
  }
  double longest = 0;
  for (const Point& point : design.probe(probe)) {
    Heart heart = describe(point).heart;
    for (const InflowScaling& scaling : parts_.modifiers.inflow) heart.period /= scaling.heart_rate.formula(point);
    if (!(heart.period > 0 && heart.period < slowest_period())) heart.period = slowest_period();
    longest = std::max(longest, rounded(heart, /*is_down=*/false).period);
  }
  return parts_.recording ? longest_recording(*parts_.recording, longest) : longest;
}

}  // namespace pulsemill::population
