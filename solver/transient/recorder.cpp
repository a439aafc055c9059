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

namespace pulsemill::solver {
namespace {

/// A stretch of a multi-beat simulation, made into one long period. Times are on the simulation's clock, s.
struct Window {
  double start = 0;
  double end = 0;
  double closing = 0;  ///< the length of an artificial closing beat, which joins the end to the start
};

/// sin²(πx) from x = 0 to 1, and 0 elsewhere.
double hump(double x) {
  const double sine = x > 0 && x < 1 ? std::sin(std::numbers::pi * x) : 0;
  return sine * sine;
}

/// What a Windkessel still holds at `to` of the flow since `from`: ∫ Q(t)·exp((t − to)/τ) dt.
double retained(const auto& flow, double from, double to, double time_constant, double step) {
  const long count = std::lround(std::ceil((to - from) / step));
  const double width = (to - from) / count, decay = std::exp(-width / time_constant);
  double volume = 0;
  for (long n = 0; n < count; ++n) volume = volume * decay + flow(from + (n + 0.5) * width) * width;
  return volume * std::sqrt(decay);
}

/// The wave of the window's period, from that of the whole simulation.
std::function<double(double)> closed(const Window& window, const std::function<double(double)>& wave) {
  const double open = window.end - window.start, period = open + window.closing, fade = window.closing / 16;
  return [=](double time) {
    if (time <= open) return wave(window.start + time);
    const double after = time - open, past = wave(window.start + time - period), last = window.end - 1e-9;
    if (after >= fade) return past;
    // Reflected about the end point, so that the slope carries on even where the simulation stops in mid-beat.
    return std::lerp(past, 2 * wave(last) - wave(last - after), hump((1 + after / fade) / 2));
  };
}

/// The inflow from the window's start to its end, and then the closing beat, in which each wave passes smoothly to what
/// came before the start. A lone prescribed inflow also ejects in that beat, just enough that a Windkessel of this time
/// constant starts at the pressure that the real earlier beats would give. The sequence must outlive the result.
Inflow inflow_of(const Window& window, const BeatSequence& sequence, double time_constant) {
  const double open = window.end - window.start, period = open + window.closing;
  const Inflow& first = sequence.beats().front();
  Inflow inflow{.period = period, .flow = closed(window, std::cref(sequence)), .heart = first.heart};
  for (std::size_t i = 0; i < first.port_waves.size(); ++i) {
    inflow.port_waves.push_back(closed(window, [&sequence, i](double time) { return sequence.port_wave(i, time); }));
  }
  if (inflow.heart) {
    const auto wave = closed(window, [&sequence](double time) { return sequence.elastance(time); });
    inflow.heart->elastance = [period, wave, least = inflow.heart->elastance(0)](double time) {
      return time < period ? std::max(wave(time), least) : least;
    };
  }
  if (inflow.heart || !inflow.port_waves.empty()) return inflow;

  const auto stroke = [=](double time) { return hump((time - open) / window.closing); };

  // A period that leaves V in an empty Windkessel leaves V/(1 − exp(−T/τ)) once it has always repeated.
  const double step = window.closing / 128;
  const double wanted = retained(sequence, window.start - 10 * time_constant, window.start, time_constant, step) *
                        -std::expm1(-period / time_constant);
  const double height = (wanted - retained(inflow.flow, 0, period, time_constant, step)) /
                        retained(stroke, open, period, time_constant, step);
  return {period, [=, flow = inflow.flow](double time) { return flow(time) + height * stroke(time); }};
}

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
  /// Nothing if the undamped iteration fails, or would need too long a window.
  std::optional<Recording> record(const Network& network, const Protocol& protocol,
                                  const std::vector<Location>& locations, Settings settings,
                                  const std::function<void()>& between_steps) {
    const BeatSequence sequence(protocol.beats);
    const double beat = protocol.beats.front().period, rate = settings.sample_rate;
    build_mesh(network, settings, mesh_);
    if (!find_beat_undamped(network, protocol.beats.front(), settings, balance_, between_steps)) return std::nullopt;
    Seam seam(mesh_, balance_.spectra(), beat, beat);
    const LumpedLoad load = lumped_load(mesh_, balance_.spectra().base);
    const double time_constant = std::max(load.resistance * load.compliance, beat / 10);
    if (settings.harmonics > 0) settings.max_frequency = std::exchange(settings.harmonics, 0) / beat;

    // From here on, lengths are in samples.
    const auto samples_of = [rate](double time) { return std::lround(std::min(time * rate, 1e15)); };
    const double most_harmonics = std::min<double>(max_harmonics, most_point_harmonics / 4 / mesh_.points.size());
    const long longest = samples_of(most_harmonics / settings.max_frequency) - 1;
    const long usual = samples_of(usual_harmonics / settings.max_frequency) - 1;
    const long total = samples_of(sequence.duration()), closing = samples_of(beat);
    // Only then does the closing beat eject.
    const bool is_plain = !protocol.beats.front().heart && protocol.beats.front().port_waves.empty();
    long warm_up = samples_of(beat + std::max(beat, (is_plain ? first_warm_up : 2 * first_warm_up) * time_constant));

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
      const Inflow inflow = inflow_of(window, sequence, time_constant);
      const std::optional<Diagnostics> found = find_beat_undamped(network, inflow, settings, balance_, between_steps);
      if (!found) return std::nullopt;
      recording.sweeps += found->sweeps;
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
