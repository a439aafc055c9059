#include "solver/stepping/rest.hpp"

#include <algorithm>

namespace pulsemill::solver {

std::vector<double> state_at_rest(const Mesh& mesh, const FlowEquations& equations,
                                  const std::vector<double>& pressure) {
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
  return x;
}

}  // namespace pulsemill::solver
