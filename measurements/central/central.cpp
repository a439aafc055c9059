#include "measurements/central/central.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text/words.hpp"
#include "measurements/central/methods/aorta.hpp"
#include "measurements/central/patient/feet.hpp"
#include "measurements/central/patient/geometry_file.hpp"
#include "measurements/central/patient/limits.hpp"
#include "measurements/central/patient/wave_file.hpp"
#include "measurements/waves/channels/cuff.hpp"
#include "measurements/waves/formats/recording_file.hpp"

namespace pulsemill::measurements::central {
namespace {

Model parse_model(const std::string& name) {
  const auto found = std::ranges::find(model_names, lower_case(name));
  if (found == model_names.end())
    throw InputError({option("model")}, "expected 2wk, 3wk or aorta, found " + quote(name));
  return static_cast<Model>(found - model_names.begin());
}

/// Nothing for "extremes", which each recording's own pressure wave supplies.
std::optional<Levels> cuff_levels(const std::optional<std::string>& text) {
  if (!text || lower_case(*text) == "extremes") return std::nullopt;
  const std::optional<CuffReading> cuff = parse_cuff(*text);
  if (!cuff || cuff->mean) {
    throw InputError({option("cuff")},
                     "expected SBP/DBP in mmHg, such as 120/80, or 'extremes'; found " + quote(*text));
  }
  const Levels levels = Levels::of_cuff(cuff->systolic * units::mmhg, cuff->diastolic * units::mmhg);
  if (const std::string fault = levels_fault(levels); !fault.empty()) throw InputError({option("cuff")}, fault);
  return levels;
}

void check_limits(const CentralOptions& options) {
  const auto check = [](const char* name, std::optional<double> value, const Range& limits, double unit = 1) {
    if (!value || limits.contains(*value * unit)) return;
    throw InputError({option(name)}, fmt::format("expected {:.4g} to {:.4g}, found {}", limits.low / unit,
                                                 limits.high / unit, format_number(*value)));
  };
  const CentralConstants& limits = central_constants();
  check("wave_speed_m_s", options.wave_speed, limits.wave_speed);
  check("path_length_m", options.path_length, limits.length);
  check("root_radius_mm", options.root_radius, limits.radius, units::mm);
  check("time_constant_s", options.time_constant, limits.time_constant);
}

void require_measurements(const Method& method, const Patient& patient) {
  const auto require = [&](Need need, const std::string& what) {
    if ((unmet_needs(method.needs, patient) & need) != 0) throw solver::SubjectFailure(method.name + " needs " + what);
  };
  const std::string geometry = option("geometry"), path = option("path_length_m");
  require(needs_pressure_wave, "a peripheral pressure wave, and cannot work from a cuff");
  require(needs_flow_pair, fmt::format("the column 'descending_flow_ml_s', with {} or {}; or give {}", geometry, path,
                                       option("wave_speed_m_s")));
  require(needs_pressure_pair, "the columns 'carotid_pressure_mmhg' and 'femoral_pressure_mmhg', and " + path);
  require(needs_root_area, "the size of the aortic root, from " + geometry + " or " + option("root_radius_mm"));
}

/// The tables and the choices of one call.
class CentralJob {
 public:
  /// Throws InputError for what would spoil every recording.
  CentralJob(const Table& waves, const std::optional<Table>& geometry, const CentralOptions& options, Warnings warnings)
      : options_(options),
        file_(waves.file()),
        cuff_(cuff_levels(options.cuff)),
        waves_(waves, !cuff_),
        results_{.model = parse_model(options.model),
                 .pressure_wave = !options.cuff && waves_.has_peripheral_wave(),
                 .key_names = waves_.key_names(),
                 .warnings = std::move(warnings)},
        selection_(Selection::defaults(results_.pressure_wave)) {
    check_limits(options);
    if (options.cuff && !cuff_ && !waves_.has_peripheral_wave())
      waves.fail(option("cuff", "extremes") + " needs a peripheral pressure wave");
    if (geometry) {
      geometry_.emplace(*geometry);
    } else if (results_.model == Model::aorta) {
      throw InputError(option("model", "aorta") + " needs " + option("geometry") +
                       ", a table of the lengths and radii of seven vessels");
    }
    choose_methods();
    warn_of_shared_measurements();
  }

  CentralResults run() && {
    for (std::size_t recording = 0; recording < waves_.size(); ++recording) {
      RecordingResult& result = results_.recordings.emplace_back(RecordingResult{waves_.keys(recording)});
      try {
        estimate(recording, result);
      } catch (const solver::InvalidInput& error) {
        result.failure = error.what();
      } catch (const solver::SubjectFailure& error) {
        result.failure = file_ + ": " + error.what();
      }
      if (!result.failure.empty()) results_.failures.push_back(prefix(result) + result.failure);
      if (result.error) results_.errors.add(*result.error);
    }
    if (results_.failures.size() < waves_.size()) return std::move(results_);

    const std::string& first = results_.recordings.front().failure;
    Warnings lines = std::move(results_.warnings);  // which may explain it
    const bool are_alike =
        std::cmp_equal(std::ranges::count(results_.recordings, first, &RecordingResult::failure), waves_.size());
    lines.insert(lines.begin(),
                 are_alike ? first : "every recording of " + file_ + " failed:\n  " + join(results_.failures, "\n  "));
    throw InputError(join(lines, "\n  "));
  }

 private:
  void choose_methods() {
    if (results_.pressure_wave && results_.model == Model::three_element) {
      selection_ = selection_.with(*find_method("Z6"));  // on real people the paper's Z2 reads far too high
    }
    const std::vector<const Method*> chosen = parse_methods(options_.methods);
    for (const Method* method : chosen) selection_ = selection_.with(*method);
    const auto used = methods_used(results_.model, selection_, {.wave_speed = options_.wave_speed.value_or(unknown)});
    for (const Method* method : chosen) {
      if (std::ranges::count(used, method) == 0) warn(method->name + " is not used: nothing here needs its estimate");
    }
  }

  void warn(std::string warning) { results_.warnings.push_back(std::move(warning)); }

  void warn_of_shared_measurements() {
    if (waves_.subject(0) == waves_.subject(waves_.size() - 1)) return;
    if (cuff_) {
      warn("one " + option("cuff") +
           " reading serves for several subjects; the columns 'cuff_sbp_mmhg' and 'cuff_dbp_mmhg' give each its own");
    }
    if (geometry_ && !geometry_->by_subject())
      warn("one geometry serves for several subjects; a column 'subject' in it gives each its own");
  }

  /// "subject '3', recording '1': ", or nothing for the only one.
  [[nodiscard]] std::string prefix(const RecordingResult& result) const {
    if (waves_.size() == 1) return {};
    std::vector<std::string> parts;
    for (std::size_t k = 0; k < result.keys.size(); ++k)
      parts.push_back(results_.key_names[k] + " " + quote(result.keys[k]));
    return join(parts) + ": ";
  }

  [[nodiscard]] Patient patient_of(const WaveRecording& waves, const std::string& subject) const {
    Patient patient{.flow = waves.flow,
                    .wave_speed = options_.wave_speed.value_or(unknown),
                    .time_constant = options_.time_constant.value_or(unknown),
                    .blood = central_constants().blood};
    if (const auto& cuff = cuff_ ? cuff_ : waves.cuff) {
      patient.peripheral = *cuff;
    } else if (waves.peripheral && results_.pressure_wave) {
      patient.peripheral = Levels::of_wave(*waves.peripheral);
      patient.pressure = waves.peripheral;
    } else if (waves.peripheral) {
      patient.peripheral = Levels::of_cuff(waves.peripheral->max(), waves.peripheral->min());
    }

    const double path = options_.path_length.value_or(unknown);
    if (waves.descending_flow) patient.flow_pair = {waves.flow, *waves.descending_flow, path};
    if (patient.pressure && waves.femoral) patient.pressure_pair = {*patient.pressure, *waves.femoral, path};
    if (geometry_) {
      Geometry& geometry = patient.geometry.emplace(geometry_->read(subject));
      patient.root_area = solver::lumen_area({.radius = geometry.front().radius_in});
      if (patient.flow_pair) {
        if (std::isnan(path)) patient.flow_pair->path = aortic_length(geometry);
        double& mean_flow = geometry[descending_aorta].mean_flow;
        if (std::isnan(mean_flow)) mean_flow = patient.flow_pair->distal.mean();
      }
    }
    if (options_.root_radius) patient.root_area = solver::lumen_area({.radius = *options_.root_radius * units::mm});
    return patient;
  }

  void start_later(Beat& wave, std::ptrdiff_t shift, const char* name, const RecordingResult& result) {
    if (shift == 0) return;
    warn(fmt::format("{}the {} does not start at its foot, so its beat was taken from {:.3g} s after the first sample",
                     prefix(result), name, shift * wave.step() + (shift < 0 ? wave.period : 0)));
    wave = wave.rotated(shift);
  }

  void estimate(std::size_t recording, RecordingResult& result) {
    const WaveRecording waves = waves_.read(recording);
    Patient patient = patient_of(waves, waves_.subject(recording));
    result.methods = methods_used(results_.model, selection_, patient);
    for (const Method* method : result.methods) require_measurements(*method, patient);

    const std::ptrdiff_t shift = flow_shift(patient.flow);
    start_later(patient.flow, shift, "flow", result);
    if (auto& pressure = patient.pressure)
      start_later(*pressure, pressure_shift(*pressure, shift), "peripheral pressure", result);
    result.estimate = estimator_(patient, results_.model, selection_);
    result.estimate.pressure = result.estimate.pressure.rotated(-shift);
    result.start_time = waves.start_time;
    if (waves.reference) result.error = score(result.estimate.pressure, *waves.reference);
  }

  const CentralOptions& options_;
  std::string file_;
  std::optional<Levels> cuff_;
  WaveFile waves_;
  std::optional<GeometryFile> geometry_;
  CentralResults results_;
  Selection selection_;
  Estimator estimator_;
};

}  // namespace

CentralResults estimate_central(const Table& waves, const std::optional<Table>& geometry,
                                const CentralOptions& options) {
  if (options.recording.is_made())
    waves.fail("channels and stretches are chosen in a file; cut this table to the beat");
  return CentralJob(waves, geometry, options, waves.warnings()).run();
}

CentralResults estimate_central(const std::filesystem::path& waves, const std::optional<Table>& geometry,
                                const CentralOptions& options) {
  if (!options.recording.is_made() && !is_recorders_file(waves))
    return estimate_central(Table::read(waves), geometry, options);
  if (std::error_code absent; std::filesystem::is_fifo(waves, absent)) {
    throw InputError({waves}, "each channel is read in turn, so this must be a file and not a pipe");
  }
  Warnings warnings;
  const Table beat = read_recorded_beat(waves, options.recording, !cuff_levels(options.cuff), warnings);
  return CentralJob(beat, geometry, options, std::move(warnings)).run();
}

std::vector<const Method*> parse_methods(const std::vector<std::string>& names) {
  std::vector<const Method*> methods;
  for (const std::string& name : names) {
    const Method* method = find_method(trim(name));
    if (method == nullptr) {
      throw InputError(
          {option("methods")},
          "there is no method " + quote(name) +
              "; expected LV1-4, OP1-4, AR1-2, AC1-9, PV1-5 or Z1-6, which `pulsemill central --help` lists");
    }
    if (const auto other = std::ranges::find(methods, method->parameter, &Method::parameter); other != methods.end()) {
      throw InputError({option("methods")}, fmt::format("{} and {} both estimate the {}; choose one", (*other)->name,
                                                        method->name, printed_name(method->parameter)));
    }
    methods.push_back(method);
  }
  return methods;
}

bool works_from_cuff(const Method& method) { return (method.needs & (needs_pressure_wave | needs_pressure_pair)) == 0; }

}  // namespace pulsemill::measurements::central
