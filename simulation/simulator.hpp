#pragma once

#include <cstdint>
#include <memory>

#include "simulation/beat/beat_solver.hpp"
#include "simulation/row.hpp"
#include "simulation/study.hpp"

namespace pulsemill::simulation {

/// Number → model → waves → beats and indices → named values. It knows nothing of ranks or files.
/// Keep one for many subjects: it reuses its memory, but no value depends on an earlier subject. One thread at a time
/// may use it, and other threads may use others.
class Simulator {
 public:
  /// The study must outlive this object. Rows have the variables of `layout_of(study)`, with room for their subjects.
  explicit Simulator(const Study& study) : Simulator(study, layout_of(study, 0)) {}
  /// For rows that have only some of those variables, as a file of an earlier release does. The values are the same.
  Simulator(const Study& study, const Layout& layout);
  Simulator(Simulator&&) noexcept;
  Simulator& operator=(Simulator&&) noexcept;
  ~Simulator();

  /// Throws InputError for what only solving shows to be wrong with the study: a parameter of a fit that no observation
  /// depends on.
  void check(const Interruption& interruption = {});

  /// In a study with measurements, the subject is fitted first. One that fails leaves its inputs and the reason in the
  /// row.
  Status simulate(std::uint64_t subject, const Row& row, const Interruption& interruption = {});

  /// A model that need not be of the design; `subject` seeds its sensors. Throws solver::SubjectFailure.
  void simulate(const population::Model& model, std::uint64_t subject, const Row& row,
                const Interruption& interruption = {});

 private:
  class Workspace;
  std::unique_ptr<Workspace> workspace_;
};

}  // namespace pulsemill::simulation
