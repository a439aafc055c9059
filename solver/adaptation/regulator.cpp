#include "solver/adaptation/regulator.hpp"

#include "solver/model/failure.hpp"

namespace pulsemill::solver {

double Regulator::driving_pressure(const Regulation& bed) const {
  const Terminal& terminal = mesh_.terminals.at(bed.outlet);
  return steady_.trace(terminal.trace) - terminal.outlet.outflow_pressure;
}

void Regulator::start(std::vector<Regulation> beds, const Network& usual, const Inflow& usual_inflow,
                      const Network& changed) {
  beds_ = std::move(beds);
  unregulated_ = changed.outlets;
  build_mesh(usual, settings_, mesh_);
  steady_.solve(usual, mesh_, mean_flow(usual_inflow), port_means(usual_inflow));
  usual_pressures_.clear();
  for (const Regulation& bed : beds_) usual_pressures_.push_back(driving_pressure(bed));
  factors_.assign(beds_.size(), 1);
}

void Regulator::regulate(Network& network, double inflow, const std::vector<double>& port_means) {
  constexpr int most_rounds = 2000;  // if nearly all beds regulate a prescribed flow, convergence is slow
  constexpr double at_rest = 1e-3;   // the relative change of a factor
  for (int round = 0; round < most_rounds; ++round) {
    build_mesh(network, settings_, mesh_);
    steady_.solve(network, mesh_, inflow, port_means);
    std::vector<double> wanted;
    bool is_at_rest = true;
    for (std::size_t i = 0; i < beds_.size(); ++i) {
      const Regulation& bed = beds_[i];
      const double ratio = usual_pressures_[i] > 0 ? std::max(0.0, driving_pressure(bed) / usual_pressures_[i]) : 1;
      wanted.push_back(std::clamp(std::pow(ratio, bed.gain), bed.least_factor, bed.most_factor));
      is_at_rest = is_at_rest && std::abs(wanted[i] / factors_[i] - 1) < at_rest;
    }
    if (is_at_rest) return;
    factors_ = wanted;
    for (std::size_t i = 0; i < beds_.size(); ++i) {
      network.outlets[beds_[i].outlet] = with_resistance_scaled(unregulated_[beds_[i].outlet], factors_[i]);
    }
  }
  throw SubjectFailure("the regulated beds find no rest", "lower their gain, or regulate fewer");
}

}  // namespace pulsemill::solver
