#pragma once

#include <span>
#include <vector>

#include "solver/periodic/block_equations.hpp"
#include "solver/periodic/nonlinear_terms.hpp"

namespace pulsemill::solver {

/// Chooses the elements whose nonlinear terms an iteration works out again. The others keep the terms that they have.
///
/// If the pressure at an element's ends has changed by Δp since its terms were worked out, they are wrong by about
/// κ·Δp. Here κ ≈ b·|e| + U/c is how nonlinear its own wave is, from its greatest strain and Mach number. At the
/// frequency ω, that error sends out a wave of
///
///   κ·Δp·(1 + R·τ + ωL/c)
///
/// through its dynamic pressure, its friction R against its characteristic admittance τ, and its transit time L/c.
/// The share of that wave that reaches the widest vessel is about the ratio of their admittances. An element is updated
/// when this *effect*, with ω at the cutoff, is no longer negligible.
class UpdateSchedule {
 public:
  /// For a new subject, with every element due. The arguments must outlive the use of this object.
  void start(const Mesh& mesh, const BeatState& state);
  void make_all_due();

  /// The elements whose effect at this frequency is `negligible` Pa or more. Allocates nothing.
  std::span<const int> choose(double frequency, double negligible);

  /// Among the elements that were not chosen, Pa.
  [[nodiscard]] double greatest_effect_left() const { return greatest_effect_left_; }

  /// After an iteration has updated the chosen elements, takes note of their waves and of the traces' change.
  /// Returns the greatest change, Pa, or infinity.
  double record_iteration(const NonlinearTerms& terms);

  /// After the cutoff has risen, counts the pressure in `trace_squares` as a change.
  void record_new_harmonics() { add_changes(); }

 private:
  struct Standing {
    float level_gain = 0, transit_time = 0;  // 1 + R·τ and L/c, each times that share
    float nonlinearity = 1;                  // κ
    float change = 0;                        // Δp, RMS
    float peak_kinetic = 0;                  // the greatest ρU²/2 when it was last updated
  };

  double add_changes();

  const Mesh* mesh_ = nullptr;
  const BeatState* state_ = nullptr;
  std::vector<Standing> standings_;
  std::vector<float> trace_changes_;
  std::vector<int> chosen_;
  double greatest_effect_left_ = 0;
};

}  // namespace pulsemill::solver
