#pragma once

#include <cstdint>

#include "solver/discretisation/probe.hpp"
#include "solver/numerics/series_sampler.hpp"
#include "solver/periodic/solution.hpp"
#include "solver/periodic/spectra.hpp"

namespace pulsemill::solver {

/// Turns the Fourier series on a mesh into waves.
class SpectralSolution final : public PeriodicSolution {
 public:
  /// The arguments must outlive this object.
  SpectralSolution(const Mesh& mesh, const Spectra& spectra) : mesh_(mesh), spectra_(spectra) {}

  /// Call both when the spectra hold a new beat.
  void publish(const Inflow& inflow, const Diagnostics& diagnostics);
  void sample_at(double sample_rate, FourierPlans& plans);

  /// Adds the most negative pressure in so many samples to the diagnostics. Call it after both.
  void find_suction(std::size_t samples = SIZE_MAX);

  [[nodiscard]] double period() const override { return inflow_.period; }
  [[nodiscard]] double sample_rate() const override { return sample_rate_; }
  [[nodiscard]] std::size_t beat_samples() const override { return beat_samples_; }
  [[nodiscard]] Wave wave(Location where) const override;
  [[nodiscard]] std::vector<double> area(Location where) const override;
  [[nodiscard]] double area_at(Location where, double time) const override;
  [[nodiscard]] double peak_area(Location where) const override;
  [[nodiscard]] double mean_area(Location where) const override;
  [[nodiscard]] const Diagnostics& diagnostics() const override { return diagnostics_; }
  [[nodiscard]] const HeartBeat* heart() const override { return inflow_.heart ? &spectra_.heart : nullptr; }

 private:
  void sum_amplitudes();

  /// Fills `s_`, and if asked to `flow_` and the `pressure_` that is reported.
  void read(const Probe& probe, bool with_flow) const;
  /// From δ = (P_e − its mean)/β.
  [[nodiscard]] double area_of(const Probe& probe, double delta) const;
  [[nodiscard]] std::vector<double> sample_area(const Probe& probe) const;

  const Mesh& mesh_;
  const Spectra& spectra_;
  Inflow inflow_;
  double sample_rate_ = 0;
  std::size_t beat_samples_ = 0, samples_ = 0;
  Diagnostics diagnostics_;
  SeriesSampler sampler_;
  Fourier* even_instants_ = nullptr;                     // a power of two of them, over one period
  std::vector<float> amplitudes_;                        // Σ|X_k| of the pressure at each point
  mutable std::vector<FloatBlock> pressure_, flow_, s_;  // of the last location read, without the means
  mutable double mean_pressure_ = 0;
};

}  // namespace pulsemill::solver
