#include "solver/periodic/problem_size.hpp"

#include <cmath>
#include <string>

#include "solver/model/failure.hpp"

namespace pulsemill::solver {

int count_harmonics(const Mesh& mesh, const Inflow& inflow, const Settings& settings) {
  const double harmonics = settings.harmonics > 0 ? settings.harmonics : settings.max_frequency * inflow.period;
  if (!(harmonics <= max_harmonics)) {
    throw SubjectFailure("the beat needs over " + std::to_string(max_harmonics) + " harmonics",
                         "check that its times are in seconds, or lower the highest frequency");
  }
  const int count = static_cast<int>(std::ceil(harmonics));
  if (harmonics * mesh.points.size() > most_point_harmonics) {
    throw SubjectFailure(std::to_string(mesh.points.size()) + " mesh points times " + std::to_string(count) +
                             " harmonics is past the limit of " + std::to_string(std::lround(most_point_harmonics)) +
                             ", and would need too much memory",
                         "allow longer elements or fewer harmonics");
  }
  return count;
}

}  // namespace pulsemill::solver
