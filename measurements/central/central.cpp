#include "measurements/central/central.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "base/text/words.hpp"
#include "measurements/central/methods/aorta.hpp"
#include "measurements/central/patient/feet.hpp"
#include "measurements/central/patient/limits.hpp"
#include "measurements/central/patient/patient.hpp"
#include "solver/model/failure.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::measurements::central {
namespace {

/// Nothing for "extremes", which each recording's own pressure wave supplies.
std::optional<Levels> parse_cuff(const std::optional<std::string>& text) {
  if (!text || lower_case(*text) == "extremes") return std::nullopt;
  const std::size_t slash = text->find('/');
  const auto systolic = parse_number(trim(text->substr(0, slash)));
  const auto diastolic = parse_number(trim(text->substr(slash + 1)));
  if (slash == std::string::npos || !systolic || !diastolic) {
    throw InputError({"--cuff"}, "expected SBP/DBP in mmHg, such as 120/80, or 'extremes'; found " + quote(*text));
  }
  const Levels levels = Levels::of_cuff(*systolic * units::mmhg, *diastolic * units::mmhg);
  if (const std::string fault = levels_fault(levels); !fault.empty()) throw InputError({"--cuff"}, fault);
  return levels;
}

void check_flag(const std::string& flag, std::optional<double> value, const Range& limits, double unit = 1) {
  if (!value || limits.contains(*value * unit)) return;
  throw InputError({flag}, "expected " + format_number(limits.low / unit, 4) + " to " +
                               format_number(limits.high / unit, 4) + ", found " + format_number(*value));
}

void check_flags(const CentralOptions& options) {
  const CentralConstants& limits = central_constants();
  check_flag("--wave-speed-m-s", options.wave_speed, limits.wave_speed);
  check_flag("--path-length-m", options.path_length, limits.length);
  check_flag("--root-radius-mm", options.root_radius, limits.radius, units::mm);
  check_flag("--time-constant-s", options.time_constant, limits.time_constant);
}

void require_measurements(const Method& method, const Patient& patient) {
  const auto require = [&](Need need, const std::string& what) {
    if ((unmet_needs(method.needs, patient) & need) != 0) throw solver::SubjectFailure(method.name + " needs " + what);
  };
  require(needs_pressure_wave, "a peripheral pressure wave, and cannot work from a cuff");
  require(needs_flow_pair,
          "the column 'descending_flow_ml_s', with --geometry or --path-length-m; or give --wave-speed-m-s");
  require(needs_pressure_pair, "the columns 'carotid_pressure_mmhg' and 'femoral_pressure_mmhg', and --path-length-m");
  require(needs_root_area, "the size of the aortic root, from --geometry or --root-radius-mm");
}

void start_later(Beat& wave, std::ptrdiff_t shift, const std::string& name, std::vector<std::string>& notes) {
  if (shift == 0) return;
  const double time = shift * wave.step() + (shift < 0 ? wave.period : 0);
  notes.push_back("the " + name + " does not start at its foot, so its beat was taken from " + format_number(time, 3) +
                  " s after the first sample");
  wave = wave.rotated(shift);
}

}  // namespace

Model parse_model(const std::string& name) {
  const auto found = std::ranges::find(model_names, lower_case(name));
  if (found == model_names.end()) {
    throw std::invalid_argument("--model: expected 2wk, 3wk or aorta, found " + quote(name));
  }
  return static_cast<Model>(found - model_names.begin());
}

std::vector<const Method*> parse_methods(const std::vector<std::string>& names) {
  std::vector<const Method*> methods;
  for (const std::string& name : names) {
    const Method* method = find_method(trim(name));
    if (method == nullptr) {
      throw std::invalid_argument("--methods: there is no method " + quote(name) +
                                  "; expected LV1-4, OP1-4, AR1-2, AC1-9, PV1-5 or Z1-6, which "
                                  "`pulsemill central --help` lists");
    }
    if (const auto other = std::ranges::find(methods, method->parameter, &Method::parameter); other != methods.end()) {
      throw std::invalid_argument("--methods: " + (*other)->name + " and " + method->name + " both estimate the " +
                                  std::string(label(method->parameter).name) + "; choose one");
    }
    methods.push_back(method);
  }
  return methods;
}

bool works_from_cuff(const Method& method) { return (method.needs & (needs_pressure_wave | needs_pressure_pair)) == 0; }

std::string method_list() {
  std::string text = "Methods (+ needs a pressure wave):\n";
  std::vector<std::string> other_forms;
  const Method* previous = nullptr;
  for (const Method& method : all_methods()) {
    if (!method.published()) {
      other_forms.push_back(method.name);
      continue;
    }
    if (previous == nullptr || previous->parameter != method.parameter) {
      text.append("  ").append(label(method.parameter).name).append("\n");
    }
    text += "    " + method.name + std::string(4 - method.name.size(), ' ') + (works_from_cuff(method) ? "  " : "+ ") +
            method.summary + "\n";
    previous = &method;
  }
  return text + "  other forms: " + join(other_forms, " ") + "\n";
}

CentralJob::CentralJob(const CentralOptions& options)
    : options_(options),
      model_(parse_model(options.model)),
      cuff_(parse_cuff(options.cuff)),
      waves_(Table::read(options.waves), !cuff_),
      pressure_wave_(!options.cuff && waves_.has_peripheral_wave()),
      selection_(Selection::defaults(pressure_wave_)) {
  check_flags(options);
  if (options.cuff && !cuff_ && !waves_.has_peripheral_wave()) {
    throw InputError({options.waves}, "--cuff extremes needs a peripheral pressure wave");
  }
  if (!options.geometry.empty()) {
    geometry_.emplace(Table::read(options.geometry));
  } else if (model_ == Model::aorta) {
    throw std::invalid_argument("--model aorta needs --geometry, a table of the lengths and radii of seven vessels");
  }

  if (pressure_wave_ && model_ == Model::three_element) {
    selection_ = selection_.with(*find_method("Z6"));  // on real people the paper's Z2 reads far too high
  }
  warnings_ = waves_.warnings();
  const std::vector<const Method*> chosen = parse_methods(options.methods);
  for (const Method* method : chosen) selection_ = selection_.with(*method);
  const auto used = methods_used(model_, selection_, {.wave_speed = options.wave_speed.value_or(unknown)});
  for (const Method* method : chosen) {
    if (std::ranges::count(used, method) == 0)
      warnings_.push_back(method->name + " is not used: nothing here needs its estimate");
  }
  warn_of_shared_measurements();
}

void CentralJob::warn_of_shared_measurements() {
  if (waves_.subject(0) == waves_.subject(waves_.size() - 1)) return;
  if (cuff_) {
    warnings_.push_back(
        "one --cuff reading serves for several subjects; the columns 'cuff_sbp_mmhg' and 'cuff_dbp_mmhg' give each "
        "its own");
  }
  if (geometry_ && !geometry_->by_subject()) {
    warnings_.push_back("one geometry serves for several subjects; a column 'subject' in it gives each its own");
  }
}

Patient CentralJob::patient_of(const WaveRecording& waves, const std::string& subject) const {
  Patient patient{.flow = waves.flow,
                  .wave_speed = options_.wave_speed.value_or(unknown),
                  .time_constant = options_.time_constant.value_or(unknown),
                  .blood = central_constants().blood};
  if (const auto& cuff = cuff_ ? cuff_ : waves.cuff) {
    patient.peripheral = *cuff;
  } else if (waves.peripheral && pressure_wave_) {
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

void CentralJob::estimate(std::size_t recording, RecordingResult& result) {
  const WaveRecording waves = waves_.read(recording);
  Patient patient = patient_of(waves, waves_.subject(recording));
  result.methods = methods_used(model_, selection_, patient);
  for (const Method* method : result.methods) require_measurements(*method, patient);

  const std::ptrdiff_t shift = flow_shift(patient.flow);
  start_later(patient.flow, shift, "flow", result.notes);
  if (auto& pressure = patient.pressure) {
    start_later(*pressure, pressure_shift(*pressure, shift), "peripheral pressure", result.notes);
  }
  result.estimate = estimator_(patient, model_, selection_);
  result.estimate.pressure = result.estimate.pressure.rotated(-shift);
  result.start_time = waves.start_time;
  if (waves.reference) result.error = score(result.estimate.pressure, *waves.reference);
}

CentralResults CentralJob::run() {
  CentralResults results{model_, pressure_wave_, waves_.key_names()};
  for (std::size_t recording = 0; recording < waves_.size(); ++recording) {
    RecordingResult& result = results.recordings.emplace_back(RecordingResult{waves_.keys(recording)});
    try {
      estimate(recording, result);
    } catch (const std::invalid_argument& error) {
      result.failure = error.what();
    } catch (const solver::SubjectFailure& error) {
      result.failure = options_.waves + ": " + error.what();
    }
    if (result.error) results.errors.add(*result.error);
  }
  return results;
}

}  // namespace pulsemill::measurements::central
