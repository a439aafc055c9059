#pragma once

#include <cmath>

namespace pulsemill::solver {

struct Progress {
  int sweeps = 0;
  double change = INFINITY;  ///< in the last sweep, Pa
};

/// Judges a run of sweeps by their changes.
class SweepWatch {
 public:
  /// They are lost if the change has not fallen to `share` of its best for so many `sweeps`, or has grown past `growth`
  /// times its best.
  struct Patience {
    double share = 0;
    int sweeps = 0;
    double growth = 0;
  };
  static constexpr Patience plain{0.5, 8, 10}, shifted{0.7, 61, 1e3};

  SweepWatch(Patience patience, double tolerance) : patience_(patience), tolerance_(tolerance) {}

  void record(double change) {
    progress_ = {progress_.sweeps + 1, change};
    if (change < patience_.share * best_.change) best_ = progress_;
  }

  [[nodiscard]] const Progress& progress() const { return progress_; }
  [[nodiscard]] bool has_converged() const { return progress_.change <= tolerance_; }
  [[nodiscard]] bool is_lost() const {
    return progress_.sweeps > 0 && (!(progress_.change < patience_.growth * best_.change) ||
                                    progress_.sweeps >= best_.sweeps + patience_.sweeps);
  }

 private:
  Patience patience_;
  double tolerance_;
  Progress progress_, best_;
};

}  // namespace pulsemill::solver
