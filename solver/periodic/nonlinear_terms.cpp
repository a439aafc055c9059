#include "solver/periodic/nonlinear_terms.hpp"

#include <algorithm>
#include <span>

#include "solver/discretisation/validity.hpp"
#include "solver/numerics/powers.hpp"
#include "solver/periodic/point_group.hpp"

namespace pulsemill::solver {
namespace {

/// If harmonics above the cutoff are solved linearly, the terms taper to 0 over this share of those below it. A sharp
/// edge would ring through the whole beat, and mislead the indices.
constexpr double fading_share = 0.3;

/// An early iteration may overshoot, so the strain is clamped just short of collapse. The last one is checked.
constexpr double least_opening = 0.9 * collapsed;

/// The nonlinear terms at a group of points, in the steps of docs/evidence/method.md. Each transform carries two real
/// signals a and b as a + ib, whose spectrum is A + iB at harmonic k and conj(A − iB) at length − k. All are of order
/// 1: the strain e = δ/s̄, the velocity u = Q/Ā, and what follows from them.
template <class T>
class GroupTerms {
 public:
  using Real = decltype(T::re);

  struct Worst {
    Real stretch = Real{} + 1e30F;  ///< the least s/s̄
    Real speed{};                   ///< the greatest (U·c̄/c)²
  };

  GroupTerms(const TermConstants& constants, const LaneFourier& fourier, Spectra& spectra, PointGroup<T> group)
      : constants_(constants),
        fourier_(fourier),
        spectra_(spectra),
        group_(group),
        retardation_(constant(&PointConstants::retardation)),
        softness_(constant(&PointConstants::softness)) {}

  /// `first` and `second` have room for a transform each, and one more value.
  Worst work_out(T* first, T* second) const {
    load_strain_and_velocity(first);
    const Worst worst = constants_.has_power_law ? stiffening_products(first, second) : products(first, second);
    store_terms(first, second);
    return worst;
  }

  /// U·A_t/A = u_t·(Ā/A − 1) − σ·(U − u), of which `work_out` has the second part in its mass. `excess` is (α − 1)/α.
  void add_momentum_flux(T* first, T* second, float excess) const {
    load_strain_and_velocity</*as_acceleration=*/true>(first);
    const Real least_m = Real{} + static_cast<float>(Point::least_m), b = constant(&PointConstants::exponent);
    fourier_.map_instants(first, second, [&](const T& instant) {
      const auto [strain, acceleration] = instant;
      return Pair{T{acceleration * expm1_of(-2 / b * log_of(greater_of(1 + b * strain, least_m))), Real{}}, T{}};
    });
    const Real mass = 2 * excess * constant(&PointConstants::mass);
    const TermConstants::Harmonic* harmonic = constants_.harmonics.data();
    for (BlockSpectra& block : std::span(spectra_.block).first(blocks())) {
      auto f2 = group_.read(block.nonlinear_terms.data(), &PointTerms::f2);
      for (int j = 0; j < lanes; ++j) f2.set(j, f2[j] + harmonic++->scale * mass * *first++);
      group_.write(block.nonlinear_terms.data(), &PointTerms::f2, f2);
    }
  }

 private:
  using Pair = std::array<T, 2>;

  [[nodiscard]] Real constant(float PointConstants::*member) const {
    return group_.read(constants_.points.data(), member);
  }
  [[nodiscard]] int blocks() const { return fourier_.length() / (2 * lanes); }

  /// The strain under a harmonic of pressure: P·G/s̄ = P·(1 − iντ)/(βs̄·(1 + (ντ)²)).
  [[nodiscard]] T strain_under(const T& pressure, float frequency) const {
    const Real lag = frequency * retardation_;
    return softness_ / (1 + lag * lag) * (pressure - lag * times_i(pressure));
  }

  /// The spectrum of e + iu, or of e + iu_t.
  template <bool as_acceleration = false>
  void load_strain_and_velocity(T* spectrum) const {
    const Real per_area = constant(&PointConstants::per_area);
    const TermConstants::Harmonic* harmonic = constants_.harmonics.data();
    T *up = spectrum, *down = spectrum + fourier_.length();
    for (const BlockSpectra& block : std::span(spectra_.block).first(blocks())) {
      const auto pressure = group_.read(block.points.data(), &PointSpectra::pressure),
                 flow = group_.read(block.points.data(), &PointSpectra::flow);
#pragma GCC unroll 8
      for (int j = 0; j < lanes; ++j) {
        const float frequency = harmonic++->frequency;
        const T strain = strain_under(pressure[j], frequency);
        const T velocity = per_area * (as_acceleration ? frequency * times_i(flow[j]) : flow[j]);
        *up++ = strain + times_i(velocity);
        *down-- = conj(strain) + times_i(conj(velocity));
      }
    }
    *up = {};
  }

  /// At each instant, turns e + iu into U² + i(U·Ā/A − u), and gives `second` (A − Ā − 2s̄δ)/Ā + i(U − u).
  Worst products(T* first, T* second) const {
    const Real floor = constant(&PointConstants::least_stretch);
    Worst worst;
    fourier_.map_instants(first, second, [&](const T& instant) {
      const auto [strain, u] = instant;
      const Real stretch = greater_of(1 + strain, floor), shrink = 1 / stretch;
      const Real narrowing = shrink * shrink, velocity = u * narrowing, squared = velocity * velocity;
      worst = {lesser_of(stretch, worst.stretch), greater_of(squared * shrink, worst.speed)};
      return Pair{T{squared, velocity * narrowing - u}, T{strain * strain, velocity - u}};
    });
    return worst;
  }

  /// The same where A/Ā = m^(2/b), with m = 1 + b·e = (c/c̄)². The mesh has referred such a wall to P̄.
  Worst stiffening_products(T* first, T* second) const {
    const Real least_m = Real{} + static_cast<float>(Point::least_m);
    const Real b = constant(&PointConstants::exponent), power = 2 / b;
    Worst worst;
    Real least = worst.stretch, most{};
    fourier_.map_instants(first, second, [&](const T& instant) {
      const auto [strain, u] = instant;
      const Real m = greater_of(1 + b * strain, least_m), growth = expm1_of(power * log_of(m));
      const Real narrowing = 1 / (1 + growth), velocity = u * narrowing, squared = velocity * velocity;
      least = lesser_of(m, least);
      most = greater_of(m, most);
      worst.speed = greater_of(squared / m, worst.speed);
      return Pair{T{squared, velocity * narrowing - u}, T{growth - 2 * strain, velocity - u}};
    });
    worst.stretch = least > least_m ? 1 + expm1_of(log_of(b > 0 ? least : most) / b) : 0;
    return worst;
  }

  /// Twice harmonic k of the two signals in a spectrum, from its values at k and at length − k.
  static Pair signals(const T& up, const T& down) {
    return {T{up.re + down.re, up.im - down.im}, T{up.im + down.im, down.re - up.re}};
  }

  void store_terms(T* first, T* second) const {
    T *first_down = first + fourier_.length(), *second_down = second + fourier_.length();
    *first_down = *first;
    *second_down = *second;
    const Real volume = constant(&PointConstants::volume), mass = constant(&PointConstants::mass),
               drag = constant(&PointConstants::drag), half_density = Real{} + constants_.density / 2;
    const TermConstants::Harmonic* harmonic = constants_.harmonics.data();
    for (BlockSpectra& block : std::span(spectra_.block).first(blocks())) {
      PointSpectra* const points = block.points.data();
      PointTerms* const nonlinear_terms = block.nonlinear_terms.data();
      typename PointGroup<T>::Harmonics kinetic, f1, f2;
#pragma GCC unroll 8
      for (int j = 0; j < lanes; ++j, ++harmonic) {
        group_.prefetch_next(points, j);
        group_.prefetch_next(nonlinear_terms, j);
        const float frequency = harmonic->frequency, scale = harmonic->scale;
        const auto [velocity_squared, extra_friction] = signals(*first++, *first_down--);
        const auto [extra_area, extra_velocity] = signals(*second++, *second_down--);
        kinetic.set(j, scale * half_density * velocity_squared);
        const T swelling = 2.0 * strain_under(kinetic[j], frequency) - scale * extra_area;
        f1.set(j, frequency * volume * times_i(swelling));
        f2.set(j, -scale * (drag * extra_friction + frequency * mass * times_i(extra_velocity)));
      }
      group_.write(points, &PointSpectra::kinetic, kinetic);
      group_.write(nonlinear_terms, &PointTerms::f1, f1);
      group_.write(nonlinear_terms, &PointTerms::f2, f2);
    }
  }

  const TermConstants& constants_;
  const LaneFourier& fourier_;
  Spectra& spectra_;
  PointGroup<T> group_;
  Real retardation_, softness_;
};

}  // namespace

void NonlinearTerms::start(const Mesh& mesh, const SteadyFlow& steady) {
  mesh_ = &mesh;
  steady_ = &steady;
  const std::size_t points = mesh.points.size();
  constants_.points.resize(points);
  has_excess_drag_ = false;
  for (std::size_t i = 0; i < points; ++i) {
    const Point& at = mesh.points[i];
    const double s = steady.s[i], area = s * s, excess_friction = operator_friction(at) - at.friction;
    constants_.points[i] = {.retardation = static_cast<float>(at.retardation_time()),
                            .softness = static_cast<float>(1 / (at.beta * s)),
                            .per_area = static_cast<float>(1 / area),
                            .least_stretch = static_cast<float>(least_opening * at.s_d / s),
                            .exponent = static_cast<float>(at.exponent),
                            .volume = static_cast<float>(at.weight * area),
                            .mass = static_cast<float>(at.weight * mesh.density * mesh.momentum_coefficient),
                            .drag = static_cast<float>(at.weight * at.friction / area),
                            .excess_drag = static_cast<float>(at.weight * excess_friction / (area * area))};
    has_excess_drag_ = has_excess_drag_ || excess_friction > 0;
  }
  constants_.density = static_cast<float>(mesh.density * mesh.momentum_coefficient);
  constants_.has_power_law = mesh.has_power_law;
  least_stretch_.resize(points);
  most_speed_.resize(points);
  chosen_.resize(points + std::size_t{2} * WideBlock::width);
}

void NonlinearTerms::set_cutoff(const LaneFourier& fourier, const Spectra& spectra) {
  fourier_ = &fourier;
  const int edge = fourier.length() / 2;
  constants_.harmonics.resize(edge);
  for (int k = 0; k < edge; ++k) {
    const double x = edge < lanes * spectra.blocks ? std::min(1.0, (edge - k) / (fading_share * edge)) : 1;
    constants_.harmonics[k] = {static_cast<float>(k * spectra.omega),
                               static_cast<float>(x * x * (3 - 2 * x) / (4 * edge))};
  }
  const auto make_room = [&](auto& signals) {
    signals.resize(std::max<std::size_t>(signals.size(), 2 * (fourier.length() + 1)));
  };
  wide_vectors() ? make_room(wide_signals_) : make_room(narrow_signals_);
}

template <class T>
void NonlinearTerms::update_in_groups(int points, Spectra& spectra, T* signals) {
  vectorised_for<T>([&] {
    for (int first = 0; first < points; first += T::width) {
      const PointGroup<T> group(&chosen_[first]);
      const auto worst =
          GroupTerms<T>(constants_, *fourier_, spectra, group).work_out(signals, signals + fourier_->length() + 1);
      group.write(least_stretch_, worst.stretch);
      group.write(most_speed_, worst.speed);
    }
    if (!has_excess_drag_) return;
    for (BlockSpectra& block : std::span(spectra.block).first(constants_.harmonics.size() / lanes)) {
      for (const int i : std::span(chosen_).first(points)) {
        block.nonlinear_terms[i].f2 += constants_.points[i].excess_drag * block.points[i].flow;
      }
    }
  });
  if (mesh_->momentum_coefficient == 1) return;
  vectorised_for<T>([&] {
    for (int first = 0; first < points; first += T::width) {
      GroupTerms<T>(constants_, *fourier_, spectra, PointGroup<T>(&chosen_[first]))
          .add_momentum_flux(signals, signals + fourier_->length() + 1,
                             static_cast<float>(1 - 1 / mesh_->momentum_coefficient));
    }
  });
}

void NonlinearTerms::update(std::span<const int> elements, Spectra& spectra) {
  int points = 0;
  for (const int e : elements) {
    const Element& element = mesh_->elements[e];
    for (int i = 0; i < element.points; ++i) chosen_[points++] = element.first_point + i;
  }
  if (points == 0) return;
  std::fill_n(&chosen_[points], 2 * WideBlock::width, chosen_[points - 1]);  // for the last group's spare lanes
  if (wide_vectors()) return update_in_groups(points, spectra, wide_signals_.data());
  update_in_groups(points, spectra, narrow_signals_.data());
}

Extremes NonlinearTerms::extremes(std::size_t point) const {
  const double kinetic = 0.5 * constants_.density * most_speed_[point];
  return {steady_->s[point] * least_stretch_[point], 4 * constants_.points[point].softness * kinetic,  // c̄² = βs̄/(2ρ)
          kinetic};
}

}  // namespace pulsemill::solver
