/// @file
/// The numerical settings of both solvers: resolution, tolerances and iteration limits.

#pragma once

#include <cstdint>
#include <string>

namespace pulsemill::solver {

/// The method that finds a solution. The first three are tried in order, cheapest first. A "sweep" is one
/// harmonic-balance (fixed-point) iteration. The numbers are stored in databases.
enum class Method : std::uint8_t {
  plain_sweeps = 1,    ///< undamped harmonic-balance iteration
  shifted_sweeps = 2,  ///< damped harmonic-balance iteration, which has the same converged solution
  time_steps = 3,      ///< time stepping
  closed_form = 4      ///< the exact solution of a lumped (Windkessel) model
};

inline constexpr int max_harmonics = 8192;  ///< the most harmonics that one period may have
inline constexpr int max_degree = 3;        ///< the highest polynomial degree of an element

/// The resolution, tolerances and limits of the solvers.
struct Settings {
  double sample_rate = 500;                    ///< of the waves returned, Hz
  double max_frequency = 200;                  ///< the harmonics reach at least this frequency, Hz
  int harmonics = 0;                           ///< if not 0, a count in place of `max_frequency`; rounded up
  double element_length = 0.1;                 ///< m; up to twice this where wall viscosity damps short waves
  int degree = max_degree;                     ///< polynomial degree; short elements take a lower one
  double tolerance = 0.4;                      ///< on an iteration's RMS pressure change at the worst node, Pa
  int max_sweeps = 400;                        ///< most iterations for each method and nonlinear cutoff
  Method first_method = Method::plain_sweeps;  ///< the method tried first; later ones follow if it fails
  double step_tolerance = 1e-4;                ///< error allowed in one time step, relative to the pulse
  int max_beats = 100;                         ///< most beats of time stepping to reach the periodic steady state
  std::string petsc_options;                   ///< options for SNES and TS, as on a PETSc command line
};

}  // namespace pulsemill::solver
