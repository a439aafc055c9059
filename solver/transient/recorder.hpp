#pragma once

#include <memory>

#include "solver/transient/transient_solver.hpp"

namespace pulsemill::solver {

/// True for a start from rest, another first method than plain sweeps, and options for PETSc's TS.
bool wants_time_steps(const Protocol& protocol, const Settings& settings);

/// Records in the cheapest way: by sweeps, in overlapping windows that are each one long period. It takes time steps
/// where they are wanted, and where plain sweeps fail.
/// Keep one for many subjects: it reuses its memory, never a solution. Not thread-safe.
class Recorder {
 public:
  Recorder();
  Recorder(Recorder&&) noexcept;
  Recorder& operator=(Recorder&&) noexcept;
  ~Recorder();

  /// As solver::record.
  Recording record(const Network& network, const Protocol& protocol, const std::vector<Location>& locations,
                   const Settings& settings = {}, const std::function<void()>& between_steps = {});

 private:
  class Windows;
  std::unique_ptr<Windows> windows_;
};

}  // namespace pulsemill::solver
