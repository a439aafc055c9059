#include "base/platform/platform.hpp"
#include "base/text/messages.hpp"
#include "python/bindings/bindings.hpp"
#include "python/bindings/native_call.hpp"
#include "solver/model/failure.hpp"
#include "solver/petsc/session.hpp"

PYBIND11_MODULE(_core, module) {
  using namespace pulsemill;
  spell_options([](std::string_view name, std::string_view value) {  // Python reserves the word `from`
    return as_keyword(name == "from" ? "from_s" : name == "to" ? "to_s" : name, value);
  });
  solver::run_petsc_as_guest();
  python::NativeCall::arrange_exit();
  module.attr("version") = PULSEMILL_VERSION;
  module.def("usable_cores", usable_cores);
  pybind11::register_exception<solver::SubjectFailure>(module, "SubjectFailure", PyExc_ValueError).doc() =
      "One subject is physically impossible, or its solution did not converge. The message gives the reason.\n\n"
      "It is a `ValueError`, raised by calling a `Model`. `simulate` and `fit` do not raise it for a subject: they "
      "keep its row, with `status` 2 and a `failure_reason`.";
  python::bind_measurements(module);
  python::bind_calibration(module);
  python::bind_config(module);
  python::bind_sensitivity(module);
  python::bind_simulator(module);
}
