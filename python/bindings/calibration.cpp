#include "base/files/input.hpp"
#include "base/files/output.hpp"
#include "io/calibration/calibrate.hpp"
#include "python/bindings/bindings.hpp"
#include "python/bindings/native_call.hpp"

namespace pulsemill::python {
namespace {

using py::arg;

py::dict describe_calibration(const io::Calibration& result) {
  using namespace simulation::calibration;
  const auto& [strata, quantities, targets] = result.problem.cohort;
  py::list stratum_rows, quantity_rows, moment_rows, correlation_rows, axis_rows;
  for (const auto& [youngest, oldest, female, share] : strata)
    stratum_rows.append(py::make_tuple(youngest, oldest, female));
  for (std::size_t k = 0; k < quantities.size(); ++k) {
    quantity_rows.append(py::make_tuple(quantities[k].quantity.name, quantities[k].quantity.units));
    for (std::size_t s = 0; s < strata.size(); ++s) {
      const Moments &theirs = targets.moments[s][k], &ours = result.outcome.found.moments[s][k];
      moment_rows.append(py::make_tuple(theirs.n, theirs.mean, theirs.sd, ours.mean, ours.sd));
    }
  }
  for (const Correlation& theirs : targets.correlations) {
    const Correlation* ours = find_pair(result.outcome.found, theirs);
    correlation_rows.append(py::make_tuple(theirs.first, theirs.second, theirs.r, ours != nullptr ? ours->r : NAN));
  }
  for (std::size_t i = 0; i < result.problem.prior.axes.size(); ++i) {
    const auto& axis = result.outcome.design.axes[i];
    const Movement moved = movement_of(axis, result.problem.prior.axes[i]);
    axis_rows.append(
        py::make_tuple(axis.name, static_cast<bool>(result.problem.is_measured[i]), moved.shift, moved.spread));
  }
  return py::dict(arg("strata") = stratum_rows, arg("quantities") = quantity_rows, arg("moments") = moment_rows,
                  arg("correlations") = correlation_rows, arg("axes") = axis_rows,
                  arg("warnings") = result.outcome.warnings,
                  arg("attributes") = py::dict(arg("config") = result.config, arg("misfit") = result.outcome.misfit,
                                               arg("people") = result.people, arg("failed") = result.outcome.failed));
}

py::dict calibrate(const Table& table, const std::string& output, bool overwrite, io::CalibrateOptions options,
                   const py::function& warn, const py::function& progress) {
  const Inputs inputs;
  Inputs::note(table.file());
  options.output = output;
  options.overwrite = overwrite;
  options.warn = [&](const Warnings& warnings) {
    const py::gil_scoped_acquire gil;
    warn(warnings);
  };
  options.progress = [&](std::uint64_t solved, std::uint64_t total) {
    NativeCall::poll();
    const py::gil_scoped_acquire gil;
    progress(solved, total);
  };
  return describe_calibration([&] {
    const py::gil_scoped_release without_gil;
    io::Calibration result = io::calibrate(table, options);
    if (!output.empty()) write_output(output, result.config, overwrite);
    return result;
  }());
}

}  // namespace

void bind_calibration(py::module_& module) {
  py::class_<io::CalibrateOptions>(module, "CalibrateOptions")
      .def(py::init([](std::string config, std::vector<std::string> overrides, std::optional<std::int64_t> seed,
                       std::size_t threads) {
        return io::CalibrateOptions{
            .config = std::move(config), .overrides = std::move(overrides), .seed = seed, .threads = threads};
      }));
  module.def("calibrate", calibrate, py::call_guard<NativeCall>());
}

}  // namespace pulsemill::python
