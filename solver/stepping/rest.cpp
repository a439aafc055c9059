#include "solver/stepping/rest.hpp"

#include <algorithm>

namespace pulsemill::solver {

std::vector<double> state_at_rest(const Mesh& mesh, const FlowEquations& equations, const std::vector<double>& pressure,
                                  Drive& drive) {
  const StateLayout& at = equations.layout();
  std::vector<double> x(at.size);
  for (int i = 0; i < std::ssize(mesh.points); ++i) equations.set_point(x.data(), i, pressure[i], pressure[i], 0);
  for (const Element& element : mesh.elements) {
    x[at.trace + element.traces[0]] = pressure[element.first_point];
    x[at.trace + element.traces[1]] = pressure[element.first_point + element.points - 1];
  }
  for (const Element& element : mesh.elements) {
    for (const int side : {0, 1}) x[equations.seen_place(element, side)] = x[at.trace + element.traces[side]];
  }
  for (int i = 0; i < std::ssize(mesh.terminals); ++i) {
    std::fill_n(&x[equations.outlet_place(i)], equations.outlet(i).size(), x[at.trace + mesh.terminals[i].trace]);
  }
  drive.start(&x[at.trace]);
  const BoundaryValues given = drive.at(0);
  for (std::size_t i = 0; i < given.intramyocardial.size(); ++i) {  // that unknown is P_m − P_im
    x[equations.outlet_place(mesh.coronaries[i].terminal) + 1] -= given.intramyocardial[i];
  }
  return x;
}

}  // namespace pulsemill::solver
