#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "solver/discretisation/mesh.hpp"
#include "solver/heart/stepper.hpp"
#include "solver/stepping/beat_sequence.hpp"
#include "solver/stepping/flow_equations.hpp"

namespace pulsemill::solver {

/// The boundary conditions of time stepping: the inflow, and the other prescribed flows and pressures.
///
/// A ventricle takes finer steps of its own, just ahead of the network's. It needs only the wave that comes back to it,
/// W = Ĥ − Z_c·Q. That is smooth and hardly depends on the present flow, so it is carried on from the last steps.
class Drive {
 public:
  /// The mesh and the beats must outlive this object. The inflow and the ports fade in from rest over `ramp`, s.
  Drive(const Network& network, const Mesh& mesh, const BeatSequence& beats, double ramp = 0);

  /// Gives the total pressure at every trace at time 0, and the heart's periodic beat if it starts from one.
  void start(const double* traces, const HeartBeat& repeating = {});

  /// Gives them after each step.
  void observe(double time, const double* traces);

  /// m³/s.
  double inflow(double time);

  /// That and every other prescribed wave, until the next call.
  BoundaryValues at(double time);

  /// The sum of all prescribed flows.
  double all_inflows(double time);

  /// With a ventricle, for up to two first beats ago.
  [[nodiscard]] bool has_heart() const { return stepper_.has_value(); }
  HeartInstant heart_at(double time);
  HeartBeat heart_beat(double start, double period);

 private:
  struct Observed {
    double time, load;
  };

  [[nodiscard]] double fade(double time) const { return time < ramp_ ? time / ramp_ : 1; }

  const Mesh& mesh_;
  const BeatSequence& beats_;
  double ramp_;
  std::vector<double> at_rest_, port_waves_, intramyocardial_;

  std::optional<HeartStepper> stepper_;
  double step_ = 0, impedance_ = 0;
  HeartState state_;
  std::deque<HeartInstant> instants_;
  long first_instant_ = 0;
  std::deque<Observed> loads_;
};

}  // namespace pulsemill::solver
