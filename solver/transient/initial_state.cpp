#include "solver/transient/initial_state.hpp"

namespace pulsemill::solver {

std::vector<double> state_of_beat(const Mesh& mesh, const FlowEquations& equations, const Spectra& spectra) {
  const auto at_start = [&](const auto& harmonics) {  // X₀ + 2·Re Σ X_k
    double sum = 0;
    for (int b = 0; b < spectra.blocks; ++b) {
      const Doubles terms = (2 - Spectra::mean_only(b)) * harmonics(b).re;
      for (int lane = 0; lane < lanes; ++lane) sum += terms[lane];
    }
    return sum;
  };
  const auto low_pass = [&](int b, double time_constant) {
    return reciprocal(Block{Doubles{} + 1, time_constant * spectra.omega * harmonic_numbers<Doubles>(b)});
  };

  const StateLayout& at = equations.layout();
  std::vector<double> x(at.size);
  for (int i = 0; i < std::ssize(mesh.points); ++i) {
    const double creep = mesh.points[i].creep_time();
    const double elastic = at_start([&](int b) { return low_pass(b, creep) * widen(spectra.block[b].at(i).pressure); });
    equations.set_point(x.data(), i, spectra.base[i] + elastic,
                        at_start([&](int b) { return spectra.total_pressure(b, i); }),
                        at_start([&](int b) { return widen(spectra.block[b].at(i).flow); }));
    if (!mesh.has_published_wall) continue;
    x[at.creeping + i] = at_start([&](int b) { return low_pass(b, creep) * widen(spectra.block[b].at(i).kinetic); });
  }
  for (int i = 0; i < mesh.traces; ++i) x[at.trace + i] = at_start([&](int b) { return spectra.trace(b, i); });
  for (const Element& element : mesh.elements) {
    for (const int side : {0, 1}) {
      if (element.lags[side] == 0) continue;
      x[equations.seen_place(element, side)] = spectra.mean_traces[element.traces[side]] + at_start([&](int b) {
                                                 return widen(spectra.seen_traces(b, element)[side]);
                                               });
    }
  }
  for (int i = 0; i < std::ssize(mesh.throats); ++i) {
    equations.set_throat(x.data(), i, at_start([&](int b) { return widen(spectra.block[b].throat_flows[i]); }));
  }
  for (int i = 0; i < std::ssize(mesh.terminals); ++i) {
    // The compliance sees the share R2/(R1 + R2) of P − P_out, with the time constant of R1 and R2 in parallel.
    const Terminal& terminal = mesh.terminals[i];
    const Outlet& outlet = terminal.outlet;
    const double share = outlet.r2 / (outlet.r1 + outlet.r2);
    const double filtered = at_start([&](int b) {
      const auto kinetic =
          extrapolate<Block>(mesh, terminal, [&](int p) { return widen(spectra.block[b].at(p).kinetic); });
      return low_pass(b, share * outlet.r1 * outlet.compliance) * (spectra.trace(b, terminal.trace) - kinetic);
    });
    x[at.stored + i] = outlet.outflow_pressure + share * (filtered - outlet.outflow_pressure);
  }
  for (const MeshPort& port : mesh.ports) {
    if (port.terminal < 0) continue;
    const auto kinetic = [&](int i) { return equations.kinetic(x.data(), i); };
    x[at.stored + port.terminal] =
        x[at.trace + port.trace] - extrapolate<double>(mesh, mesh.terminals[port.terminal], kinetic);
  }
  return x;
}

}  // namespace pulsemill::solver
