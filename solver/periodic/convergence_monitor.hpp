#pragma once

#include <cmath>

namespace pulsemill::solver {

struct Progress {
  int iterations = 0;
  double change = INFINITY;  ///< in the last iteration, Pa
};

/// Judges the convergence of an iteration by its changes.
class ConvergenceMonitor {
 public:
  /// It has stalled if the change has not fallen to `share` of its best for so many `iterations`, or has grown past
  /// `growth` times its best.
  struct Limits {
    double share = 0;
    int iterations = 0;
    double growth = 0;
  };
  static constexpr Limits undamped{0.5, 8, 10}, damped{0.7, 61, 1e3};

  ConvergenceMonitor(Limits limits, double tolerance) : limits_(limits), tolerance_(tolerance) {}

  void record(double change) {
    progress_ = {progress_.iterations + 1, change};
    if (change < limits_.share * best_.change) best_ = progress_;
  }

  /// After an iteration that left elements out, whose change the next ones need not improve on.
  void forget_best() { best_ = {progress_.iterations, INFINITY}; }

  [[nodiscard]] const Progress& progress() const { return progress_; }
  [[nodiscard]] bool has_converged() const { return progress_.change <= tolerance_; }
  [[nodiscard]] bool has_stalled() const {
    return progress_.iterations > 0 && (!(progress_.change < limits_.growth * best_.change) ||
                                        progress_.iterations >= best_.iterations + limits_.iterations);
  }

 private:
  Limits limits_;
  double tolerance_;
  Progress progress_, best_;
};

}  // namespace pulsemill::solver
