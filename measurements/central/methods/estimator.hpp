#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "measurements/central/methods/method.hpp"
#include "solver/periodic/periodic_solver.hpp"

namespace pulsemill::measurements::central {

enum class Model : std::uint8_t { two_element, three_element, aorta };

inline constexpr std::array<std::string_view, 3> model_names{"2wk", "3wk", "aorta"};

inline std::string_view model_name(Model model) { return model_names[static_cast<std::size_t>(model)]; }

/// The methods that this model calls for, in the order of their use.
std::vector<const Method*> methods_used(Model model, const Selection& selection, const Patient& patient);

/// Throws solver::SubjectFailure, naming the method, if a parameter comes out unphysical.
Parameters estimate_parameters(const Patient& patient, Model model, const Selection& selection);

struct Estimate {
  Parameters parameters;  ///< the PWV is NaN unless it was needed or given
  Beat pressure;          ///< at the aortic root, on the samples of the flow, Pa
};

/// Keep one for many patients: it reuses the solver's memory. Not thread-safe.
class Estimator {
 public:
  /// Throws solver::SubjectFailure with the reason if there is no estimate.
  Estimate operator()(const Patient& patient, Model model, const Selection& selection);

 private:
  solver::PeriodicSolver solver_;
};

}  // namespace pulsemill::measurements::central
