#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analysis/plan/plan.hpp"
#include "analysis/signals/response.hpp"
#include "simulation/least_squares/search.hpp"
#include "solver/model/quantity.hpp"
#include "solver/model/settings.hpp"

/// Fits a patient-specific model: a MAP estimate of some design factors from a person's measurements, with a Laplace
/// approximation of the posterior. docs/evidence/fit.md has the equations.
/// The names follow the config's keys: `unknowns` are the parameters, and `targets` the observations.
namespace pulsemill::simulation::fit {

/// A parameter to be estimated. Its prior is that of a standard normal z, so the search needs no bounds.
struct Unknown {
  solver::Quantity quantity;
  std::size_t axis = 0;
  std::function<double(double)> at;  ///< its value at z
  std::string place;                 ///< in the config, for messages
  bool may_be_idle = false;          ///< it is none of the user's own, and so no typing error
};

/// A number that the model gives: an index, times a constant.
struct Reading {
  solver::Quantity quantity;
  analysis::Term term;
  double scale = 1;
  bool is_share = false;  ///< of the size of the same index at the inlet
};

/// An SD, of a number or of its logarithm.
struct Spread {
  double sd = 0;
  bool is_logarithmic = false;

  /// The number on the scale to which the SD belongs, and back.
  [[nodiscard]] double scaled(double value) const { return is_logarithmic ? std::log(std::abs(value)) : value; }
  [[nodiscard]] double moved(double value, double by) const {
    return is_logarithmic ? value * std::exp(std::copysign(1.0, value) * by) : value + by;
  }
};

/// What a measurement determines that no shape of a wave can.
enum class Level : std::uint8_t { none, pressure, cardiac_output };

struct ScalarTarget {
  Reading reading;
  Spread error;
  Level level = Level::none;
};

struct WaveTarget {
  std::string name;
  std::size_t site = 0;  ///< index into Plan::sites
  analysis::Signal signal = analysis::Signal::pressure;
  analysis::FilteredSignal device;  ///< how the measured wave came from the model's
  double error = 0.1;               ///< of its shape, as a share of its RMS; mostly the model's own
  double mean_sd = 1;               ///< of a calibrated pressure, mmHg
  double amplitude_log_sd = 0.02;   ///< of a calibrated pressure
  double volume_log_sd = 0.1;       ///< of a flow's volume in one beat
  Level level = Level::none;        ///< if it is calibrated
};

struct Prediction {
  Reading reading;
  Spread floor;            ///< the model-error SD, which stands for all that is not fitted
  bool is_stored = false;  ///< whether the database has it anyway, under its name
  Level level = Level::none;
};

/// One measured beat, of `beat_phases` samples in mmHg, ml/s or any unit.
struct Beat {
  double period = 0;  ///< s
  std::vector<double> samples;
  bool is_calibrated = false;  ///< or only its shape counts
};

inline constexpr std::size_t beat_phases = 128;

/// A row of the table of measurements.
struct Case {
  std::string id;                                ///< the user's own
  std::vector<double> scalars;                   ///< of each observation; NaN if it was not measured
  std::vector<std::optional<Beat>> waves;        ///< of each observation
  std::vector<std::size_t> unknowns;             ///< those that the row does not give
  std::map<std::size_t, std::size_t> followers;  ///< further parameters, each with the one of those whose z it takes
  std::string failure;                           ///< why it cannot be fitted, if that is known beforehand
};

struct Problem {
  std::vector<Unknown> unknowns;
  std::vector<ScalarTarget> scalars;
  std::vector<WaveTarget> waves;
  std::vector<Prediction> predictions;
  std::vector<Case> cases;  ///< of each subject
  bool has_ids = false;
  SearchSettings search;
  std::optional<std::size_t> restart;  ///< the parameter from whose tails a poor fit of a wave starts again
  solver::Settings solver;             ///< for the search
  std::vector<std::string> caveats;    ///< to be shown with every result

  /// Whether one of the case's measurements determines this.
  [[nodiscard]] bool measures(const Case& row, Level level) const {
    for (std::size_t i = 0; i < scalars.size(); ++i) {
      if (scalars[i].level == level && !std::isnan(row.scalars[i])) return true;
    }
    for (std::size_t i = 0; i < waves.size(); ++i) {
      const std::optional<Beat>& beat = row.waves[i];
      if (waves[i].level == level && beat && beat->is_calibrated) return true;
    }
    return false;
  }
};

}  // namespace pulsemill::simulation::fit
