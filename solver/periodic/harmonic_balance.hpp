#pragma once

#include <cstdint>
#include <vector>

#include "solver/heart/ventricle_integrator.hpp"
#include "solver/numerics/fourier.hpp"
#include "solver/periodic/inactive_elements.hpp"
#include "solver/periodic/low_harmonic_equations.hpp"
#include "solver/periodic/mixing.hpp"
#include "solver/periodic/nonlinear_terms.hpp"
#include "solver/periodic/update_schedule.hpp"

namespace pulsemill::solver {

/// Whether the lowest block of harmonics is in double precision only if the mesh calls for it, or in any case.
enum class Precision : std::uint8_t { as_needed, double_lowest };

/// The equations of the periodic steady state: a linear system for each harmonic, coupled by the nonlinear terms f. An
/// iteration works out f from the present beat and solves for the next one. It covers the harmonics below the nonlinear
/// cutoff, which is counted in blocks.
class HarmonicBalance {
 public:
  /// The arguments must outlive this object. `start` refers a strain-stiffening tube law to the mean pressure.
  HarmonicBalance(Mesh& mesh, FourierPlans& plans) : mesh_(mesh), plans_(plans) {}

  /// Sets up a subject on the mesh, with this many blocks of harmonics and a cutoff of 0. The cutoff may later rise to
  /// `highest_cutoff`, and the number of harmonics with it.
  void start(const Network& network, const Inflow& inflow, int blocks, int highest_cutoff, double tolerance,
             Precision precision = Precision::as_needed);
  [[nodiscard]] bool has_double_block() const { return cutoff_.has_double_block(); }

  /// Raises the cutoff to this many blocks. New ones start from their linear solution.
  ///
  /// If `negligible` is above 0, the iterations that follow leave out each element whose terms would change the
  /// pressure by less, Pa; see UpdateSchedule. The spectra inside such elements are then out of date until
  /// `solve_all_elements`. None is left out of a damped iteration, nor where a prescribed pressure, a static
  /// junction or a changing outlet hides a change.
  void raise_cutoff(int blocks, double negligible = 0);
  void reset_cutoff();
  [[nodiscard]] int cutoff() const { return cutoff_.blocks(); }

  [[nodiscard]] bool is_selective() const { return negligible_ > 0; }

  /// Brings the spectra up to date everywhere, and makes the iterations at this cutoff leave out no element.
  void solve_all_elements();

  /// The same, and returns the greatest error that this shows in a dynamic pressure, Pa. The flow in a very short
  /// element can change by far more than its traces suggest.
  double finish_selective_iteration();

  /// From now on, damps the iteration of the high harmonics, without changing the converged solution.
  void damp();

  /// Returns the RMS change of pressure over the beat at the worst point, Pa, or infinity. Without a heart it allocates
  /// nothing.
  double iterate();

  /// With a heart: its afterload below the cutoff, as of the last solve of the traces; and its integrator.
  std::span<const VentricleIntegrator::Harmonic> heart_load();
  VentricleIntegrator& integrator() { return integrator_; }

  /// Gives the coronary outlets that the ventricle drives its pressure in the spectra's beat. Each iteration does so.
  void squeeze_coronaries();

  /// After `start_mixing`, `mix` turns the result of each iteration into a better start for the next.
  void start_mixing();
  void mix() { mixer_.mix(); }

  /// Gives the harmonics above the cutoff their linear solution. Returns the RMS pressure that they and the last block
  /// below it carry at the worst point, Pa: what the nonlinear terms could still act on. Elements in which
  /// a block's pressure is below `negligible`, Pa, may be left at 0; see InactiveElements.
  double solve_above_cutoff(double negligible = 0);

  /// Throws SubjectFailure if the beat before the last iteration had a collapsed vessel, supersonic flow or a heart
  /// that ejects nothing.
  void require_valid(const Network& network) const;

  /// The lowest P_d + β(s − s_d) anywhere in that beat, Pa.
  [[nodiscard]] double least_elastic_pressure() const;

  /// The discretisation error indicator: the RMS of an element's jumps at its ends, over this many blocks, and of its
  /// last block of harmonics. At the worst element, Pa.
  [[nodiscard]] double error_indicator(int blocks) const;

  /// Mean outflow over mean inflow, minus 1.
  [[nodiscard]] double mass_balance() const;

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] const BeatState& state() const { return state_; }
  Spectra& spectra() { return state_.spectra; }
  ChangingOutlets& changing_outlets() { return state_.outlets; }

 private:
  void sample_wave(const std::function<double(double)>& wave, double period, int blocks,
                   std::vector<FloatBlock>& harmonics);
  void factor(auto& equations, int first_block);
  [[nodiscard]] bool needs_double_precision() const;
  bool beat_heart();
  [[nodiscard]] double worst_rms() const;

  Mesh& mesh_;
  FourierPlans& plans_;
  Fourier* fourier_ = nullptr;
  double tolerance_ = 0, negligible_ = 0;
  bool is_damped_ = false, has_heart_ = false;
  double last_change_ = 0;
  VentricleIntegrator integrator_;
  std::vector<VentricleIntegrator::Harmonic> load_;
  std::vector<FloatBlock> more_inflow_;
  BeatState state_;
  Mixer mixer_;
  LowHarmonicEquations cutoff_;
  NonlinearTerms nonlinear_;
  UpdateSchedule schedule_;
  InactiveElements inactive_;
};

}  // namespace pulsemill::solver
