#include "solver/periodic/changing_outlets.hpp"

#include <algorithm>
#include <utility>

#include "solver/discretisation/linear_network.hpp"
#include "solver/numerics/instruction_set.hpp"
#include "solver/numerics/signal_pair.hpp"

namespace pulsemill::solver {

void ChangingOutlets::set(std::vector<Change> changes, double period, Mesh& mesh) {
  constexpr int instants = 256;
  changes_ = std::move(changes);
  period_ = period;
  excesses_.clear();
  for (const auto& [terminal, at] : changes_) {
    std::vector<Resistances> all(instants);
    for (int n = 0; n < instants; ++n) all[n] = at(n * period / instants);
    const auto first = std::ranges::minmax(all, {}, &Resistances::r1),
               second = std::ranges::minmax(all, {}, &Resistances::r2);
    const double r2 = second.min.r2 > 0 ? 2 / (1 / second.min.r2 + 1 / second.max.r2) : 0;
    set_resistances(mesh, terminal, {(first.min.r1 + first.max.r1) / 2, r2});
  }
}

void ChangingOutlets::sample(const Mesh& mesh, int instants) {
  excesses_.clear();
  for (const auto& [terminal, at] : changes_) {
    const Outlet& constant = mesh.terminals[terminal].outlet;
    for (int n = 0; n < instants; ++n) {
      const Resistances now = at(n * period_ / instants);
      excesses_.push_back({static_cast<float>(now.r1 - constant.r1),
                           static_cast<float>(constant.r2 > 0 ? 1 / now.r2 - 1 / constant.r2 : 0)});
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
    jumps_[i][0].re[0] += spectra.mean_traces[end.trace] - extrapolate<double>(mesh, end, [&](int p) { return spectra.base[p]; });
  }
}

/// One round for one outlet. Returns the mean square of the change of B.
float ChangingOutlets::improve(std::size_t i, const Outlet& outlet, const Spectra& spectra, Fourier& fourier) {
  const auto r1 = static_cast<float>(outlet.r1), r2 = static_cast<float>(outlet.r2), decay = static_cast<float>(decay_time(outlet));
  const float ohms = r1 + r2;  // two signals that share a transform must be alike in size
  std::vector<FloatBlock>& back = back_pressures_[i];
  const auto lagged = [&](int b, const FloatBlock& x) { return x * reciprocal(decay * spectra.sigma(b) + 1.0F); };
  pair_to_samples(fourier, [&](int b) {
    return BlockPair{driving_[b], (driving_[b] - back[b]) * reciprocal(lagged(b, FloatBlock{} + r2 / ohms) + r1 / ohms)};
  });
  const Excess* excess = &excesses_[i * fourier.length()];
  for (int n = 0; n < fourier.length(); ++n, ++excess) {
    std::complex<float>& instant = fourier.samples()[n];
    const float flow = instant.imag() / ohms, stored = instant.real() - (r1 + excess->r1) * flow;
    instant = {excess->r1 * flow, r2 * excess->conductance * stored};
  }
  Floats change{};
  pair_from_samples(fourier, [&](int b, const BlockPair& pair) {
    const FloatBlock now = pair.a - lagged(b, pair.b);
    change += 2 * norm(now - std::exchange(back[b], now));
  });
  return sum_of_lanes(change);
}

void ChangingOutlets::update(const Mesh& mesh, const Spectra& spectra, Fourier& fourier, double tolerance) {
  constexpr int most_rounds = 30;
  constexpr double enough = 0.1;  // of the first round's change
  if (excesses_.size() != size() * fourier.length()) sample(mesh, fourier.length());
  driving_.resize(fourier.length() / (2 * lanes));
  vectorised([&] {
    for (std::size_t i = 0; i < size(); ++i) {
      const Terminal& end = mesh.terminals[terminal(i)];
      for (int b = 0; b < std::ssize(driving_); ++b) {
        driving_[b] = jumps_[i][b] + extrapolate<FloatBlock>(mesh, end, [&](int p) { return spectra.block[b].at(p).pressure; });
      }
      driving_[0].re[0] += extrapolate<double>(mesh, end, [&](int p) { return spectra.base[p]; }) - end.outlet.outflow_pressure;
      double goal = tolerance * tolerance;
      for (int round = 0; round < most_rounds; ++round) {
        const float change = improve(i, end.outlet, spectra, fourier);
        if (change <= goal) break;
        if (round == 0) goal = std::max(goal, enough * enough * change);
      }
    }
  });
}

}  // namespace pulsemill::solver
