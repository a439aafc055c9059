#include "solver/periodic/remainder.hpp"

#include <algorithm>
#include <span>

#include "solver/discretisation/validity.hpp"
#include "solver/numerics/powers.hpp"
#include "solver/periodic/point_group.hpp"

namespace pulsemill::solver {
namespace {

/// Below harmonics that are solved linearly, the terms fade out over this share of the band. A sharp edge would ring
/// through the whole beat, and mislead the indices.
constexpr float fading_share = 0.3F;

/// An early sweep may overshoot, so the strain is held just short of collapse. The last sweep is checked.
constexpr double least_opening = 0.9 * collapsed;

/// The remainder at a group of points, in the steps of docs/evidence/method.md. Each transform carries two real signals
/// a and b as a + ib, whose spectrum is A + iB at harmonic k and conj(A − iB) at length − k. All are of order 1: the
/// strain e = δ/s̄, the velocity u = Q/Ā, and what follows from them.
template <class T>
class GroupRemainder {
 public:
  using Real = decltype(T::re);

  GroupRemainder(const Mesh& mesh, const SteadyFlow& steady, const LaneFourier& fourier, Spectra& spectra, int first)
      : mesh_(mesh),
        fourier_(fourier),
        spectra_(spectra),
        group_(first, static_cast<int>(mesh.points.size())),
        s_(group_.each([&](int i) { return steady.s[i]; })),
        per_area_(1 / (s_ * s_)),
        elastic_(s_ * of_wall(&Point::beta)),
        viscous_(2 * static_cast<float>(spectra.omega) * s_ * of_wall(&Point::gamma)) {}

  /// `first` and `second` have room for a transform each.
  void work_out(T* first, T* second, Extremes* extremes) const {
    load_strain_and_velocity(first);
    fourier_.to_samples(first);
    const Worst worst = mesh_.stiffens ? stiffening_products(first, second) : products(first, second);
    fourier_.to_spectrum(first);
    fourier_.to_spectrum(second);
    store_remainder(first, second);

    const Real mach_squared = 2 * static_cast<float>(mesh_.density) * worst.speed / elastic_;  // c̄² = βs̄/(2ρ)
    for (int lane = 0; lane < T::width; ++lane) {
      extremes[group_.point(lane)] = {s_[lane] * worst.stretch[lane], mach_squared[lane]};
    }
  }

 private:
  struct Pair {
    T a, b;
  };

  struct Worst {
    Real stretch = Real{} + 1e30F;  ///< the least s/s̄
    Real speed{};                   ///< the greatest (U·c̄/c)²
  };

  [[nodiscard]] Real of_wall(double Point::*property) const {
    return group_.each([&](int i) { return mesh_.points[i].*property; });
  }
  [[nodiscard]] int blocks() const { return fourier_.length() / (2 * lanes); }
  [[nodiscard]] int mirror(int k) const { return k == 0 ? 0 : fourier_.length() - k; }

  /// G/s̄
  [[nodiscard]] T strain_per_pressure(int k) const { return reciprocal(T{elastic_, static_cast<float>(k) * viscous_}); }

  /// The spectrum of e + iu.
  void load_strain_and_velocity(T* spectrum) const {
    for (int b = 0; b < blocks(); ++b) {
      const PointSpectra* const points = spectra_.block[b].points.data();
      const auto pressure = group_.read(points, &PointSpectra::pressure),
                 flow = group_.read(points, &PointSpectra::flow);
      for (int j = 0, k = b * lanes; j < lanes; ++j, ++k) {
        const T strain = strain_per_pressure(k) * pressure[j], i_velocity = times_i(per_area_ * flow[j]);
        spectrum[mirror(k)] = conj(strain - i_velocity);
        spectrum[k] = strain + i_velocity;
      }
    }
    spectrum[fourier_.length() / 2] = {};
  }

  /// At each instant, turns e + iu into U² + i(U·Ā/A − u), and gives `second` (A − Ā − 2s̄δ)/Ā + i(U − u).
  Worst products(T* first, T* second) const {
    const Real floor = static_cast<float>(least_opening) * of_wall(&Point::s_d) / s_;
    Worst worst;
    for (int n = 0; n < fourier_.length(); ++n) {
      const auto [strain, u] = first[n];
      const Real stretch = 1 + strain > floor ? 1 + strain : floor, shrink = 1 / stretch;
      const Real narrowing = shrink * shrink, velocity = u * narrowing, squared = velocity * velocity;
      first[n] = {squared, velocity * narrowing - u};
      second[n] = {strain * strain, velocity - u};
      worst.stretch = stretch < worst.stretch ? stretch : worst.stretch;
      worst.speed = squared * shrink > worst.speed ? squared * shrink : worst.speed;
    }
    return worst;
  }

  /// The same where A/Ā = m^(2/b), with m = 1 + b·e = (c/c̄)². The mesh has referred such a wall to P̄.
  Worst stiffening_products(T* first, T* second) const {
    constexpr float least_m = Point::least_m;
    const Real b = of_wall(&Point::exponent), power = 2 / b;
    Worst worst;
    Real least = worst.stretch;
    for (int n = 0; n < fourier_.length(); ++n) {
      const auto [strain, u] = first[n];
      const Real m = 1 + b * strain > least_m ? 1 + b * strain : least_m, growth = expm1_of(power * log_of(m));
      const Real narrowing = 1 / (1 + growth), velocity = u * narrowing, squared = velocity * velocity;
      first[n] = {squared, velocity * narrowing - u};
      second[n] = {growth - 2 * strain, velocity - u};
      least = m < least ? m : least;
      worst.speed = squared / m > worst.speed ? squared / m : worst.speed;
    }
    worst.stretch = least > least_m ? 1 + expm1_of(log_of(least) / b) : 0;
    return worst;
  }

  /// Harmonic k of the two signals in a spectrum, normalised and faded.
  [[nodiscard]] Pair harmonic(const T* spectrum, int k) const {
    const float edge = 0.5F * fourier_.length();
    const float x = blocks() < spectra_.blocks ? std::min(1.0F, (edge - k) * (1 / (fading_share * edge))) : 1;
    const Real scale = Real{} + x * x * (3 - 2 * x) * (1 / (4 * edge));
    const T up = spectrum[k], down = conj(spectrum[mirror(k)]);
    return {scale * (up + down), scale * times_i(down - up)};
  }

  void store_remainder(const T* first, const T* second) const {
    const Real density = Real{} + static_cast<float>(mesh_.density), area = s_ * s_;
    const Real drag = of_wall(&Point::friction) * per_area_;
    for (int b = 0; b < blocks(); ++b) {
      typename PointGroup<T>::Harmonics kinetic, f1, f2;
      for (int j = 0, k = b * lanes; j < lanes; ++j, ++k) {
        const auto [velocity_squared, extra_friction] = harmonic(first, k);
        const auto [extra_area, extra_velocity] = harmonic(second, k);
        const float frequency = static_cast<float>(spectra_.omega) * k;
        kinetic.set(j, 0.5F * density * velocity_squared);
        f1.set(j, -(frequency * area) * times_i(extra_area - 2.0 * (strain_per_pressure(k) * kinetic[j])));
        f2.set(j, -(frequency * density) * times_i(extra_velocity) - drag * extra_friction);
      }
      BlockSpectra& block = spectra_.block[b];
      group_.write(block.points.data(), &PointSpectra::kinetic, kinetic);
      group_.write(block.remainders.data(), &PointRemainder::f1, f1);
      group_.write(block.remainders.data(), &PointRemainder::f2, f2);
    }
  }

  const Mesh& mesh_;
  const LaneFourier& fourier_;
  Spectra& spectra_;
  PointGroup<T> group_;
  Real s_, per_area_;
  Real elastic_, viscous_;  // βs̄ and 2γs̄ω
};

/// Adds (K′ − K)·Q/Ā² to f₂, where the operator has more friction than the blood.
void return_excess_friction(const Mesh& mesh, const SteadyFlow& steady, int blocks, Spectra& spectra) {
  for (std::size_t i = 0; i < mesh.points.size(); ++i) {
    const double excess = operator_friction(mesh.points[i]) - mesh.points[i].friction;
    if (excess == 0) continue;
    const double area = steady.s[i] * steady.s[i];
    for (BlockSpectra& block : std::span(spectra.block).first(blocks)) {
      block.remainders[i].f2 += excess / (area * area) * block.points[i].flow;
    }
  }
}

}  // namespace

void Remainder::resize(const Mesh& mesh, const SteadyFlow& steady, const LaneFourier& fourier) {
  mesh_ = &mesh;
  steady_ = &steady;
  fourier_ = &fourier;
  extremes_.resize(mesh.points.size());
  const auto make_room = [&](auto& signals) {
    signals.resize(std::max<std::size_t>(signals.size(), 2 * fourier.length()));
  };
  wide_vectors ? make_room(wide_signals_) : make_room(narrow_signals_);
}

template <class T>
void Remainder::update_in_groups(Spectra& spectra, T* signals) {
  vectorised<T>([&] {
    for (int first = 0; first < std::ssize(extremes_); first += T::width) {
      GroupRemainder<T>(*mesh_, *steady_, *fourier_, spectra, first)
          .work_out(signals, signals + fourier_->length(), extremes_.data());
    }
    return_excess_friction(*mesh_, *steady_, fourier_->length() / (2 * lanes), spectra);
  });
}

void Remainder::update(Spectra& spectra) {
  wide_vectors ? update_in_groups(spectra, wide_signals_.data()) : update_in_groups(spectra, narrow_signals_.data());
}

}  // namespace pulsemill::solver
