#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/periodic/spectra.hpp"

namespace pulsemill::solver {

/// A viscoelastic wall damps the high harmonics within a few segments. Above the nonlinear cutoff, an element is
/// *inactive* once the pressure at both of its ends is negligible, or lost in the rounding of the pulse. It then need
/// not be solved.
///
/// Each block predicts which are inactive in the next, and that is checked against the next one's own traces.
class InactiveElements {
 public:
  /// Predicts the first block above the cutoff. `negligible` is the RMS pressure of one block, Pa. The mesh and the
  /// spectra must outlive the use of this object.
  void start(const Mesh& mesh, Spectra& spectra, int cutoff, double negligible);

  /// 1 for each inactive element.
  [[nodiscard]] std::span<const std::uint8_t> elements() const { return is_inactive_; }

  /// Whether the traces of these blocks bear that out. If not, none is inactive any more, and they must be solved
  /// again.
  bool holds(int first_block, int blocks);

  /// Once it holds and the other elements are solved: marks the inactive ones' points, and predicts the next block.
  void advance(int first_block, int blocks);

 private:
  void measure(int block);
  void predict();
  [[nodiscard]] float at_larger_end(const Element& element) const;

  const Mesh* mesh_ = nullptr;
  Spectra* spectra_ = nullptr;
  float prediction_threshold_ = 0, check_threshold_ = 0;  // Σ|X_k|² of a block, Pa²
  std::vector<float> power_;                              // the same at each trace
  std::vector<std::uint8_t> is_inactive_;
};

}  // namespace pulsemill::solver
