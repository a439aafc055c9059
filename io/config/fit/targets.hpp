#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/config/analysis/plan.hpp"
#include "measurements/waves/channels/track.hpp"
#include "simulation/fit/problem.hpp"

namespace pulsemill::io {

/// An observation (the key `fit.targets`): something that a column of measurements may hold.
struct Target {
  std::string name;
  std::optional<simulation::fit::ScalarTarget> scalar;
  Range range;        ///< of a scalar
  Range usual_range;  ///< of a pressure that is given none

  simulation::fit::WaveTarget wave;  ///< if it is no scalar
  measurements::WaveOptions options;
  std::optional<bool> is_calibrated;  ///< by default a pressure is, unless its row has a cuff
};

/// Reads the observations and the predictions of a `fit` section.
class TargetReader {
 public:
  /// `names` must outlive this object.
  TargetReader(const ConfigNode& section, const PlanNames& names);

  /// Those under `fit.targets`.
  [[nodiscard]] const std::vector<Target>& declared() const { return declared_; }

  /// What a name such as radial_pressure or head_mean_flow_ml_s stands for by itself. Nothing if it has no such form.
  /// Throws InputError if it names a site that is not there.
  [[nodiscard]] std::optional<Target> implied_by(const std::string& name) const { return read_target(name, {}); }

  [[nodiscard]] std::vector<simulation::fit::Prediction> predictions() const;

  /// Whether these are the systolic and the diastolic pressure of one site.
  [[nodiscard]] bool are_extremes(const Target& high, const Target& low) const;

 private:
  [[nodiscard]] std::optional<Target> read_target(const std::string& name, const ConfigNode& node) const;
  [[nodiscard]] Target scalar_target(simulation::fit::Reading reading, const ConfigNode& node,
                                     std::optional<simulation::fit::Spread> usual) const;
  [[nodiscard]] Target wave_target(const std::string& name, const ConfigNode& node, const std::string& site,
                                   analysis::Signal signal) const;
  [[nodiscard]] simulation::fit::Reading reading(const std::string& name, const std::string& index,
                                                 const ConfigNode& node) const;
  [[nodiscard]] std::string site_spelt_as(std::string_view words) const;
  [[nodiscard]] const solver::Quantity& quantity(const analysis::Term& term) const;
  [[nodiscard]] Range usual_range(const simulation::fit::Reading& reading) const;
  [[nodiscard]] simulation::fit::Level level_of(const analysis::Term& term) const;

  ConfigNode section_;
  const PlanNames& names_;
  std::vector<solver::Quantity> of_sites_, of_subject_;
  std::vector<Target> declared_;
};

}  // namespace pulsemill::io
