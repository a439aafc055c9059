#include "io/database/stored_model.hpp"

#include "simulation/beat/beat_solver.hpp"

namespace pulsemill::io {

std::vector<double> stored_point(const Shards& file, const Config& config, std::uint64_t subject) {
  std::vector<double> point = config.population.point(subject);
  if (!config.fit) return point;
  const std::uint64_t row = file.row_of(subject);
  for (const simulation::fit::Unknown& unknown : config.fit->unknowns) {
    point[unknown.axis] = file.read(unknown.quantity.name, {row, 1}).at(0);
  }
  return point;
}

population::Model stored_model(const Shards& file, const Config& config, std::uint64_t subject) {
  population::Model model = config.population.model(subject, stored_point(file, config, subject));
  if (!model.regulation.empty()) model.network = simulation::BeatSolver(config.settings).adapt(model, {}).network;
  return model;
}

}  // namespace pulsemill::io
