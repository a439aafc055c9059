#include "solver/periodic/changing_outlets.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "solver/discretisation/linear_network.hpp"
#include "solver/numerics/signal_pair.hpp"

namespace pulsemill::solver {
namespace {

/// Over a time step that may hold a jump, which so keeps its place: the mean conductance, and R1's mean share.
Resistances mean_between(const std::function<Resistances(double)>& at, double from, double to) {
  constexpr int parts = 64;
  double conductance = 0, share = 0;
  for (int n = 0; n < parts; ++n) {
    const Resistances now = at(std::lerp(from, to, (n + 0.5) / parts));
    conductance += 1 / now.total() / parts;
    share += now.r1 / now.total() / parts;
  }
  return {share / conductance, std::max(0.0, 1 - share) / conductance};
}

}  // namespace

void ChangingOutlets::set(std::vector<Change> changes, double period, Mesh& mesh) {
  constexpr int instants = 256;
  changes_ = std::move(changes);
  period_ = period;
  steps_.clear();
  for (const auto& [terminal, at] : changes_) {
    std::vector<double> firsts, totals;
    for (int n = 0; n < instants; ++n) {
      const Resistances now = at(n * period / instants);
      firsts.push_back(now.r1);
      totals.push_back(now.total());
    }
    const auto midway = [](const std::vector<double>& all) {
      const auto [least, most] = std::ranges::minmax(all);
      return least > 0 ? 2 / (1 / least + 1 / most) : 0;
    };
    set_resistances(mesh, terminal, {midway(firsts), std::max(0.0, midway(totals) - midway(firsts))});
  }
}

void ChangingOutlets::sample(const Mesh& mesh, int instants) {
  steps_.clear();
  const double duration = period_ / instants;
  for (const auto& [terminal, at] : changes_) {
    const double compliance = mesh.terminals[terminal].outlet.compliance;
    Resistances before = at(-duration / 2);
    for (int n = 0; n < instants; ++n) {
      const double end = (n + 0.5) * duration;
      const Resistances after = at(end);
      const bool jumps = std::abs(after.total() - before.total()) > 0.01 * after.total();
      steps_.emplace_back(jumps ? mean_between(at, end - duration, end) : between(before, after, 0.5), compliance,
                          duration);
      before = after;
    }
  }
}

void ChangingOutlets::start(int blocks) {
  back_pressures_.assign(size(), std::vector<FloatBlock>(blocks));
  jumps_ = back_pressures_;
}

void ChangingOutlets::keep_jumps(const Mesh& mesh, const Spectra& spectra, int blocks) {
  for (std::size_t i = 0; i < size(); ++i) {
    const Terminal& end = mesh.terminals[terminal(i)];
    for (int b = 0; b < blocks; ++b) {
      const auto total = [&](int p) { return spectra.block[b].at(p).pressure + spectra.block[b].at(p).kinetic; };
      jumps_[i][b] = spectra.block[b].traces[end.trace] - extrapolate<FloatBlock>(mesh, end, total);
    }
    jumps_[i][0].re[0] +=
        spectra.mean_traces[end.trace] - extrapolate<double>(mesh, end, [&](int p) { return spectra.base[p]; });
  }
}

void ChangingOutlets::update(const Mesh& mesh, const Spectra& spectra, int blocks, FourierPlans& plans) {
  const int instants = 4 * lanes * blocks;  // twice as many as the harmonics need
  Fourier& fourier = plans.of_length(instants);
  if (steps_.size() != size() * instants) sample(mesh, instants);
  for (std::size_t i = 0; i < size(); ++i) {
    const Terminal& end = mesh.terminals[terminal(i)];
    pair_to_samples(fourier, [&](int b) {
      if (b >= blocks) return BlockPair{};
      return BlockPair{
          jumps_[i][b] + extrapolate<FloatBlock>(mesh, end, [&](int p) { return spectra.block[b].at(p).pressure; }),
          {}};
    });
    const double level =
        extrapolate<double>(mesh, end, [&](int p) { return spectra.base[p]; }) - end.outlet.outflow_pressure;
    std::complex<float>* const samples = fourier.samples();
    const WindkesselStep* const steps = &steps_[i * instants];
    const WindkesselStep constant(resistances_of(end.outlet), end.outlet.compliance, period_ / instants);
    std::array<double, 2> goals{}, gaps{};
    const auto flow = [&](int which, const WindkesselStep& step, double pressure) {
      const double rise = step.share * pressure - std::exchange(goals[which], step.share * pressure);
      const double gap = std::exchange(gaps[which], step.gap_kept * gaps[which] + step.gap_per_rise * rise);
      return step.conductance * pressure + step.flow_per_gap * gap + step.flow_per_rise * rise;
    };
    const auto shortfall = [&](int n) {
      return flow(0, constant, level + samples[n].real()) - flow(1, steps[n], level + samples[n].real());
    };
    for (int n = 0; n < instants; ++n) shortfall(n);  // a period, to forget the start
    for (int n = 0; n < instants; ++n) samples[n] = static_cast<float>(shortfall(n));
    pair_from_samples(fourier, [&](int b, const BlockPair& pair) {
      if (b < blocks) back_pressures_[i][b] = harmonic_impedance(end.outlet, spectra.sigma(b)) * pair.a;
    });
  }
}

}  // namespace pulsemill::solver
