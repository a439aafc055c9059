#include "solver/periodic/silence.hpp"

#include <algorithm>

namespace pulsemill::solver {
namespace {

// As shares of the largest pulse in the network, RMS. Single precision leaves noise of about 10⁻⁶.
constexpr float quiet = 5e-7F;      // in one block, and the element is taken as silent in the next
constexpr float audible = 1.5e-6F;  // in that one, and it was not

}  // namespace

PULSEMILL_VECTORISED void Silence::listen(int block) {
  const FloatBlock* const traces = spectra_->block[block].traces.data();
  for (std::size_t i = 0; i < power_.size(); ++i) power_[i] = sum_of_lanes(norm(traces[i]));
}

float Silence::at_louder_end(const Element& element) const {
  return std::max(power_[element.traces[0]], power_[element.traces[1]]);
}

void Silence::foretell() {
  for (std::size_t e = 0; e < is_silent_.size(); ++e)
    is_silent_[e] = at_louder_end(mesh_->elements[e]) < quiet_ ? 1 : 0;
}

void Silence::start(const Mesh& mesh, Spectra& spectra, int band) {
  mesh_ = &mesh;
  spectra_ = &spectra;
  power_.resize(mesh.traces);
  is_silent_.resize(mesh.elements.size());
  float pulse = 0;
  for (int b = 0; b < band; ++b) {
    listen(b);
    pulse = std::max(pulse, std::ranges::max(power_));
  }
  quiet_ = quiet * quiet * pulse;
  audible_ = audible * audible * pulse;
  foretell();
}

bool Silence::holds(int first_block, int blocks) {
  for (int b = first_block; b < first_block + blocks; ++b) {
    listen(b);
    for (std::size_t e = 0; e < is_silent_.size(); ++e) {
      if (is_silent_[e] == 0 || !(at_louder_end(mesh_->elements[e]) > audible_)) continue;
      std::ranges::fill(is_silent_, 0);
      quiet_ /= 4;  // the spectrum has peaks, so expect more
      return false;
    }
  }
  return true;
}

void Silence::advance(int first_block, int blocks) {
  for (BlockSpectra& block : std::span(spectra_->block).subspan(first_block, blocks)) {
    block.silent_points.assign(mesh_->points.size(), 0);
    for (std::size_t e = 0; e < is_silent_.size(); ++e) {
      const Element& element = mesh_->elements[e];
      if (is_silent_[e] == 0) continue;
      for (int i = 0; i < element.points; ++i) block.silent_points[element.first_point + i] = 1;
    }
  }
  foretell();
}

}  // namespace pulsemill::solver
