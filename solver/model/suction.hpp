#pragma once

namespace pulsemill::solver {

/// Where the pressure falls furthest below 0. A real artery would collapse there, which the wall law does not know.
struct Suction {
  double pressure = 0;  ///< Pa; 0 if it nowhere does
  int segment = -1;

  void observe(double candidate, int its_segment) {
    if (candidate < pressure) *this = {candidate, its_segment};
  }
};

}  // namespace pulsemill::solver
