#include "solver/periodic/inactive_elements.hpp"

#include <algorithm>

namespace pulsemill::solver {
namespace {

// The pressure that an inactive element may carry is within these shares of the largest pulse in the network, RMS.
// Single precision leaves noise of about the first.
constexpr float least_share = 1.5e-6F, greatest_share = 3e-5F;
// An element is taken as inactive in the next block when it carries so many times less.
constexpr float prediction_margin = 3;

}  // namespace

void InactiveElements::measure(int block) {
  vectorised([&] {
    const FloatBlock* const traces = spectra_->block[block].traces.data();
    for (std::size_t i = 0; i < power_.size(); ++i) power_[i] = sum_of_lanes(norm(traces[i]));
  });
}

float InactiveElements::at_larger_end(const Element& element) const {
  return std::max(power_[element.traces[0]], power_[element.traces[1]]);
}

void InactiveElements::predict() {
  for (std::size_t e = 0; e < is_inactive_.size(); ++e)
    is_inactive_[e] = at_larger_end(mesh_->elements[e]) < prediction_threshold_ ? 1 : 0;
}

void InactiveElements::start(const Mesh& mesh, Spectra& spectra, int cutoff, double negligible) {
  mesh_ = &mesh;
  spectra_ = &spectra;
  power_.resize(mesh.traces);
  is_inactive_.resize(mesh.elements.size());
  float pulse = 0;
  for (int b = 0; b < cutoff; ++b) {
    measure(b);
    pulse = std::max(pulse, std::ranges::max(power_));
  }
  check_threshold_ = std::clamp(static_cast<float>(negligible * negligible / 2), least_share * least_share * pulse,
                                greatest_share * greatest_share * pulse);
  prediction_threshold_ = check_threshold_ / (prediction_margin * prediction_margin);
  predict();
}

bool InactiveElements::holds(int first_block, int blocks) {
  for (int b = first_block; b < first_block + blocks; ++b) {
    measure(b);
    for (std::size_t e = 0; e < is_inactive_.size(); ++e) {
      if (is_inactive_[e] == 0 || !(at_larger_end(mesh_->elements[e]) > check_threshold_)) continue;
      std::ranges::fill(is_inactive_, 0);
      prediction_threshold_ /= 4;  // the spectrum has peaks, so expect more
      return false;
    }
  }
  return true;
}

void InactiveElements::advance(int first_block, int blocks) {
  for (BlockSpectra& block : std::span(spectra_->block).subspan(first_block, blocks)) {
    block.inactive_points.assign(mesh_->points.size(), 0);
    for (std::size_t e = 0; e < is_inactive_.size(); ++e) {
      const Element& element = mesh_->elements[e];
      if (is_inactive_[e] == 0) continue;
      for (int i = 0; i < element.points; ++i) block.inactive_points[element.first_point + i] = 1;
    }
  }
  predict();
}

}  // namespace pulsemill::solver
