#pragma once

#include <cmath>

namespace pulsemill::solver {

struct Progress {
  int sweeps = 0;
  double change = INFINITY;  ///< in the last sweep, Pa
};

/// Judges a run of sweeps by their changes.
class ConvergenceMonitor {
 public:
  /// They are lost if the change has not fallen to `share` of its best for so many `sweeps`, or has grown past `growth`
  /// times its best.
  struct Limits {
    double share = 0;
    int sweeps = 0;
    double growth = 0;
  };
  static constexpr Limits plain{0.5, 8, 10}, shifted{0.7, 61, 1e3};

  ConvergenceMonitor(Limits limits, double tolerance) : limits_(limits), tolerance_(tolerance) {}

  void record(double change) {
    progress_ = {progress_.sweeps + 1, change};
    if (change < limits_.share * best_.change) best_ = progress_;
  }

  [[nodiscard]] const Progress& progress() const { return progress_; }
  [[nodiscard]] bool has_converged() const { return progress_.change <= tolerance_; }
  [[nodiscard]] bool has_stalled() const {
    return progress_.sweeps > 0 &&
           (!(progress_.change < limits_.growth * best_.change) || progress_.sweeps >= best_.sweeps + limits_.sweeps);
  }

 private:
  Limits limits_;
  double tolerance_;
  Progress progress_, best_;
};

}  // namespace pulsemill::solver
