#include <pybind11/numpy.h>

#include "base/text/messages.hpp"
#include "measurements/waves/analyse.hpp"
#include "python/bindings/native_call.hpp"

namespace pulsemill::python {
namespace {

using Samples = py::array_t<double, py::array::c_style | py::array::forcecast>;

py::dict describe_result(const measurements::MeasuredIndices& result, bool is_ppg, const Warnings& warnings) {
  py::list quantities, beats, left_out;
  for (const auto& [name, units, long_name] : result.quantities)
    quantities.append(py::make_tuple(name, units, long_name));
  for (const auto& beat : result.beats) beats.append(py::make_tuple(beat.start, beat.values));
  for (const auto& beat : result.left_out)
    left_out.append(py::make_tuple(beat.start, beat.duration, measurements::flaw_name(beat.flaw)));
  using py::arg;
  return py::dict(
      arg("quantities") = quantities, arg("medians") = result.medians, arg("counts") = result.counts,
      arg("beats") = beats, arg("left_out") = left_out, arg("median_beat") = result.median_beat.samples,
      arg("median_rate") = result.median_beat.sample_rate, arg("warnings") = warnings,
      arg("attributes") = py::dict(arg("signal") = is_ppg ? "ppg" : "pressure", arg("low_pass_hz") = result.low_pass,
                                   arg("turned_over") = static_cast<int>(result.repairs.turned_over),
                                   arg("share_used") = result.share_used));
}

py::dict analyse_wave(measurements::MeasuredWave wave, const std::string& name, measurements::MeasuredOptions options,
                      Warnings warnings) {
  if (options.is_inverted.value_or(false) && !wave.is_ppg) {
    throw InputError({name}, "an inverted polarity is for a PPG, and this is a pressure");
  }
  options.meanwhile = NativeCall::poll;
  measurements::MeasuredIndices result;
  try {
    const py::gil_scoped_release without_gil;
    result = measurements::analyse_measured(wave, options);
  } catch (const std::invalid_argument& error) {
    throw InputError({name}, error.what());
  }
  for (std::string& warning : measurements::measured_warnings(result, wave.is_ppg, options.is_inverted.has_value())) {
    warnings.push_back(std::move(warning));
  }
  return describe_result(result, wave.is_ppg, warnings);
}

py::dict analyse_samples(const Samples& times, const Samples& values, const measurements::WaveHints& hints,
                         const measurements::MeasuredOptions& options) {
  measurements::MeasuredWave wave{.times = {times.data(), times.data() + times.size()},
                                  .values = {values.data(), values.data() + values.size()}};
  Warnings warnings;
  measurements::settle_signal(wave, {}, hints, "the samples", warnings);
  return analyse_wave(std::move(wave), "the samples", options, warnings);
}

py::dict analyse_file(const std::string& path, measurements::WaveHints hints,
                      const measurements::MeasuredOptions& options) {
  hints.meanwhile = NativeCall::poll;
  Warnings warnings;
  measurements::MeasuredWave wave = [&] {
    const py::gil_scoped_release without_gil;
    return measurements::read_measured_wave(path, hints, warnings);
  }();
  return analyse_wave(std::move(wave), path, options, warnings);
}

}  // namespace

void bind_measured(py::module_& module) {
  py::class_<measurements::WaveHints>(module, "WaveHints")
      .def(py::init<std::string, std::string, std::string, std::optional<double>>());
  py::class_<measurements::MeasuredOptions>(module, "MeasuredOptions")
      .def(py::init<double, std::optional<double>, std::optional<bool>>());
  module.def("analyse_samples", analyse_samples, py::call_guard<NativeCall>());
  module.def("analyse_file", analyse_file, py::call_guard<NativeCall>());
}

}  // namespace pulsemill::python
