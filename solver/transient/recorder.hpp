/// @file
/// Multi-beat simulation by harmonic balance, with time stepping as the fallback.

#pragma once

#include <memory>

#include "solver/transient/transient_solver.hpp"

namespace pulsemill::solver {

/// Whether Recorder goes straight to time stepping: for a start that is not periodic, a first method other than
/// Method::plain_sweeps, or options for PETSc's TS.
bool wants_time_steps(const Protocol& protocol, const Settings& settings);

/// Runs multi-beat simulations by the cheapest method: harmonic balance in overlapping windows, each treated as one
/// long period. It uses time stepping instead if wants_time_steps() says so, or if the undamped iteration fails.
///
/// Keep one for many subjects: it reuses its memory, never a solution. Not thread-safe.
class Recorder {
 public:
  /// Starts with an empty workspace.
  Recorder();
  /// Takes over the other's workspace.
  Recorder(Recorder&&) noexcept;
  /// Takes over the other's workspace.
  Recorder& operator=(Recorder&&) noexcept;
  /// Frees the workspace.
  ~Recorder();

  /// Simulates the beats of `protocol`, and returns the waves at `locations`. Throws as solver::record() does.
  /// `between_steps`, if given, is called after every iteration or time step, and may throw to abandon the simulation.
  Recording record(const Network& network, const Protocol& protocol, const std::vector<Location>& locations,
                   const Settings& settings = {}, const std::function<void()>& between_steps = {});

 private:
  class Windows;
  std::unique_ptr<Windows> windows_;
};

}  // namespace pulsemill::solver
