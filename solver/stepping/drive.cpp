#include "solver/stepping/drive.hpp"

namespace pulsemill::solver {
namespace {

constexpr int heart_steps = 3200;     // in the first beat, if that is shorter than a second
constexpr int steps_for_a_slope = 3;  // of the heart's; over less, the steps' own errors would decide it

}  // namespace

Drive::Drive(const Network& network, const Mesh& mesh, const BeatSequence& beats, double ramp)
    : mesh_(mesh),
      beats_(beats),
      ramp_(ramp),
      at_rest_(mesh.ports.size()),
      port_waves_(mesh.ports.size()),
      intramyocardial_(mesh.coronaries.size()) {
  for (const Inflow& beat : beats.beats()) require_waves(mesh, beat);
  const Inflow& first = beats.beats().front();
  if (!first.heart) return;
  std::vector<double> pressures;
  pressures.reserve(mesh.points.size());
  for (const Point& point : mesh.points) pressures.push_back(point.p_d);
  step_ = std::min(first.period, 1.0) / heart_steps;
  impedance_ = lumped_load(mesh, pressures).impedance;
  stepper_.emplace(*first.heart, mesh.density, inlet_area(network), impedance_, step_);
  state_ =
      HeartState::at_rest(first.heart->unstressed_volume + first.heart->atrial_pressure / first.heart->elastance(0));
}

void Drive::start(const double* traces, const HeartBeat& repeating) {
  for (std::size_t i = 0; i < mesh_.ports.size(); ++i) {
    const auto [trace, terminal] = mesh_.ports[i];
    at_rest_[i] =
        terminal < 0 ? 0 : traces[trace] - mesh_.terminals[terminal].outlet.outflow_pressure;  // that is −ρg·d
  }
  if (!has_heart()) return;
  const double filling = beats_.beats().front().heart.value().atrial_pressure;
  if (repeating.instants.empty()) {
    instants_ = {{state_.now[HeartState::volume], filling, 0, filling - traces[mesh_.inlet_trace]}};
  } else {
    state_ = HeartState::of(repeating.instants.front());
    instants_ = {repeating.instants.front()};
  }
  loads_ = {{0, traces[mesh_.inlet_trace] - impedance_ * instants_.front().flow}};
}

void Drive::observe(double time, const double* traces) {
  if (!has_heart()) return;
  loads_.push_back({time, traces[mesh_.inlet_trace] - impedance_ * inflow(time)});
  while (loads_.size() > 2 && time - loads_[1].time >= steps_for_a_slope * step_) loads_.pop_front();
  for (; (first_instant_ + 1) * step_ < time - 2 * beats_.beats().front().period; ++first_instant_)
    instants_.pop_front();
}

HeartInstant Drive::heart_at(double time) {
  const double place = std::max(0.0, time / step_ - first_instant_);
  const auto n = static_cast<std::size_t>(place);
  while (instants_.size() < n + 2) {
    const Observed &earlier = loads_.front(), &last = loads_.back();
    const double slope = (last.load - earlier.load) / std::max(last.time - earlier.time, steps_for_a_slope * step_);
    const double next = (first_instant_ + std::ssize(instants_)) * step_;
    instants_.push_back(
        stepper_.value().advance(state_, beats_.elastance(next), last.load + slope * (next - last.time)));
  }
  return between(instants_[n], instants_[n + 1], place - n);
}

HeartBeat Drive::heart_beat(double start, double period) {
  HeartBeat beat{period, stepper_.value().open_area()};
  for (int n = 0; n < heart_steps; ++n) beat.instants.push_back(heart_at(start + n * period / heart_steps));
  return beat;
}

double Drive::inflow(double time) { return has_heart() ? heart_at(time).flow : fade(time) * beats_(time); }

BoundaryValues Drive::at(double time) {
  for (std::size_t i = 0; i < port_waves_.size(); ++i)
    port_waves_[i] = std::lerp(at_rest_[i], beats_.port_wave(i, time), fade(time));
  for (std::size_t i = 0; i < intramyocardial_.size(); ++i) {
    const Myocardium& myocardium = mesh_.coronaries[i].myocardium;
    intramyocardial_[i] = myocardium.wave ? beats_.port_wave(*myocardium.wave, time)
                                          : myocardium.ventricle_share * heart_at(time).pressure;
  }
  return {inflow(time), port_waves_, intramyocardial_};
}

double Drive::all_inflows(double time) {
  auto [sum, waves, intramyocardial] = at(time);
  for (std::size_t i = 0; i < waves.size(); ++i) sum += mesh_.ports[i].terminal < 0 ? waves[i] : 0;
  return sum;
}

}  // namespace pulsemill::solver
