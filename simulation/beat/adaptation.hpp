#pragma once

#include <functional>

#include "population/model.hpp"
#include "solver/adaptation/heart_fitter.hpp"
#include "solver/adaptation/regulator.hpp"
#include "solver/model/quantity.hpp"

namespace pulsemill::simulation {

/// Finishes the parts of a model that adapt to its arteries: fits its ventricle, and applies autoregulation. Keep one
/// for many subjects.
class PhysiologicalAdaptation {
 public:
  explicit PhysiologicalAdaptation(const solver::Settings& settings) : fitter_(settings), regulator_(settings) {}

  static bool is_needed_by(const population::Model& model) { return model.ventricle || !model.regulation.empty(); }

  /// `find_flow` solves the model as it then stands, and gives its ventricle's mean flow. The periodic beat does not
  /// change after its last call. Throws solver::SubjectFailure.
  void adapt(population::Model& model, const std::function<double()>& find_flow);

  /// What the last ventricle came to.
  static std::vector<solver::Quantity> ventricle_quantities();
  [[nodiscard]] std::vector<double> ventricle_values() const;

 private:
  void give_ventricle(population::Model& model, const population::VentriclePlan& plan, solver::Inflow& usual_inflow);
  void regulate(population::Model& model, const std::function<double()>& find_flow);

  solver::HeartFitter fitter_;
  solver::Regulator regulator_;
  solver::Elastance elastance_;
};

}  // namespace pulsemill::simulation
