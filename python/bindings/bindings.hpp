#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

/// The extension pulsemill._core. python/pulsemill/_core.pyi says what each name is for.
namespace pulsemill::python {

namespace py = pybind11;

void bind_config(py::module_& module);
void bind_simulator(py::module_& module);
void bind_measured(py::module_& module);

}  // namespace pulsemill::python
