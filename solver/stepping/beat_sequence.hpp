#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "solver/model/failure.hpp"
#include "solver/model/network.hpp"

namespace pulsemill::solver {

/// The beats as one function of time. The first has always repeated before time 0, and the last repeats after the end.
class BeatSequence {
 public:
  /// The beats must outlive this object.
  explicit BeatSequence(const std::vector<Inflow>& beats) : beats_(beats) {
    if (beats.empty()) throw SubjectFailure("a recording needs at least one beat");
    for (const Inflow& beat : beats) {
      if (!(beat.period > 0 && std::isfinite(beat.period))) throw SubjectFailure("every beat needs a period above 0");
      starts_.push_back(duration_);
      duration_ += beat.period;
    }
  }

  [[nodiscard]] double duration() const { return duration_; }

  [[nodiscard]] const std::vector<Inflow>& beats() const { return beats_; }

  /// The inflow, and the wave of another prescribed boundary condition.
  double operator()(double time) const {
    const auto [beat, phase] = locate(time);
    return beats_[beat].flow(phase);
  }
  [[nodiscard]] double port_wave(std::size_t port, double time) const {
    const auto [beat, phase] = locate(time);
    return beats_[beat].port_waves.at(port)(phase);
  }

  /// Of beats that have hearts.
  [[nodiscard]] double elastance(double time) const {
    const auto [beat, phase] = locate(time);
    const Inflow& before = beats_[beat > 0 && time < duration_ ? beat - 1 : beat];
    return overlapped_elastance(beats_[beat].heart.value().elastance, before.heart.value().elastance, before.period,
                                phase);
  }

 private:
  [[nodiscard]] std::pair<std::size_t, double> locate(double time) const {
    const std::size_t i = std::upper_bound(starts_.begin() + 1, starts_.end(), time) - starts_.begin() - 1;
    const double phase = std::fmod(time - starts_[i], beats_[i].period);
    return {i, phase < 0 ? phase + beats_[i].period : phase};
  }

  const std::vector<Inflow>& beats_;
  std::vector<double> starts_;
  double duration_ = 0;
};

}  // namespace pulsemill::solver
