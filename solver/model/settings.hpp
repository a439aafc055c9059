#pragma once

#include <cstdint>
#include <string>

namespace pulsemill::solver {

/// The ways to the repeating beat, cheapest first. A lumped model has a closed form. The numbers are stored in
/// databases.
enum class Method : std::uint8_t { plain_sweeps = 1, shifted_sweeps = 2, time_steps = 3, closed_form = 4 };

inline constexpr int max_harmonics = 8192;
inline constexpr int max_degree = 3;

struct Settings {
  double sample_rate = 500;                    ///< of the waves returned, Hz
  double max_frequency = 200;                  ///< the harmonics reach at least this, Hz
  int harmonics = 0;                           ///< if not 0, this many instead, rounded up to a multiple of 8 or more
  double element_length = 0.1;                 ///< m; up to twice this where a viscous wall damps the short waves
  int degree = max_degree;                     ///< of the longest elements; short ones take less
  double tolerance = 0.4;                      ///< RMS change of pressure in a sweep at the worst node, Pa
  int max_sweeps = 400;                        ///< in each try at a band of harmonics
  Method first_method = Method::plain_sweeps;  ///< later ones follow when it fails
  double step_tolerance = 1e-4;                ///< error allowed in one time step, as a share of the pulse
  int max_beats = 100;                         ///< that time steps may take to reach the repeating beat
  std::string petsc_options;                   ///< for SNES and TS, as on a PETSc command line
};

}  // namespace pulsemill::solver
