#pragma once

#include <vector>

#include "solver/numerics/fourier.hpp"
#include "solver/periodic/spectra.hpp"
#include "solver/periodic/steady_flow.hpp"

namespace pulsemill::solver {

/// The Q|Q| loss of the stenoses, which is too strong to be left to the fixed-point iteration.
///
/// The operator holds a resistance R for each stenosis, and the rest of its loss is a pressure source (`push`), R·Q −
/// loss(Q). The flows depend linearly on those sources, through a small matrix for each harmonic. So after each
/// iteration the stenoses are solved exactly, at the cost of a few transforms, with the vessels' terms held fixed.
class ThroatCoupling {
 public:
  void resize(const Mesh& mesh, const SteadyFlow& steady, int blocks);

  /// The flow through one stenosis for a unit push at another. Whoever factors a block sets it.
  FloatBlock& response(int flow, int push, int block) { return responses_[(flow * throats_ + push) * blocks_ + block]; }

  /// Sets the pushes from the flows in `spectra`, for the blocks that `fourier` spans.
  void update_pushes(const Spectra& spectra, Fourier& fourier);

  [[nodiscard]] const FloatBlock& push(int throat, int block) const { return pushes_[throat * blocks_ + block]; }

  /// Takes the flows that an iteration gave for the pushes, and corrects them until they agree with their own losses to
  /// `tolerance`, in Pa.
  void settle(Spectra& spectra, Fourier& fourier, double tolerance);

 private:
  /// Returns the greatest |Q| of the beat.
  float update_push(int throat, const Spectra& spectra, Fourier& fourier);

  const Mesh* mesh_ = nullptr;
  const SteadyFlow* steady_ = nullptr;
  int throats_ = 0, blocks_ = 0;
  std::vector<FloatBlock> pushes_, responses_, unpushed_flows_;
  std::vector<float> peaks_;
};

}  // namespace pulsemill::solver
