#include "solver/transient/seam.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

namespace pulsemill::solver {
namespace {

constexpr int seam_parts = 4;

/// The mean of 2·exp(ikωt), or of 1 for k = 0, over `width` round `middle`.
FloatBlock mean_of_harmonics(int block, double omega, double middle, double width) {
  FloatBlock means;
  for (int lane = 0; lane < lanes; ++lane) {
    const double speed = (block * lanes + lane) * omega, half = speed * width / 2;
    const std::complex<double> mean = half == 0 ? 1 : 2 * std::sin(half) / half * std::polar(1.0, speed * middle);
    means.re[lane] = static_cast<float>(mean.real());
    means.im[lane] = static_cast<float>(mean.imag());
  }
  return means;
}

}  // namespace

Seam::Seam(const Mesh& mesh, const Spectra& spectra, double time, double span) {
  for (const Element& element : mesh.elements) {
    pressures_.insert(pressures_.end(), seam_parts, spectra.base[element.first_point]);
  }
  const double width = span / seam_parts;
  for (int b = 0; b < spectra.blocks; ++b) {
    for (int part = 0; part < seam_parts; ++part) {
      const FloatBlock means = mean_of_harmonics(b, spectra.omega, time - (part + 0.5) * width, width);
      for (std::size_t i = 0; i < mesh.elements.size(); ++i) {
        const FloatBlock& pressure = spectra.block[b].at(mesh.elements[i].first_point).pressure;
        pressures_[i * seam_parts + part] += sum_of_lanes((means * pressure).re);
      }
    }
  }
}

double Seam::gap_to(const Seam& other) const {
  double gap = 0;
  for (std::size_t i = 0; i < pressures_.size(); ++i)
    gap = std::max(gap, std::abs(pressures_[i] - other.pressures_[i]));
  return gap;
}

}  // namespace pulsemill::solver
