#pragma once

#include <array>
#include <vector>

#include "solver/periodic/spectra.hpp"

namespace pulsemill::solver {

/// Anderson mixing of the last few sweeps: the next beat is that blend of their results whose change of pressure,
/// blended likewise, is least. It works on the spectra in place and in single precision, at a quarter of a sweep's
/// cost; SNES takes three sweeps' time for the same step.
class Mixer {
 public:
  /// Forgets the past, and takes the present beat as the input of the next sweep.
  void start(const Mesh& mesh, Spectra& spectra, int band);

  /// Call after each sweep. Allocates nothing.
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
  int band_ = 0, sweeps_ = 0;
  std::vector<FloatBlock> input_;
  std::array<std::vector<FloatBlock>, depth> changes_, throat_flows_;
  std::array<std::vector<Result>, depth> results_;
  std::array<std::array<double, depth>, depth> products_{};  // of the changes, pair by pair
};

}  // namespace pulsemill::solver
