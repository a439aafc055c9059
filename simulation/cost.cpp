#include "simulation/cost.hpp"

#include <chrono>
#include <numeric>

#include "base/threads.hpp"
#include "simulation/simulator.hpp"
#include "solver/model/failure.hpp"
#include "solver/transient/recorder.hpp"

namespace pulsemill::simulation {
namespace {

constexpr double enough_time = 0.2, most_time = 3;  // s
constexpr std::uint64_t most_trials = 40;

/// Keeps the start of a multi-beat simulation, and returns how many times longer the whole is.
double shorten(solver::Protocol& protocol, const solver::Settings& settings) {
  const double enough = solver::wants_time_steps(protocol, settings) ? 1 : 15;  // s
  const double whole = protocol.duration();
  std::size_t beats = 0;
  for (double time = 0; beats < protocol.beats.size() && time < enough; ++beats) time += protocol.beats[beats].period;
  protocol.beats.resize(beats);
  return whole / protocol.duration();
}

}  // namespace

std::optional<Cost> estimate_cost(const Study& study) {
  const auto elapsed = [start = std::chrono::steady_clock::now()] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  const Interruption interruption = [&] {
    if (elapsed() > most_time) throw Interrupted{};
  };
  Simulator simulator(study);
  std::vector<double> costs;
  for (const std::uint64_t subject : study.population.spread(most_trials)) {
    if (costs.size() >= 2 && elapsed() >= enough_time) break;
    double scale = 1, began = 0;
    try {
      population::Model model = study.population.model(subject);
      if (model.protocol) scale = shorten(*model.protocol, study.settings);
      const OwnRow row(layout_of(study, study.fit ? study.population.longest_duration() : model.duration()));
      began = elapsed();
      if (!study.fit) {
        simulator.simulate(model, subject, row, interruption);
      } else if (simulator.simulate(subject, row, interruption) == Status::failed) {
        continue;
      }
      costs.push_back((elapsed() - began) * scale);
    } catch (const solver::SubjectFailure&) {  // the run records it, with its reason
    } catch (const Interrupted&) {
      if (costs.empty()) return Cost{(elapsed() - began) * scale, /*is_at_least=*/true};
      break;
    }
  }
  if (costs.empty()) return std::nullopt;
  costs.erase(costs.begin(), costs.begin() + std::ssize(costs) / 2);  // the first pay for the memory and the plans
  return Cost{std::accumulate(costs.begin(), costs.end(), 0.0) / costs.size()};
}

}  // namespace pulsemill::simulation
