#include "solver/transient/recorder.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "solver/periodic/beat_finder.hpp"
#include "solver/periodic/problem_size.hpp"
#include "solver/periodic/spectra.hpp"
#include "solver/periodic/spectral_solution.hpp"
#include "solver/stepping/beat_sequence.hpp"
#include "solver/transient/error_indicator.hpp"
#include "solver/transient/window.hpp"

namespace pulsemill::solver {
namespace {

/// The state of a whole network just before an instant: each element's mean pressure over each quarter of a span.
/// Means are free of the ripple of the last harmonics, which differs between periods of different lengths.
class Seam {
 public:
  /// Over the `span` that ends at `time` of the spectra's period, s.
  Seam(const Mesh& mesh, const Spectra& spectra, double time, double span);

  /// The largest difference, Pa.
  [[nodiscard]] double gap_to(const Seam& other) const;

 private:
  std::vector<double> pressures_;
};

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

constexpr double first_warm_up = 3;       // time constants
constexpr double usual_harmonics = 2730;  // three eighths are 1,024; the cost is flat from 2,000 to 4,000

void append(const std::vector<double>& from, long first, long count, std::vector<double>& to) {
  to.insert(to.end(), from.begin() + first, from.begin() + first + count);
}

}  // namespace

bool wants_time_steps(const Protocol& protocol, const Settings& settings) {
  return protocol.start != Start::periodic || settings.first_method != Method::plain_sweeps ||
         settings.petsc_options.find("-ts_") != std::string::npos;
}

/// Each window starts with a warm-up, in which the effect of its artificial past decays. It is accepted only if it
/// agrees with the previous window where they meet; otherwise the warm-up grows. The first window is compared with the
/// periodic steady state of the first beat.
class Recorder::Windows {
 public:
  /// Nothing if the iteration fails, or would need too long a window.
  std::optional<Recording> record(const Network& network, const Protocol& protocol,
                                  const std::vector<Location>& locations, Settings settings,
                                  const std::function<void()>& between_steps) {
    const BeatSequence sequence(protocol.beats);
    const double beat = protocol.beats.front().period, rate = settings.sample_rate;
    build_mesh(network, settings, mesh_);
    validate(protocol, network);
    for (const OutletChange& change : protocol.outlet_changes) {
      if (network.outlets[change.outlet].myocardium) return std::nullopt;  // ChangingOutlets are Windkessels
    }
    balance_.changing_outlets().set({}, beat, mesh_);
    const bool may_damp =
        !protocol.outlet_changes.empty();  // beds that open make flows too fast for the plain iteration
    if (!find_window(network, protocol.beats.front(), settings, may_damp, balance_, between_steps)) return std::nullopt;
    Seam seam(mesh_, balance_.spectra(), beat, beat);
    Reservoir reservoir = reservoir_of(mesh_, balance_.spectra().base, protocol, beat);
    if (settings.harmonics > 0) settings.max_frequency = std::exchange(settings.harmonics, 0) / beat;

    // From here on, lengths are in samples.
    const auto samples_of = [rate](double time) { return std::lround(std::min(time * rate, 1e15)); };
    const double most_harmonics = std::min<double>(max_harmonics, most_point_harmonics / 4 / mesh_.points.size());
    const long longest = samples_of(most_harmonics / settings.max_frequency) - 1;
    const long usual = samples_of(usual_harmonics / settings.max_frequency) - 1;
    const long total = samples_of(sequence.duration()), closing = samples_of(beat);
    // Only then does the closing beat eject.
    const bool is_plain = !protocol.beats.front().heart && protocol.beats.front().port_waves.empty();
    const auto first_warm_up_at = [&](double time) {
      return samples_of(beat +
                        std::max(beat, (is_plain ? first_warm_up : 2 * first_warm_up) * reservoir.time_constant(time)));
    };
    long warm_up = first_warm_up_at(0);

    Recording recording{.waves = std::vector<Wave>(locations.size()), .method = Method::plain_sweeps};
    for (Wave& wave : recording.waves) {
      for (auto* signal : {&wave.pressure, &wave.flow, &wave.area}) signal->reserve(total);
    }
    for (long done = 0; done < total;) {
      const long left = total - done, most_kept = longest - warm_up - closing;
      if (most_kept < std::clamp(warm_up / 4, 1L, left)) return std::nullopt;
      const long best_kept = std::max(usual - warm_up - closing, 3 * (warm_up + closing) / 2);
      const long kept = left / std::max((left + best_kept / 2) / best_kept, (left + most_kept - 1) / most_kept);
      Window window{(done - warm_up) / rate, std::min((done + kept) / rate, sequence.duration())};
      window.closing = (done + kept + closing) / rate - window.end;
      const Inflow inflow = inflow_of(window, sequence, reservoir);
      balance_.changing_outlets().set(changes_in(window, protocol, mesh_), inflow.period, mesh_);
      const std::optional<Diagnostics> found =
          find_window(network, inflow, settings, may_damp, balance_, between_steps);
      if (!found) return std::nullopt;
      recording.sweeps += found->sweeps;
      recording.method = std::max(recording.method, found->method);
      if (!(seam.gap_to(Seam(mesh_, balance_.spectra(), warm_up / rate, beat)) <= 10 * settings.tolerance)) {
        warm_up += warm_up / 2;
        continue;
      }
      seam = Seam(mesh_, balance_.spectra(), (warm_up + kept) / rate, beat);
      solution_.publish(inflow, *found);
      solution_.sample_at(rate, plans_);
      keep(locations, warm_up, kept, recording);
      recording.roughness = std::max(
          recording.roughness,
          window_error_indicator(mesh_, balance_.spectra(), balance_.cutoff(), {warm_up, kept, closing, rate}, plans_));
      done += kept;
      if (protocol.outlet_changes.empty()) continue;
      reservoir = reservoir_of(mesh_, balance_.spectra().base, protocol, beat);
      warm_up = std::max(first_warm_up_at(done / rate), 3 * warm_up / 4);
    }
    return recording;
  }

 private:
  void keep(const std::vector<Location>& locations, long first, long count, Recording& recording) {
    for (std::size_t i = 0; i < locations.size(); ++i) {
      const Wave wave = solution_.wave(locations[i]);
      append(wave.pressure, first, count, recording.waves[i].pressure);
      append(wave.flow, first, count, recording.waves[i].flow);
      append(wave.area, first, count, recording.waves[i].area);
    }
    if (const HeartBeat* heart = solution_.heart()) {
      for (long n = first; n < first + count; ++n) {
        const HeartInstant instant = heart->at(n / solution_.sample_rate());
        recording.ventricle_pressure.push_back(instant.pressure);
        recording.ventricle_volume.push_back(instant.volume);
      }
    }
    constexpr double far_from_suction = 2000;  // Pa; more than the wall's viscosity and the top harmonics add
    if (balance_.least_elastic_pressure() < far_from_suction) solution_.find_suction(first + count);
    const Diagnostics& found = solution_.diagnostics();
    recording.suction.observe(found.suction.pressure, found.suction.segment);
    if (std::abs(found.mass_balance) > std::abs(recording.mass_balance)) recording.mass_balance = found.mass_balance;
  }

  Mesh mesh_;
  FourierPlans plans_;
  HarmonicBalance balance_{mesh_, plans_};
  SpectralSolution solution_{mesh_, balance_.spectra()};
};

Recorder::Recorder() : windows_(std::make_unique<Windows>()) {}
Recorder::Recorder(Recorder&&) noexcept = default;
Recorder& Recorder::operator=(Recorder&&) noexcept = default;
Recorder::~Recorder() = default;

Recording Recorder::record(const Network& network, const Protocol& protocol, const std::vector<Location>& locations,
                           const Settings& settings, const std::function<void()>& between_steps) {
  if (!wants_time_steps(protocol, settings)) {
    try {
      if (auto balanced = windows_->record(network, protocol, locations, settings, between_steps))
        return std::move(*balanced);
    } catch (
        const SubjectFailure&) {  // the closing beat may be to blame; if not, time stepping fails too, and says why
    }
  }
  return solver::record(network, protocol, locations, settings, between_steps);
}

}  // namespace pulsemill::solver
