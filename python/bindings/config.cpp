#include "io/config/config.hpp"
#include "base/subject_list.hpp"
#include "io/config/document.hpp"
#include "io/config/network_outline.hpp"
#include "io/config/resolved.hpp"
#include "io/format.hpp"
#include "python/bindings/native_call.hpp"

namespace pulsemill::python {
namespace {

using simulation::Attributes;

Attributes attributes_of(const solver::Quantity& quantity, Attributes others = {}) {
  others.insert({{"units", quantity.units}, {"long_name", quantity.long_name}});
  return others;
}

io::Config load(const std::string& name_or_path, const std::vector<std::string>& overrides,
                const std::optional<io::Measurements>& measurements) {
  io::Config config = io::load_config(name_or_path, overrides, measurements);
  config.warnings = all_warnings(config);
  return config;
}

io::Config restore(const std::string& resolved, const std::string& name) {
  io::Config config = io::load_resolved(resolved);
  config.name = name;
  return config;
}

py::tuple describe_layout(const io::Config& config) {
  const simulation::Layout layout = io::layout_for(config);
  py::list dimensions, variables;
  for (const simulation::Dimension& axis : layout.dimensions) {
    dimensions.append(py::make_tuple(axis.quantity.name, axis.size, axis.labels, attributes_of(axis.quantity)));
  }
  for (const simulation::Variable& variable : layout.variables) {
    const char* const types[] = {"S1", "int32", "float32", "float64"};
    variables.append(py::make_tuple(variable.quantity.name, types[static_cast<int>(variable.type)], variable.dimensions,
                                    attributes_of(variable.quantity, variable.attributes)));
  }
  return py::make_tuple(dimensions, variables, layout.attributes, layout.sample_rate);
}

std::vector<std::tuple<std::string, double, bool>> axes_of(const io::Config& config) {
  const population::Population& population = config.population;
  const std::vector<double> point = population.point(1);
  std::vector<std::tuple<std::string, double, bool>> axes;
  axes.reserve(point.size());
  for (std::size_t i = 0; i < point.size(); ++i)
    axes.emplace_back(population.axes()[i].name, point[i], population.varies(i));
  return axes;
}

py::tuple select_subjects(const io::Config& config, const std::optional<std::string>& text) {
  const std::uint64_t size = config.population.size();
  const SubjectList subjects = text ? SubjectList::parse(*text, size) : SubjectList::all(size);
  py::list ranges;
  for (const Interval range : subjects.ranges()) ranges.append(py::make_tuple(range.first, range.end()));
  return py::make_tuple(ranges, subjects.text());
}

}  // namespace

void bind_config(py::module_& module) {
  const WithoutGil without_gil;
  py::class_<io::Measurements>(module, "Measurements")
      .def(py::init([](const Table& table, io::WavesInMemory waves) {
        return io::Measurements{table, {}, std::move(waves)};
      }))
      .def_static(
          "read", [](const std::string& path) { return io::Measurements::read(path); }, without_gil);
  py::class_<io::Config>(module, "Config")
      .def_static("load", load, without_gil)
      .def_static("restore", restore, without_gil)
      .def("with_one_subject", io::with_one_subject, without_gil)
      .def_readonly("name", &io::Config::name)
      .def_readonly("resolved", &io::Config::resolved)
      .def_readonly("warnings", &io::Config::warnings)
      .def("layout", describe_layout)
      .def("axes", axes_of)
      .def("select", select_subjects)
      .def("network", io::network_outline)
      .def("ends", [](const io::Config& config, const std::vector<double>& point) {
        return population::posed_ends(config.population.anatomy(), config.population.model(1, point).posture);
      });
  module.def("common_config", io::common_config);
  module.def("built_in_names", io::built_in_names);
  module.attr("format_version") = io::format_version;
  py::dict units;
  for (const analysis::SignalKind& kind : analysis::signal_kinds())
    units[kind.quantity.name.c_str()] = kind.quantity.units;
  module.attr("signal_units") = units;

  py::dict attributes;
  for (const solver::Quantity& quantity : {io::subject_quantity, io::status_quantity, io::checksum_quantity}) {
    attributes[quantity.name.c_str()] = attributes_of(quantity);
  }
  module.attr("row_attributes") = attributes;
}

}  // namespace pulsemill::python
