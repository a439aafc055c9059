#include "base/text/words.hpp"
#include "measurements/central/central.hpp"
#include "measurements/waves/analyse.hpp"
#include "measurements/waves/warnings.hpp"
#include "python/bindings/bindings.hpp"
#include "python/bindings/native_call.hpp"

namespace pulsemill::python {
namespace {

using namespace measurements;
using py::arg;

Table table_of(const std::string& name, const std::vector<std::string>& header,
               std::vector<std::vector<std::string>> cells) {
  std::vector<Table::Row> rows;
  for (std::vector<std::string>& row : cells) {
    for (std::string& cell : row) cell = std::string(trim(cell));
    rows.push_back({{name + ", row " + std::to_string(rows.size() + 1)}, std::move(row)});
  }
  return {{name}, header, rows};
}

py::dict analyse_wave(const std::variant<Samples, std::string>& given, WaveOptions options, const std::string& polarity,
                      bool is_uncalibrated, std::optional<std::string> cuff) {
  options.meanwhile = NativeCall::poll;
  set_polarity(options, polarity);
  const Analysis found = [&] {
    const py::gil_scoped_release without_gil;
    return analyse(std::visit([](const auto& source) { return WaveSource(source); }, given), options,
                   {is_uncalibrated, std::move(cuff)});
  }();
  const MeasuredWave& wave = found.wave;
  const MeasuredIndices& result = found.indices;

  py::list quantities, beats, left_out, pulseless;
  for (const auto& [name, units, long_name] : result.quantities)
    quantities.append(py::make_tuple(name, units, long_name));
  for (const auto& beat : result.beats) beats.append(py::make_tuple(beat.start, beat.values));
  for (const auto& beat : result.left_out)
    left_out.append(py::make_tuple(beat.start, beat.duration, flaw_name(beat.flaw)));
  for (const auto& [start, end] : result.pulseless) pulseless.append(py::make_tuple(start, end - start));
  return py::dict(arg("no_pulse") = pulseless, arg("quantities") = quantities, arg("medians") = result.medians,
                  arg("counts") = result.counts, arg("beats") = beats, arg("left_out") = left_out,
                  arg("median_beat") = result.median_beat.samples, arg("median_rate") = result.median_beat.sample_rate,
                  arg("warnings") = found.warnings,
                  arg("attributes") =
                      py::dict(arg("signal") = wave.is_ppg ? "ppg" : "pressure", arg("column") = wave.source.channel,
                               arg("column_number") = wave.source.number, arg("unit") = wave.source.unit,
                               arg("unit_assumed") = static_cast<int>(wave.source.is_unit_assumed),
                               arg("calibration") = found.calibration(), arg("low_pass_hz") = result.low_pass,
                               arg("turned_over") = static_cast<int>(result.repairs.turned_over),
                               arg("share_used") = result.share_used));
}

py::dict describe_recording(const central::RecordingResult& recording) {
  py::list values;
  const auto add = [&](std::string_view name, std::string_view meaning, double value,
                       UnitKind kind = UnitKind::pressure) {
    values.append(py::make_tuple(name, usual_unit(kind).symbol, meaning, value / usual_unit(kind).size));
  };
  const auto& [parameters, pressure] = recording.estimate;
  if (recording.failure.empty()) {
    const central::Levels levels = central::Levels::of_wave(pressure);
    add("SBP", "central systolic pressure", levels.systolic);
    add("DBP", "central diastolic pressure", levels.diastolic);
    add("MBP", "central mean pressure", levels.mean);
    add("PP", "central pulse pressure", levels.pulse());
    for (const central::Parameter parameter : central::all_parameters)
      add(label(parameter).key, label(parameter).name, parameters[parameter], label(parameter).kind);
  }
  if (const auto& error = recording.error) {
    add("SBP_error", "estimate minus reference, at systole", error->systolic);
    add("DBP_error", "estimate minus reference, at diastole", error->diastolic);
    add("RMSE", "RMS of the estimate minus the reference", error->rms);
  }
  std::vector<double> times, wave;
  for (std::size_t n = 0; n < pressure.size(); ++n) {
    times.push_back(recording.start_time + pressure.time(n));
    wave.push_back(pressure[n] / units::mmhg);
  }
  py::dict methods;
  for (const central::Method* method : recording.methods)
    methods[py::cast(label(method->parameter).key)] = method->name;
  return py::dict(arg("keys") = recording.keys, arg("failure") = recording.failure, arg("values") = values,
                  arg("methods") = methods, arg("times") = times, arg("pressure") = wave);
}

py::dict estimate_central(const std::variant<std::string, Table>& waves, const std::optional<Table>& geometry,
                          const central::CentralOptions& options) {
  const central::CentralResults results = [&] {
    const py::gil_scoped_release without_gil;
    return std::visit([&](const auto& given) { return central::estimate_central(given, geometry, options); }, waves);
  }();
  py::list recordings;
  for (const central::RecordingResult& recording : results.recordings) recordings.append(describe_recording(recording));
  return py::dict(arg("key_names") = results.key_names, arg("recordings") = recordings,
                  arg("warnings") = results.warnings, arg("failures") = results.failures,
                  arg("attributes") = py::dict(arg("model") = model_name(results.model),
                                               arg("scenario") = central::scenario_name(results.pressure_wave),
                                               arg("notice") = central::research_notice));
}

}  // namespace

void bind_measurements(py::module_& module) {
  using Number = std::optional<double>;
  using Text = std::string;
  py::class_<Table>(module, "Table")
      .def(py::init(&table_of))
      .def_static(
          "read", [](const Text& path) { return Table::read(path); }, WithoutGil());
  py::class_<Samples>(module, "Samples")
      .def(py::init([](Text name, Text channel, const Numbers& times, const Numbers& values) {
        return Samples{std::move(name), {std::move(channel)}, to_vector(times), to_vector(values)};
      }));
  py::class_<WaveOptions>(module, "WaveOptions")
      .def(py::init(
          [](Text column, Text signal, Text unit, Number rate, double height, Number low_pass, Number from, Number to) {
            return WaveOptions{.column = std::move(column),
                               .signal = std::move(signal),
                               .unit = std::move(unit),
                               .rate = rate,
                               .from = from,
                               .to = to,
                               .height = height,
                               .low_pass = low_pass};
          }));
  py::class_<central::RecordingChoice>(module, "RecordingChoice").def(py::init<Text, Text, Number, Number>());
  py::class_<central::CentralOptions>(module, "CentralOptions")
      .def(py::init<Text, std::optional<Text>, std::vector<Text>, Number, Number, Number, Number,
                    central::RecordingChoice>());
  module.def("analyse", analyse_wave, py::call_guard<NativeCall>());
  module.def("estimate_central", estimate_central, py::call_guard<NativeCall>());
}

}  // namespace pulsemill::python
