#pragma once

#include <span>
#include <vector>

#include "analysis/measurement.hpp"
#include "analysis/recording/beat_labels.hpp"
#include "analysis/site_survey.hpp"
#include "analysis/stored_waves.hpp"
#include "solver/model/quantity.hpp"
#include "solver/transient/transient_solver.hpp"

namespace pulsemill::analysis {

/// Turns a recording into stored signals, whole from time 0, with their extremes and means and each beat's labels.
/// Keep one for many subjects. Not thread-safe.
class RecordingAnalyser {
 public:
  /// The plan must outlive this object.
  explicit RecordingAnalyser(const Plan& plan) : plan_(plan), survey_(plan) {}

  /// The layout of a Measurement. An Analyser has these site and subject quantities too, and more.
  [[nodiscard]] std::vector<solver::Quantity> site_quantities() const;
  [[nodiscard]] std::vector<solver::Quantity> subject_quantities() const;
  static std::vector<solver::Quantity> beat_quantities();

  /// Where to record: the stored sites, and then the inlet if its flow is not given; and at what rate, Hz.
  [[nodiscard]] std::vector<solver::Location> locations() const;
  [[nodiscard]] double rate(const solver::Protocol& protocol) const { return rates_of(protocol).fine(); }

  /// Takes the waves that were recorded in that way, and the subject's usual beat at each stored site.
  Measurement measure(const solver::Network& network, const solver::Protocol& protocol, solver::Recording recording,
                      std::span<const UsualBeat> usual);

 private:
  [[nodiscard]] Rates rates_of(const solver::Protocol& protocol) const;

  const Plan& plan_;
  SiteSurvey survey_;
  WaveStorer storer_;
};

}  // namespace pulsemill::analysis
