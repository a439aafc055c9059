#include "io/config/network_outline.hpp"

#include <nlohmann/json.hpp>

#include "io/config/config.hpp"

namespace pulsemill::io {

std::string network_outline(const Config& config) {
  using Json = nlohmann::json;
  const analysis::Plan& plan = config.plan;
  Json segments = Json::array(), routes = Json::array(), sites = Json::array();
  if (plan.has_vessels()) {
    for (const population::Artery& artery : config.population.anatomy().arteries) {
      const analysis::Step& step = plan.routes[segments.size()];  // the shortest routes come first, one for each
      routes.push_back({{"segment", step.segment},
                        {"reversed", step.reversed},
                        {"previous", step.previous == analysis::no_step ? Json() : Json(step.previous)}});
      segments.push_back({{"number", artery.number},
                          {"name", artery.name.empty() ? std::to_string(artery.number) : artery.name},
                          {"from", artery.from_node},
                          {"to", artery.to_node},
                          {"length", artery.vessel.length},
                          {"radius", (artery.vessel.radius_in + artery.vessel.radius_out) / 2}});
      if (artery.ends) segments.back()["ends"] = *artery.ends;
    }
  }
  for (std::size_t i = 0; i < plan.stored_sites; ++i) {
    const auto& [name, location, step] = plan.sites[i];
    sites.push_back({{"name", name}, {"segment", location.segment}, {"position", location.fraction}});
  }
  const Json outline{{"segments", segments}, {"routes", routes}, {"sites", sites}, {"paths", plan.paths}};
  return outline.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace pulsemill::io
