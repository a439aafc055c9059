#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/periodic/spectra.hpp"

namespace pulsemill::solver {

/// A viscous wall stops the high harmonics within a few segments. Above the band, an element is *silent* once the
/// pressure at both of its ends is lost in the rounding of the pulse. It then need not be solved.
///
/// Each block foretells which are silent in the next, and that is checked against the next one's own traces.
class Silence {
 public:
  /// Foretells the first block above the band. The arguments must outlive the use of this object.
  void start(const Mesh& mesh, Spectra& spectra, int band);

  /// 1 for each silent element.
  [[nodiscard]] std::span<const std::uint8_t> elements() const { return is_silent_; }

  /// Whether the traces of these blocks bear that out. If not, none is silent any more, and they must be solved again.
  bool holds(int first_block, int blocks);

  /// Once it holds and the other elements are solved: marks the silent ones' points, and foretells the next block.
  void advance(int first_block, int blocks);

 private:
  void listen(int block);
  void foretell();
  [[nodiscard]] float at_louder_end(const Element& element) const;

  const Mesh* mesh_ = nullptr;
  Spectra* spectra_ = nullptr;
  float quiet_ = 0, audible_ = 0;  // Σ|X_k|² of a block, Pa²
  std::vector<float> power_;       // the same at each trace
  std::vector<std::uint8_t> is_silent_;
};

}  // namespace pulsemill::solver
