#include "solver/periodic/mixing.hpp"

#include <algorithm>

#include "solver/numerics/anderson.hpp"

namespace pulsemill::solver {

void Mixer::start(const Mesh& mesh, Spectra& spectra, int cutoff) {
  spectra_ = &spectra;
  points_ = mesh.points.size();
  throats_ = mesh.throats.size();
  cutoff_ = cutoff;
  iterations_ = 0;
  const std::size_t size = std::max(input_.size(), cutoff * points_);
  const auto make_room = [&](auto& values) {
    if (values.empty()) values.reserve(spectra.blocks * points_);  // so that a higher cutoff touches no page twice
    values.resize(size);
  };
  make_room(input_);
  for (int slot = 0; slot < depth; ++slot) {
    make_room(changes_[slot]);
    make_room(results_[slot]);
    throat_flows_[slot].resize(cutoff * throats_);
  }
  for (int b = 0; b < cutoff; ++b) {
    for (std::size_t i = 0; i < points_; ++i) input_[b * points_ + i] = spectra.block[b].points[i].pressure;
  }
}

void Mixer::record(int slot, int count) {
  vectorised([&] {
    std::array<double, depth> sums{};
    for (int b = 0; b < cutoff_; ++b) {
      const BlockSpectra& block = spectra_->block[b];
      const std::size_t first = b * points_;
      FloatBlock* const change = &changes_[slot][first];
      for (std::size_t i = 0; i < points_; ++i) {
        change[i] = block.points[i].pressure - input_[first + i];
        results_[slot][first + i] = {block.points[i].pressure, block.points[i].flow};
      }
      for (int j = 0; j < count; ++j) {
        const FloatBlock* const other = &changes_[j][first];
        Floats sum{};
        for (std::size_t i = 0; i < points_; ++i) sum += change[i].re * other[i].re + change[i].im * other[i].im;
        sums[j] += sum_of_lanes(sum);
      }
      std::copy_n(block.throat_flows.data(), throats_, throat_flows_[slot].data() + b * throats_);
    }
    for (int j = 0; j < count; ++j) products_[slot][j] = products_[j][slot] = sums[j];
  });
}

void Mixer::blend(const std::array<double, depth>& weight, int count) {
  vectorised([&] {
    for (int b = 0; b < cutoff_; ++b) {
      BlockSpectra& block = spectra_->block[b];
      for (std::size_t i = 0; i < points_; ++i) {
        Result sum;
        for (int j = 0; j < count; ++j) {
          sum.pressure += weight[j] * results_[j][b * points_ + i].pressure;
          sum.flow += weight[j] * results_[j][b * points_ + i].flow;
        }
        block.points[i].pressure = input_[b * points_ + i] = sum.pressure;
        block.points[i].flow = sum.flow;
      }
      for (std::size_t i = 0; i < throats_; ++i) {
        block.throat_flows[i] = {};
        for (int j = 0; j < count; ++j) block.throat_flows[i] += weight[j] * throat_flows_[j][b * throats_ + i];
      }
    }
  });
}

void Mixer::mix() {
  const int slot = iterations_ % depth, count = std::min(++iterations_, depth);
  record(slot, count);
  blend(anderson_weights(products_, count), count);
}

}  // namespace pulsemill::solver
