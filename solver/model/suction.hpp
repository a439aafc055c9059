/// @file
/// A diagnostic for negative pressure in a solution.

#pragma once

namespace pulsemill::solver {

/// The most negative pressure in a solution. A real artery would collapse there, which the tube law does not model.
struct Suction {
  double pressure = 0;  ///< Pa; 0 if the pressure is nowhere negative
  int segment = -1;     ///< where it occurs, as an index into Network::segments; −1 if nowhere

  /// Keeps the pressure `candidate`, Pa, and its segment if it is the lowest so far.
  void observe(double candidate, int its_segment) {
    if (candidate < pressure) *this = {candidate, its_segment};
  }
};

}  // namespace pulsemill::solver
