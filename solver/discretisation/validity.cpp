#include "solver/discretisation/validity.hpp"

#include <algorithm>
#include <cmath>

#include "solver/model/failure.hpp"

namespace pulsemill::solver {

void require_valid_state(const Network& network, const Mesh& mesh, int point, double s, double mach_squared) {
  const bool is_open = s > collapsed * mesh.points[point].s_d;
  if (is_open && mach_squared < 1) return;
  const auto element = std::partition_point(mesh.elements.begin(), mesh.elements.end(),
                                            [&](const Element& e) { return e.first_point + e.points <= point; });
  const std::string segment = "segment '" + network.segments[element->segment].name + "'";
  if (s == 0 && mesh.points[point].exponent < 0) {
    throw SubjectFailure(segment + " bursts: by Olufsen's tube law it has no finite area at so high a pressure",
                         "stiffen its wall, lower the outlet resistances or raise the reference pressure");
  }
  if (const long height = std::lround(-100 * mesh.head(point) / (mesh.density * gravity)); height > 0) {
    throw SubjectFailure(segment + (is_open ? " starts to collapse, " : " collapses, ") + std::to_string(height) +
                             " cm above the inlet: the pressure cannot hold it open at that height",
                         "lower it, raise the pressure, or lower the wall's collapse pressure");
  }
  if (!is_open) {
    throw SubjectFailure(segment + " collapses: its pressure falls too far below its reference pressure",
                         "stiffen its wall, raise the outlet resistances or lower the reference pressure");
  }
  throw SubjectFailure(
      "the flow in " + segment + " becomes faster than its waves, as it does when a vessel starts to collapse",
      "widen or stiffen it, raise the outlet resistances or lower the inflow (check its units)");
}

}  // namespace pulsemill::solver
