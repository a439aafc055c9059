#include "simulation/sensitivity/sensitivity.hpp"

#include "io/config/config.hpp"
#include "io/sensitivity_json.hpp"
#include "python/bindings/bindings.hpp"

namespace pulsemill::python {
namespace {

using Described = std::tuple<std::string, std::vector<std::string>, simulation::Attributes>;

/// A Dataset's variables, as far as Python has described them.
struct DatasetLayout : simulation::Layout {
  DatasetLayout(const std::vector<Described>& described, const std::vector<std::string>& sites, std::size_t samples,
                double rate, simulation::Attributes of_all)
      : Layout{.attributes = std::move(of_all), .sample_rate = rate} {
    dimensions = {{{"site"}, sites.size(), sites}, {{"sample"}, samples}};
    for (auto [name, axes, own] : described) {
      variables.push_back({{name, own["units"], own["long_name"]}, simulation::Type::float64, axes, own});
    }
  }
};

std::string sobol_indices(const io::Config& config, const DatasetLayout& layout,
                          const py::array_t<std::uint64_t, py::array::c_style | py::array::forcecast>& numbers,
                          const py::array_t<std::uint8_t, py::array::c_style | py::array::forcecast>& codes,
                          const py::function& read, const std::vector<std::string>& names) {
  std::vector<Interval> ranges;
  for (const std::uint64_t subject : std::span(numbers.data(), numbers.size())) append(ranges, {subject, 1});
  const SubjectList subjects(ranges);
  const std::span status(reinterpret_cast<const simulation::Status*>(codes.data()), codes.size());
  if (subjects.size() != status.size()) throw InputError("each subject must be there once");
  const auto values = [&](const std::string& name, Interval rows) {
    return to_vector(read(name, rows.first, rows.end()).cast<Numbers>());
  };
  return io::sensitivity_json(simulation::sensitivity::analyse(config, {layout, subjects, status, values}, names));
}

}  // namespace

void bind_sensitivity(py::module_& module) {
  py::class_<DatasetLayout>(module, "DatasetLayout")
      .def(py::init<const std::vector<Described>&, const std::vector<std::string>&, std::size_t, double,
                    simulation::Attributes>());
  module.def("sobol_indices", sobol_indices);
}

}  // namespace pulsemill::python
