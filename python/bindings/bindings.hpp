#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <string>
#include <vector>

/// The extension pulsemill._core. python/pulsemill/_core.pyi says what each name is for.
namespace pulsemill::python {

namespace py = pybind11;

using Numbers = py::array_t<double, py::array::c_style | py::array::forcecast>;

inline std::vector<double> to_vector(const Numbers& numbers) {
  return {numbers.data(), numbers.data() + numbers.size()};
}

void bind_calibration(py::module_& module);
void bind_config(py::module_& module);
void bind_sensitivity(py::module_& module);
void bind_simulator(py::module_& module);
void bind_measurements(py::module_& module);

}  // namespace pulsemill::python
