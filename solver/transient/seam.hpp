#pragma once

#include <vector>

#include "solver/periodic/spectra.hpp"

namespace pulsemill::solver {

/// The state of a whole network just before an instant: each element's mean pressure over each quarter of a span.
/// Means are free of the ripple of the last harmonics, which differs between periods of different lengths.
class Seam {
 public:
  /// Over the `span` that ends at `time` of the spectra's period, s.
  Seam(const Mesh& mesh, const Spectra& spectra, double time, double span);

  /// The largest difference, Pa.
  [[nodiscard]] double gap_to(const Seam& other) const;

 private:
  std::vector<double> pressures_;
};

}  // namespace pulsemill::solver
