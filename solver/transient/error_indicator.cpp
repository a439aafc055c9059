#include "solver/transient/error_indicator.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace pulsemill::solver {

namespace {

/// One block of what an element leaves unresolved: its two jumps, and its pressure if that is of the last harmonics.
/// A block of one beat spans `stride` blocks of the window.
std::array<FloatBlock, 3> unresolved(const Spectra& spectra, const Element& element, int b, int cutoff, int stride) {
  std::array<FloatBlock, 3> parts{};
  if (b < stride) return parts;
  if (b < cutoff) std::ranges::copy(spectra.jumps(b, element), parts.begin());
  if (b >= spectra.blocks - stride) parts[2] = spectra.block[b].at(element.first_point).pressure;
  return parts;
}

std::size_t least_resolved_element(const Mesh& mesh, const Spectra& spectra, int cutoff, int stride) {
  return vectorised([&] {
    std::vector<float> squares(mesh.elements.size());
    for (int b = stride; b < spectra.blocks; ++b) {
      if (b >= cutoff && b < spectra.blocks - stride) continue;
      for (std::size_t i = 0; i < squares.size(); ++i) {
        const auto [start, end, last] = unresolved(spectra, mesh.elements[i], b, cutoff, stride);
        squares[i] += sum_of_lanes(norm(start) + norm(end) + norm(last));
      }
    }
    return std::ranges::max_element(squares) - squares.begin();
  });
}

}  // namespace

double window_error_indicator(const Mesh& mesh, const Spectra& spectra, int cutoff, const KeptSamples& kept,
                              FourierPlans& plans) {
  const double samples = 2 * std::numbers::pi / spectra.omega * kept.rate;
  const int stride = std::max(1L, std::lround(samples / kept.beat));
  const Element& element = mesh.elements[least_resolved_element(mesh, spectra, cutoff, stride)];

  SeriesSampler sampler;
  sampler.prepare(spectra.blocks, static_cast<int>(std::lround(samples)), 1 / samples, plans);
  std::vector<double> sums((kept.count + kept.beat - 1) / kept.beat);
  std::vector<FloatBlock> series(spectra.blocks);
  for (std::size_t part = 0; part < 3; ++part) {
    for (int b = 0; b < spectra.blocks; ++b) series[b] = unresolved(spectra, element, b, cutoff, stride)[part];
    const std::vector<double> wave = sampler.sample(series, 0);
    for (long n = 0; n < kept.count; ++n) sums[n / kept.beat] += wave[kept.first + n] * wave[kept.first + n];
  }
  return std::sqrt(std::ranges::max(sums) / kept.beat);
}

SteppedErrorIndicator::SteppedErrorIndicator(const Mesh& mesh, const FlowEquations& equations, long beat_samples)
    : mesh_(mesh), equations_(equations), beat_samples_(std::max(1L, beat_samples)) {}

void SteppedErrorIndicator::add_sample(const double* state) {
  if (samples_++ % beat_samples_ == 0) sums_.assign(mesh_.elements.size(), 0);
  for (std::size_t k = 0; k < sums_.size(); ++k) {
    const Element& element = mesh_.elements[k];
    const Basis& basis = basis_of(element.points);
    double start = state[equations_.seen_place(element, 0)], end = state[equations_.seen_place(element, 1)];
    for (int i = 0; i < element.points; ++i) {
      const double total = state[equations_.layout().total + element.first_point + i];
      start -= basis.left[i] * total;
      end -= basis.right[i] * total;
    }
    worst_sum_ = std::max(worst_sum_, sums_[k] += start * start + end * end);
  }
}

double SteppedErrorIndicator::worst() const { return std::sqrt(worst_sum_ / beat_samples_); }

}  // namespace pulsemill::solver
