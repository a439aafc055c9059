#include "io/config/solver_settings.hpp"

#include <cmath>

#include "solver/model/failure.hpp"
#include "solver/model/units.hpp"
#include "solver/periodic/problem_size.hpp"

namespace pulsemill::io {

solver::Settings read_solver_settings(const ConfigNode& section, solver::Settings settings) {
  section.allow_keys({"max_frequency_hz", "harmonics", "element_length_m", "degree", "tolerance_mmhg", "max_sweeps",
                      "method", "step_tolerance", "max_beats", "petsc_options"});
  if (section["max_frequency_hz"]) settings.harmonics = 0;
  const auto read_count = [&](const char* key, int& value, int least, int most) {
    value = static_cast<int>(section[key].integer_or(value, Range::between(least, most)));
  };
  read_count("harmonics", settings.harmonics, 2, solver::max_harmonics);
  read_count("degree", settings.degree, 1, solver::max_degree);
  read_count("max_sweeps", settings.max_sweeps, 1, 100'000);
  read_count("max_beats", settings.max_beats, 1, 10'000);
  settings.max_frequency = section["max_frequency_hz"].number_or(settings.max_frequency, Range::between(1, 100'000));
  settings.element_length = section["element_length_m"].number_or(settings.element_length, Range::between(1e-4, 10));
  settings.step_tolerance = section["step_tolerance"].number_or(settings.step_tolerance, Range::between(1e-12, 0.1));
  settings.petsc_options = section["petsc_options"].text_or(settings.petsc_options);
  if (const ConfigNode tolerance = section["tolerance_mmhg"]) {
    settings.tolerance = tolerance.number(Range::between(1e-5, 10)) * units::mmhg;
  }
  if (const ConfigNode method = section["method"]) {
    settings.first_method =
        static_cast<solver::Method>(1 + method.choice({"plain_sweeps", "shifted_sweeps", "time_steps"}));
  }
  return settings;
}

void check_problem_size(const ConfigNode& section, const solver::Settings& settings, const population::Model& model) {
  const bool periodic = !model.protocol || model.protocol->start == solver::Start::periodic;
  double harmonics =
      settings.harmonics != 0 ? settings.harmonics : std::ceil(settings.max_frequency * model.inflow.period);
  if (!periodic) harmonics = 1;
  if (harmonics > solver::max_harmonics) {
    section.fail("a beat of " + format_number(model.inflow.period, 4) + " s needs " + format_number(harmonics) +
                 " harmonics, past the limit of " + std::to_string(solver::max_harmonics) +
                 "; if the inflow's times are in ms, name their column time_ms, and otherwise lower max_frequency_hz");
  }
  double elements = 0;
  for (const solver::Segment& segment : model.network.segments) {
    elements += std::ceil(segment.length / settings.element_length);
  }
  if (elements * harmonics > solver::most_point_harmonics) {  // too many even to mesh
    section.fail(format_number(elements) + " elements times " + format_number(harmonics) +
                 " harmonics is past the limit of " + format_number(solver::most_point_harmonics) +
                 "; check the unit of the lengths, or raise element_length_m");
  }
  if (!periodic) return;
  solver::Mesh mesh;
  try {
    solver::build_mesh(model.network, settings, mesh);
  } catch (const solver::SubjectFailure&) {
    return;  // the run records it, with its reason
  }
  try {
    solver::count_harmonics(mesh, model.protocol ? model.protocol->beats.front() : model.inflow, settings);
  } catch (const solver::SubjectFailure& failure) {
    section.fail(failure.what());
  }
}

}  // namespace pulsemill::io
