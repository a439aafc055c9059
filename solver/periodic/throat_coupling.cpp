#include "solver/periodic/throat_coupling.hpp"

#include <algorithm>
#include <cmath>

#include "solver/numerics/signal_pair.hpp"

namespace pulsemill::solver {

void ThroatCoupling::resize(const Mesh& mesh, const SteadyFlow& steady, int blocks) {
  mesh_ = &mesh;
  steady_ = &steady;
  throats_ = static_cast<int>(mesh.throats.size());
  blocks_ = blocks;
  pushes_.assign(throats_ * blocks, {});
  unpushed_flows_.resize(throats_ * blocks);
  responses_.resize(throats_ * throats_ * blocks);
  peaks_.resize(throats_);
}

float ThroatCoupling::update_push(int throat, const Spectra& spectra, Fourier& fourier) {
  const StenosisLoss& loss = mesh_->throats[throat].loss;
  const float excess = steady_->throat_resistance[throat] - loss.viscous, turbulent = loss.turbulent;
  pair_to_samples(fourier, [&](int b) { return BlockPair{spectra.block[b].throat_flows[throat], {}}; });
  float peak = 0;
  for (int n = 0; n < fourier.length(); ++n) {
    const float flow = fourier.samples()[n].real();
    fourier.samples()[n] = (excess - turbulent * std::abs(flow)) * flow;
    peak = std::max(peak, std::abs(flow));
  }
  pair_from_samples(fourier, [&](int b, const BlockPair& pair) { pushes_[throat * blocks_ + b] = pair.a; });
  return peak;
}

void ThroatCoupling::update_pushes(const Spectra& spectra, Fourier& fourier) {
  for (int i = 0; i < throats_; ++i) peaks_[i] = update_push(i, spectra, fourier);
}

void ThroatCoupling::settle(Spectra& spectra, Fourier& fourier, double tolerance) {
  const int blocks = fourier.length() / (2 * lanes);
  const auto pushed_flow = [&](int i, int b) {
    FloatBlock sum;
    for (int j = 0; j < throats_; ++j) sum += response(i, j, b) * push(j, b);
    return sum;
  };
  for (int i = 0; i < throats_; ++i) {
    for (int b = 0; b < blocks; ++b)
      unpushed_flows_[i * blocks_ + b] = spectra.block[b].throat_flows[i] - pushed_flow(i, b);
  }
  update_pushes(spectra, fourier);

  // Newton steps in which the slope of the loss, which runs from 0 to its peak, is replaced by a value in between.
  constexpr int max_rounds = 50;
  float worst = throats_ > 0 ? INFINITY : 0;
  for (int round = 0; round < max_rounds && worst > tolerance * tolerance; ++round) {
    worst = 0;
    for (int i = 0; i < throats_; ++i) {
      const float slope = mesh_->throats[i].loss.resistance_at(0.6 * peaks_[i]);
      const float extra = slope - steady_->throat_resistance[i];
      Floats change{};
      for (int b = 0; b < blocks; ++b) {
        FloatBlock& flow = spectra.block[b].throat_flows[i];
        const FloatBlock miss = unpushed_flows_[i * blocks_ + b] + pushed_flow(i, b) - flow;
        const FloatBlock step = miss * reciprocal(extra * response(i, i, b) + 1.0F);
        flow += step;
        change += 2 * norm(slope * step);
      }
      worst = std::max(worst, sum_of_lanes(change));
      peaks_[i] = update_push(i, spectra, fourier);
    }
  }
}

}  // namespace pulsemill::solver
