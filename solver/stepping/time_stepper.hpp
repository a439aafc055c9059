#pragma once

#include <functional>
#include <vector>

#include "solver/stepping/drive.hpp"
#include "solver/stepping/flow_equations.hpp"

namespace pulsemill::solver {

/// One integration through time.
struct Integration {
  Drive& drive;                ///< started
  double duration = 0;         ///< s
  double sample_interval = 0;  ///< s
  double tolerance = 0;        ///< of one step, Pa

  /// Receives the state at n·sample_interval for n = 0, 1, … up to the duration. Returns whether to go on.
  std::function<bool(long n, const double* state)> sample;

  /// If given, called after every step; may throw.
  std::function<void(double time, const double* state)> after_step;

  /// If given, called before the equations are evaluated at a time, to set what changes in them.
  std::function<void(double time)> set_time{};
};

/// The error allowed in a step: the settings' share of the pulse that these beats raise at the inlets.
double step_tolerance(const Mesh& mesh, const std::vector<Inflow>& beats, const Settings& settings);

/// Advances `state` with PETSc's TS, which chooses the steps, and returns their number.
/// Throws SubjectFailure with the reason if it cannot go on.
long integrate(const Network& network, FlowEquations& equations, const Integration& integration,
               const Settings& settings, std::vector<double>& state);

}  // namespace pulsemill::solver
