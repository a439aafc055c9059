#pragma once

#include <vector>

#include "solver/heart/ventricle_integrator.hpp"
#include "solver/numerics/fourier.hpp"
#include "solver/periodic/band_equations.hpp"
#include "solver/periodic/inactive_elements.hpp"
#include "solver/periodic/mixing.hpp"
#include "solver/periodic/nonlinear_terms.hpp"

namespace pulsemill::solver {

/// The equations of the repeating beat: a linear system for each harmonic, coupled by the nonlinear terms f.
/// A sweep works out f from the present beat and solves for the next one. It covers the band: the lowest so many
/// blocks.
class HarmonicBalance {
 public:
  /// The arguments must outlive this object. `start` refers a stiffening wall's law to the mean pressure.
  HarmonicBalance(Mesh& mesh, FourierPlans& plans) : mesh_(mesh), plans_(plans) {}

  /// Sets up a subject on the mesh, with this many blocks of harmonics and an empty band. The band may later grow to
  /// `widest_band`, and the harmonics with it.
  void start(const Network& network, const Inflow& inflow, int blocks, int widest_band, double tolerance);

  /// Widens the band to this many blocks. New ones start from their linear solution.
  void widen_band(int blocks);
  void empty_band() { band_.clear(); }
  [[nodiscard]] int band() const { return band_.blocks(); }

  /// From now on, damps the sweeps of the high harmonics, without changing the solution.
  void shift();

  /// Returns the RMS change of pressure over the beat at the worst point, Pa, or infinity. Without a heart it allocates
  /// nothing.
  double sweep();

  /// With a heart: the load that the traces last showed it, within the band; and its integrator.
  std::span<const VentricleIntegrator::Harmonic> heart_load();
  VentricleIntegrator& integrator() { return integrator_; }

  /// After `start_mixing`, `mix` turns the result of each sweep into a better start for the next.
  void start_mixing() { mixer_.start(mesh_, state_.spectra, band()); }
  void mix() { mixer_.mix(); }

  /// Gives the harmonics above the band their linear solution. Returns the RMS pressure that they and the band's last
  /// block carry at the worst point, Pa: what the nonlinear terms could still act on.
  double solve_above_band();

  /// Throws SubjectFailure if the beat before the last sweep had a collapsed vessel, supersonic flow or a heart that
  /// ejects nothing.
  void require_valid(const Network& network) const;

  /// The lowest P_d + β(s − s_d) anywhere in that beat, Pa.
  [[nodiscard]] double least_elastic_pressure() const;

  /// What the resolution leaves out: the RMS of an element's jumps at its ends, over this many blocks, and of its last
  /// block of harmonics. At the worst element, Pa.
  [[nodiscard]] double roughness(int blocks) const;

  /// Mean outflow over mean inflow, minus 1.
  [[nodiscard]] double mass_balance() const;

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  Spectra& spectra() { return state_.spectra; }

 private:
  void sample_wave(const std::function<double(double)>& wave, double period, int blocks,
                   std::vector<FloatBlock>& harmonics);
  void factor(auto& equations, int first_block);
  bool beat_heart();
  [[nodiscard]] double worst_rms() const;

  Mesh& mesh_;
  FourierPlans& plans_;
  Fourier* fourier_ = nullptr;
  double tolerance_ = 0;
  bool is_shifted_ = false, has_heart_ = false;
  double last_change_ = 0;
  VentricleIntegrator integrator_;
  std::vector<VentricleIntegrator::Harmonic> load_;
  std::vector<FloatBlock> more_inflow_;
  BeatState state_;
  Mixer mixer_;
  BandEquations band_;
  NonlinearTerms nonlinear_;
  InactiveElements inactive_;
};

}  // namespace pulsemill::solver
