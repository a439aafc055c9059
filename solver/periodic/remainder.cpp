#include "solver/periodic/remainder.hpp"

#include <algorithm>

#include "solver/discretisation/validity.hpp"
#include "solver/numerics/powers.hpp"
#include "solver/numerics/signal_pair.hpp"
#include "solver/periodic/steady_flow.hpp"

namespace pulsemill::solver {

namespace {

// The transforms carry numbers near 1: the strain e = δ/s̄ and the velocity u = Q/Ā. The mesh refers a stiffening wall
// to P̄.
template <bool stiffens>
void work_out_remainder(const Mesh& mesh, Fourier& fourier, std::span<std::complex<float>> scratch, Spectra& spectra,
                        std::span<Extremes> extremes) {
  const float density = mesh.density, omega = spectra.omega;
  std::complex<float>* const samples = fourier.samples();
  const int length = fourier.length();

  // Below harmonics that are solved linearly, the terms fade out over the top of the band. A sharp edge would ring
  // through the whole beat, and mislead the indices.
  const float edge = length / 2.0F, fade_width = edge < lanes * spectra.blocks ? 0.3F * edge : 1;
  const auto fade = [&](int b) {
    const Floats depth = (1 / fade_width) * (edge - harmonic_numbers<Floats>(b)), x = depth < 1 ? depth : 1;
    return x * x * (3 - 2 * x);
  };

  for (std::size_t i = 0; i < mesh.points.size(); ++i) {
    const Point& point = mesh.points[i];
    const float s = point.s_at(spectra.base[i]), area = s * s, per_area = 1 / area;
    const float elastic = point.beta * s, viscous = 2 * point.gamma * s * omega;
    const float drag = point.friction * per_area;
    const float excess_drag = (operator_friction(point) - point.friction) * per_area * per_area;
    const auto strain_per_pressure = [&](int b) {  // G/s̄
      return reciprocal(FloatBlock{Floats{} + elastic, viscous * harmonic_numbers<Floats>(b)});
    };

    pair_to_samples(fourier, [&](int b) {
      const PointSpectra& at = spectra.block[b].points[i];
      return BlockPair{strain_per_pressure(b) * at.pressure, per_area * at.flow};
    });

    const float floor = 0.9 * collapsed * point.s_d / s;  // an early sweep may overshoot; the last is checked
    Floats least = Floats{} + 1e30F, most{};
    for (int n = 0; n < length; n += lanes) {
      const auto [strain, u] = load_block(samples + n);
      if constexpr (stiffens) {
        constexpr float least_m = Point::least_m;
        const float b = point.exponent;
        const Floats m = 1 + b * strain > least_m ? 1 + b * strain : least_m;
        const Floats growth = expm1_of(2 / b * log_of(m)), narrowing = 1 / (1 + growth);  // A/Ā − 1, and Ā/A
        const Floats velocity = u * narrowing, squared = velocity * velocity;
        store_block(samples + n, {squared, velocity * narrowing - u});
        store_block(&scratch[n], {growth - 2 * strain, velocity - u});
        least = m < least ? m : least;
        most = squared / m > most ? squared / m : most;
      } else {
        const Floats stretch = 1 + strain > floor ? 1 + strain : floor, shrink = 1 / stretch;
        const Floats velocity = u * (shrink * shrink), squared = velocity * velocity;
        store_block(samples + n, {squared, velocity * (shrink * shrink) - u});
        store_block(&scratch[n], {strain * strain, velocity - u});
        least = stretch < least ? stretch : least;
        most = squared * shrink > most ? squared * shrink : most;
      }
    }
    if constexpr (stiffens) {
      least = least > static_cast<float>(Point::least_m)
                  ? 1 + expm1_of(log_of(least) / static_cast<float>(point.exponent))
                  : 0;
    }
    extremes[i] = {s * least, 2 * density / elastic * most};  // c² = βs/(2ρ)

    pair_from_samples(fourier, [&](int b, const BlockPair& pair) {
      PointSpectra& at = spectra.block[b].points[i];
      at.kinetic = (density / 2 * fade(b)) * pair.a;
      at.f2 = excess_drag * at.flow - (drag * fade(b)) * pair.b;
    });
    std::copy_n(scratch.data(), length, samples);
    pair_from_samples(fourier, [&](int b, const BlockPair& pair) {
      PointSpectra& at = spectra.block[b].points[i];
      const Floats frequency = omega * harmonic_numbers<Floats>(b);
      at.f1 = (area * frequency) * times_i(2.0F * (strain_per_pressure(b) * at.kinetic) - fade(b) * pair.a);
      at.f2 -= (density * frequency * fade(b)) * times_i(pair.b);
    });
  }
}

}  // namespace

PULSEMILL_VECTORISED void update_remainder(const Mesh& mesh, Fourier& fourier, std::span<std::complex<float>> scratch,
                                           Spectra& spectra, std::span<Extremes> extremes) {
  if (mesh.stiffens) return work_out_remainder<true>(mesh, fourier, scratch, spectra, extremes);
  work_out_remainder<false>(mesh, fourier, scratch, spectra, extremes);
}

}  // namespace pulsemill::solver
