#include "population/windkessel_recipe.hpp"

#include <algorithm>
#include <utility>

#include "population/impossible.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::population {

WindkesselRecipe::WindkesselRecipe(WindkesselLaw law, std::vector<std::size_t> axes)
    : law_(law), axes_(std::move(axes)) {
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    if (windkessel_parameters()[i].name == "wk_heart_rate") heart_rate_axis_ = axes_[i];
  }
  const solver::Segment stub = windkessel_stub(law_).segments.front();
  stub_.arteries.push_back({.number = 1,
                            .name = stub.name,
                            .from_node = stub.from_node,
                            .to_node = stub.to_node,
                            .vessel = {.radius_in = law_.root_radius, .radius_out = law_.root_radius}});
}

void WindkesselRecipe::build(const Point& point, std::uint64_t /*individual*/, Model& model) const {
  std::vector<double> values;
  values.reserve(axes_.size());
  for (const std::size_t axis : axes_) values.push_back(point[axis]);
  for (const double derived : windkessel_derived(law_, values)) model.inputs.push_back(derived);
  if (point[heart_rate_axis_] < slowest_heart_rate) {
    impossible("the heart rate, ", point[heart_rate_axis_], "/min, is below ", slowest_heart_rate);
  }
  WindkesselModel made = windkessel_model(law_, values);
  model.network = std::move(made.network);
  model.inflow = std::move(made.inflow);
  model.lumped = made.windkessel;
}

double WindkesselRecipe::longest_duration(const Design& design) const {
  double longest = 0;
  for (const Point& point : design.survey({.axes = {heart_rate_axis_}, .budget = 100, .tails = true})) {
    longest = std::max(longest, units::minute / std::max(point[heart_rate_axis_], slowest_heart_rate));
  }
  return longest + law_.ejection.time_step;
}

}  // namespace pulsemill::population
