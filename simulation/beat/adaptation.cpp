#include "simulation/beat/adaptation.hpp"

#include <utility>

#include "solver/model/failure.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::simulation {
namespace {

using population::VentricleChanges, population::VentricleModel;

constexpr double flow_tolerance = 0.005;  // above the fit's error, so that a control keeps its own resistances

/// Before any modifier.
const solver::Network& usual_network_of(const population::Model& model) {
  return model.unmodified ? model.unmodified->network : model.network;
}

solver::Ventricle ventricle_for(const VentricleModel& model, double stroke_volume, double ejection_time) {
  solver::Ventricle ventricle = model.ventricle;
  if (model.source_share) ventricle.source_resistance = *model.source_share * ejection_time / stroke_volume;
  return ventricle;
}

void change_valve(solver::Valve& valve, const VentricleChanges& changes) {
  valve.open_area = (changes.valve_area > 0 ? changes.valve_area : valve.open_area) * changes.valve_factor;
  valve.shut_area += changes.leak_area;
}

/// A ventricle so many times as large, at the same pressures.
void resize(solver::Ventricle& ventricle, solver::Elastance& elastance, double factor) {
  elastance.most /= factor;
  elastance.least /= factor;
  ventricle.unstressed_volume *= factor;
  ventricle.source_resistance /= factor;
}

void give_hearts(solver::Protocol& protocol, const solver::Inflow& own, const solver::Elastance& usual,
                 const std::vector<population::Contraction>& contractions) {
  for (std::size_t k = 0; k < protocol.beats.size(); ++k) {
    const population::Contraction& contraction = contractions.at(k);
    solver::Elastance elastance = usual;
    elastance.most = std::lerp(usual.least, usual.most * contraction.contractility, contraction.strength);
    elastance.duration *= contraction.duration;
    solver::Inflow& beat = protocol.beats[k];
    beat.heart.emplace(own.heart.value()).elastance = elastance;
    beat.flow = [gain = contraction.strength, period = own.period, flow = own.flow](double time) {
      return time < period ? gain * flow(time) : 0;
    };
  }
}

}  // namespace

void PhysiologicalAdaptation::give_ventricle(population::Model& model, const population::VentriclePlan& plan,
                                             solver::Inflow& usual_inflow) {
  const solver::Network& usual_network = usual_network_of(model);
  const VentricleModel& given = plan.model;
  const VentricleChanges& changes = plan.changes;
  solver::Inflow& inflow = model.inflow;
  const auto settle = [&](const solver::Network& network, solver::Inflow& beat) {
    solver::Ventricle& ventricle = beat.heart.value();
    ventricle.elastance = elastance_;
    beat.flow = solver::guess_flow(network, ventricle, elastance_, beat.period);
    fitter_.improve_guess(network, beat);
  };

  elastance_ = given.elastance;
  if (changes.refits) {
    solver::Ventricle& adapted =
        inflow.heart.emplace(ventricle_for(given, solver::mean_flow(inflow) * inflow.period, plan.ejection_time));
    change_valve(adapted.aortic, changes);
    fitter_.fit(model.network, {plan.ejection_time, given.ejection_fraction}, elastance_, inflow);
  } else {
    if (given.is_fitted) {
      usual_inflow.heart =
          ventricle_for(given, solver::mean_flow(usual_inflow) * usual_inflow.period, plan.usual_ejection_time);
      fitter_.fit(usual_network, {plan.usual_ejection_time, given.ejection_fraction}, elastance_, usual_inflow);
    } else {
      const double full = given.ventricle.atrial_pressure / elastance_.least;
      usual_inflow.heart =
          ventricle_for(given, given.ejection_fraction * full, solver::ejection_share * elastance_.duration);
      settle(usual_network, usual_inflow);
    }
    if (!model.unmodified && changes == VentricleChanges{}) {
      inflow = usual_inflow;
      return;
    }
    solver::Ventricle& kept = inflow.heart.emplace(*usual_inflow.heart);
    change_valve(kept.aortic, changes);
    resize(kept, elastance_, plan.size_factor);
    elastance_.duration *= plan.duration_factor;
  }
  inflow.heart->atrial_pressure *= changes.filling_pressure;
  elastance_.most *= changes.contractility;
  elastance_.least *= changes.stiffness;
  elastance_.duration *= changes.duration;
  if (!(elastance_.most > elastance_.least)) {
    throw solver::SubjectFailure(
        "the aortic valve never opens: the ventricle is no stiffer in systole than in diastole");
  }
  settle(model.network, inflow);
}

void PhysiologicalAdaptation::regulate(population::Model& model, const std::function<double()>& find_flow) {
  constexpr int most_rounds = 30;
  const std::vector<double> ports = solver::port_means(model.inflow);
  double flow = solver::mean_flow(model.inflow);
  for (int round = 0; round < most_rounds; ++round) {
    regulator_.regulate(model.network, flow, ports);
    if (!model.ventricle) return;
    // A ventricle is afterload-dependent, so the new resistances change its flow.
    if (const double found = find_flow(); std::abs(std::exchange(flow, found) / found - 1) < flow_tolerance) return;
  }
  throw solver::SubjectFailure("the ventricle and the regulated beds find no rest",
                               "lower their gain, or regulate fewer");
}

void PhysiologicalAdaptation::adapt(population::Model& model, const std::function<double()>& find_flow) {
  solver::Inflow usual_inflow = model.unmodified ? model.unmodified->inflow : model.inflow;
  if (model.ventricle) give_ventricle(model, *model.ventricle, usual_inflow);
  if (!model.regulation.empty()) {
    regulator_.start(model.regulation, usual_network_of(model), usual_inflow, model.network);
    regulate(model, find_flow);
  }
  if (model.ventricle && model.protocol)
    give_hearts(*model.protocol, model.inflow, elastance_, model.ventricle->contractions);
}

std::vector<solver::Quantity> PhysiologicalAdaptation::ventricle_quantities() {
  return {{"max_elastance", "mmHg/ml", "the ventricle's elastance at its peak"},
          {"min_elastance", "mmHg/ml", "the ventricle's elastance at rest"},
          {"contraction_time", "ms", "time at which the ventricle relaxes, tau2"}};
}

std::vector<double> PhysiologicalAdaptation::ventricle_values() const {
  constexpr double unit = units::mmhg / units::ml;
  return {elastance_.most / unit, elastance_.least / unit, elastance_.duration / units::ms};
}

}  // namespace pulsemill::simulation
