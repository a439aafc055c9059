#pragma once

#include <span>
#include <vector>

#include "analysis/analyser.hpp"
#include "analysis/beat/beat_labels.hpp"
#include "analysis/plan/site_geometry.hpp"
#include "analysis/signals/stored_waves.hpp"
#include "solver/model/protocol.hpp"
#include "solver/model/quantity.hpp"
#include "solver/transient/transient_solver.hpp"

namespace pulsemill::analysis {

/// The times of a multi-beat simulation that its protocol does not give, s.
struct Timing {
  double lead_in = 0;           ///< so much of its start is not stored, and the stored times count from there
  std::vector<double> r_waves;  ///< of each beat, after that beat's start; empty if they are not known
};

/// Turns a multi-beat simulation into stored signals, with their extremes and means and each beat's
/// labels. Keep one for many subjects. Not thread-safe.
class RecordingAnalyser {
 public:
  /// The plan must outlive this object.
  explicit RecordingAnalyser(const Plan& plan) : plan_(plan), geometry_(plan) {}

  /// The layout of a Measurement. An Analyser has these site and subject quantities too, and more.
  [[nodiscard]] std::vector<solver::Quantity> site_quantities() const;
  [[nodiscard]] std::vector<solver::Quantity> subject_quantities() const;
  [[nodiscard]] std::vector<solver::Quantity> beat_quantities() const;
  [[nodiscard]] std::vector<solver::Quantity> beat_times() const;

  /// Where to record: the stored sites, and then the inlet's branches if its flow is not given; and at what rate, Hz.
  [[nodiscard]] std::vector<solver::Location> locations() const;
  [[nodiscard]] double rate(const solver::Protocol& protocol) const { return rates_of(protocol).fine(); }

  /// Takes the waves that were recorded in that way, and the subject's usual beat at each stored site.
  Measurement measure(const solver::Network& network, const solver::Protocol& protocol, solver::Recording recording,
                      std::span<const UsualBeat> usual, std::span<const FilteredSignal> filtered = {},
                      const Timing& timing = {});

 private:
  [[nodiscard]] Rates rates_of(const solver::Protocol& protocol) const;
  void take(solver::Wave wave, std::size_t site, std::size_t stride, const solver::Network& network,
            const solver::Protocol& protocol);
  void store(std::size_t site, std::span<const FilteredSignal> filtered, Measurement& result);
  void label(std::size_t site, const solver::Protocol& protocol, const UsualBeat& usual,
             std::span<const FilteredSignal> filtered, Measurement& result);
  void summarise_site(std::size_t site, Measurement& result);

  const Plan& plan_;
  SiteGeometry geometry_;
  WaveStorer storer_;
  Rates rates_;
  SiteWaves waves_;  // of the site in hand
};

}  // namespace pulsemill::analysis
