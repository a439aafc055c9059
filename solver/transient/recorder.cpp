#include "solver/transient/recorder.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "solver/periodic/beat_finder.hpp"
#include "solver/periodic/problem_size.hpp"
#include "solver/periodic/spectral_solution.hpp"
#include "solver/transient/roughness.hpp"
#include "solver/transient/seam.hpp"
#include "solver/transient/window.hpp"

namespace pulsemill::solver {
namespace {

constexpr double lead_in = 3;             // time constants, at first
constexpr double usual_harmonics = 2730;  // three eighths are 1,024; the cost is flat from 2,000 to 4,000

void append(const std::vector<double>& from, long first, long count, std::vector<double>& to) {
  to.insert(to.end(), from.begin() + first, from.begin() + first + count);
}

}  // namespace

bool wants_time_steps(const Protocol& protocol, const Settings& settings) {
  return protocol.start != Start::periodic || settings.first_method != Method::plain_sweeps ||
         settings.petsc_options.find("-ts_") != std::string::npos;
}

/// Each window starts with a lead-in, in which it forgets its made-up past. It is taken only if it has come to agree
/// with the one before at the seam; otherwise the lead-in grows. The first agrees with the first beat, repeating.
class Recorder::Windows {
 public:
  /// Nothing if plain sweeps fail, or would need too long a window.
  std::optional<Recording> record(const Network& network, const Protocol& protocol,
                                  const std::vector<Location>& locations, Settings settings,
                                  const std::function<void()>& between_steps) {
    const BeatSequence sequence(protocol.beats);
    const double beat = protocol.beats.front().period, rate = settings.sample_rate;
    build_mesh(network, settings, mesh_);
    if (!find_beat_plainly(network, protocol.beats.front(), settings, balance_, between_steps)) return std::nullopt;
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
    const bool is_plain = !protocol.beats.front().heart && mesh_.ports.empty();  // only then is there a closing stroke
    long lead = samples_of(beat + std::max(beat, (is_plain ? lead_in : 2 * lead_in) * time_constant));

    Recording recording{.waves = std::vector<Wave>(locations.size()), .method = Method::plain_sweeps};
    for (Wave& wave : recording.waves) {
      for (auto* signal : {&wave.pressure, &wave.flow, &wave.area}) signal->reserve(total);
    }
    for (long done = 0; done < total;) {
      const long left = total - done, most_kept = longest - lead - closing;
      if (most_kept < std::clamp(lead / 4, 1L, left)) return std::nullopt;
      const long best_kept = std::max(usual - lead - closing, 3 * (lead + closing) / 2);
      const long kept = left / std::max((left + best_kept / 2) / best_kept, (left + most_kept - 1) / most_kept);
      Window window{(done - lead) / rate, std::min((done + kept) / rate, sequence.duration())};
      window.closing = (done + kept + closing) / rate - window.end;
      const Inflow inflow = inflow_of(window, sequence, time_constant);
      const std::optional<Diagnostics> found = find_beat_plainly(network, inflow, settings, balance_, between_steps);
      if (!found) return std::nullopt;
      recording.sweeps += found->sweeps;
      if (!(seam.gap_to(Seam(mesh_, balance_.spectra(), lead / rate, beat)) <= 10 * settings.tolerance)) {
        lead += lead / 2;
        continue;
      }
      seam = Seam(mesh_, balance_.spectra(), (lead + kept) / rate, beat);
      solution_.publish(inflow, *found);
      solution_.sample_at(rate, plans_);
      keep(locations, lead, kept, recording);
      recording.roughness = std::max(recording.roughness, window_roughness(mesh_, balance_.spectra(), balance_.band(),
                                                                           {lead, kept, closing, rate}, plans_));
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
      if (auto swept = windows_->record(network, protocol, locations, settings, between_steps))
        return std::move(*swept);
    } catch (
        const SubjectFailure&) {  // the closing spell may be to blame; if not, the time steps fail too, and say why
    }
  }
  return solver::record(network, protocol, locations, settings, between_steps);
}

}  // namespace pulsemill::solver
