#pragma once

#include <array>
#include <vector>

#include "solver/periodic/spectra.hpp"

namespace pulsemill::solver {

/// Anderson mixing of the last few iterations: the next beat is that blend of their results whose change of pressure,
/// blended likewise, is least. It works on the spectra in place and in single precision, at a quarter of an iteration's
/// cost; SNES takes three iterations' time for the same step.
class Mixer {
 public:
  /// Forgets the past, and takes the present beat as the input of the next iteration.
  void start(const Mesh& mesh, Spectra& spectra, int cutoff);

  /// Call after each iteration. Allocates nothing.
  void mix();

 private:
  static constexpr int depth = 5;

  struct Result {
    FloatBlock pressure, flow;
  };

  void record(int slot, int count);
  void blend(const std::array<double, depth>& weight, int count);

  Spectra* spectra_ = nullptr;
  std::size_t points_ = 0, throats_ = 0;
  int cutoff_ = 0, iterations_ = 0;
  std::vector<FloatBlock> input_;
  std::array<std::vector<FloatBlock>, depth> changes_, throat_flows_;
  std::array<std::vector<Result>, depth> results_;
  std::array<std::array<double, depth>, depth> products_{};  // of the changes, pair by pair
};

}  // namespace pulsemill::solver
