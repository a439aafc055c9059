#include "io/config/analysis/sites.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "population/anatomy/anatomy.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io {
namespace {

constexpr std::size_t max_name_bytes = 200;
constexpr std::size_t max_sites = 1'000'000;

solver::Network outline_of(const population::Anatomy& anatomy) {
  solver::Network outline{.inlet_node = anatomy.inlet_node, .ports = anatomy.ports};
  for (const population::Artery& artery : anatomy.arteries) {
    outline.segments.push_back({.name = artery.name.empty() ? std::to_string(artery.number) : artery.name,
                                .from_node = artery.from_node,
                                .to_node = artery.to_node,
                                .length = artery.vessel.length});
  }
  return outline;
}

bool is_group(const population::Anatomy& anatomy, const std::string& name) {
  return std::ranges::any_of(
      anatomy.arteries, [&](const population::Artery& artery) { return std::ranges::count(artery.groups, name) > 0; });
}

}  // namespace

SiteReader::SiteReader(const ConfigNode& config, const population::Anatomy& anatomy, analysis::Plan& plan)
    : anatomy_(anatomy),
      plan_(plan),
      outline_(outline_of(anatomy)),
      step_of_(anatomy.arteries.size(), analysis::no_step) {
  if (!config["windkessel"]) plan_.routes = analysis::shortest_routes(outline_);
  for (std::size_t step = 0; step < plan_.routes.size(); ++step) step_of_[plan_.routes[step].segment] = step;
  if (plan_.has_vessels() && plan_.routes.size() < step_of_.size()) {
    const auto lost = std::ranges::find(step_of_, analysis::no_step) - step_of_.begin();
    config["network"].fail("segment " + quote(outline_.segments[lost].name) + " is not connected to the inlet");
  }

  const ConfigNode output = config["output"], sites = config["analysis"]["sites"], paths = config["analysis"]["paths"];
  for (const std::string& name : sites.keys()) {
    sites[name].allow_keys({"segment", "position", "route"});
    defined_.emplace(name, read_site(name, sites[name]));
  }
  const bool wants_all = output["sites"].is_scalar() && output["sites"].text() == "all" && !defined_.contains("all");
  if (wants_all || (!output["sites"] && defined_.empty())) {
    store_midpoints(config["network"]);
  } else if (output["sites"]) {
    store_listed(output["sites"]);
  } else {
    for (const auto& [name, node] : sites.entries()) site(name, node);
  }
  store_listed(output["extra_sites"]);

  const double spacing = output["path_spacing_m"].number_or(0.04, Range::at_least(units::mm));
  for (const std::string& name : paths.keys()) read_route(paths[name]);
  for (const ConfigNode& path : output["paths"].items()) {
    const bool is_defined = static_cast<bool>(paths[path.text()]);
    if (!is_defined && !is_group(anatomy, path.text())) {
      std::vector<std::string> known = paths.keys();
      if (is_group(anatomy, "aorta")) known.emplace_back("aorta");
      path.fail("analysis.paths has no " + quote(path.text()) +
                (known.empty() ? "" : "; " + suggest(path.text(), known)));
    }
    store_path(path.text(), is_defined ? paths[path.text()] : path, spacing, path);
  }
  if (plan_.sites.empty()) output["sites"].expected("at least one site; for indices alone, set output.signals to []");
  plan_.stored_sites = plan_.sites.size();
  add_inlet();
}

std::vector<std::string> SiteReader::names() const {
  std::vector<std::string> known;
  for (const auto& entry : defined_) known.push_back(entry.first);
  for (const auto& entry : planned_) {
    if (!defined_.contains(entry.first)) known.push_back(entry.first);
  }
  return known;
}

std::size_t SiteReader::site(const std::string& name, const ConfigNode& where) {
  if (const auto found = planned_.find(name); found != planned_.end()) return found->second;
  const auto found = defined_.find(name);
  if (found == defined_.end()) {
    const std::vector<std::string> known = names();
    where.fail("there is no site " + quote(name) + "; " +
               (known.empty() ? "give one as {name, segment, position}" : suggest(name, known)));
  }
  store(found->second, where);
  return plan_.sites.size() - 1;
}

std::vector<std::size_t> SiteReader::segments(const ConfigNode& list) const {
  std::vector<std::size_t> all;
  for (const ConfigNode& item : list.items()) {
    const std::vector<std::size_t> found = population::select_arteries(anatomy_, item.text());
    if (found.empty()) {
      item.fail("there is no segment " + quote(item.text()) + "; " +
                (item.is_number() ? "the network has " + std::to_string(anatomy_.arteries.size())
                                  : suggest(item.text(), population::artery_words(anatomy_))));
    }
    all.insert(all.end(), found.begin(), found.end());
  }
  if (all.empty()) list.expected("a segment's number or name");
  return all;
}

std::size_t SiteReader::segment(const ConfigNode& node) const {
  const std::vector<std::size_t> found = segments(node);
  if (found.size() > 1) node.expected("one segment, not " + std::to_string(found.size()));
  return found[0];
}

std::size_t SiteReader::segment_before_junction(const ConfigNode& node) const {
  const std::size_t found = segment(node);
  const solver::Segment& parent = outline_.segments[found];
  const int end = plan_.routes[step_of_[found]].reversed ? parent.from_node : parent.to_node;
  const auto meets = [end](const solver::Segment& other) { return other.from_node == end || other.to_node == end; };
  if (std::ranges::count_if(outline_.segments, meets) < 2) node.expected("a segment that ends at a junction");
  return found;
}

analysis::Site SiteReader::read_site(const std::string& name, const ConfigNode& node) {
  const std::size_t index = segment(node["segment"]);
  analysis::Site site{name, {index, node["position"].number_or(0.5, Range::between(0, 1))}, step_of_[index]};
  if (node["route"]) {
    site.step = read_route(node["route"]);
    if (plan_.routes[site.step].segment != index) node["route"].fail("the route must end with the site's segment");
  }
  return site;
}

std::size_t SiteReader::read_route(const ConfigNode& list) {
  if (!plan_.has_vessels()) list.fail("a Windkessel has no vessels for a route");
  const std::vector<std::size_t> route = segments(list);
  try {
    return analysis::add_route(plan_.routes, outline_, route);
  } catch (const solver::InvalidInput& error) {
    list.fail(error.what());
  }
}

void SiteReader::store(analysis::Site site, const ConfigNode& where) {
  const auto breaks_line = [](unsigned char c) { return c < ' '; };
  if (site.name.empty() || site.name.size() > max_name_bytes || std::ranges::any_of(site.name, breaks_line)) {
    where.fail("a site's name must be one line of 1 to " + std::to_string(max_name_bytes) + " bytes, not " +
               quote(site.name));
  }
  if (plan_.sites.size() >= max_sites) where.fail("more than " + std::to_string(max_sites) + " sites");
  if (!planned_.emplace(site.name, plan_.sites.size()).second) {
    where.fail("the site " + quote(site.name) + " is stored twice");
  }
  plan_.sites.push_back(std::move(site));
}

void SiteReader::store_listed(const ConfigNode& list) {
  for (const ConfigNode& item : list.items()) {
    if (item.is_map()) {
      item.allow_keys({"name", "segment", "position", "route"});
      const std::string name = item["name"].text();
      if (defined_.contains(name)) item["name"].fail(quote(name) + " is already defined in analysis.sites");
      store(read_site(name, item), item);
    } else if (const std::size_t known = plan_.sites.size(); site(item.text(), item) < known) {
      item.fail("the site " + quote(item.text()) + " is stored twice");
    }
  }
}

void SiteReader::store_midpoints(const ConfigNode& where) {
  for (std::size_t i = 0; i < outline_.segments.size(); ++i) {
    store({outline_.segments[i].name, {i, 0.5}, step_of_[i]}, where);
  }
}

void SiteReader::store_path(const std::string& name, const ConfigNode& route, double spacing, const ConfigNode& where) {
  const std::size_t last = read_route(route);
  for (std::size_t step = last + 1 - segments(route).size(); step <= last; ++step) {
    const std::size_t index = plan_.routes[step].segment;
    const double length = outline_.segments[index].length;
    // By whole millimetres into the segment, which name the sites. The ends and the middle come before the rest.
    std::map<long, double> shares;
    const auto mark = [&](double share) { shares.emplace(std::lround(share * length / units::mm), share); };
    for (const double share : {0.0, 1.0, 0.5}) mark(share);
    for (std::size_t k = 1; k * spacing < length && k <= max_sites; ++k) mark(k * spacing / length);
    for (const auto& [millimetres, share] : shares) {
      plan_.paths[name].push_back(plan_.sites.size());
      store({name + "_" + std::to_string(anatomy_.arteries[index].number) + "_" + std::to_string(millimetres) + "mm",
             {index, analysis::share_before(plan_.routes[step], share)},
             step},
            where);
    }
  }
}

void SiteReader::add_inlet() {
  analysis::Site inlet{"the inlet", {}, analysis::no_step};
  if (plan_.has_vessels()) inlet = {"the inlet", analysis::Leg{plan_.routes[0]}.at(0), 0};
  for (std::size_t i = 0; plan_.has_vessels() && i < anatomy_.arteries.size(); ++i) {
    const population::Artery& artery = anatomy_.arteries[i];
    const bool is_reversed = artery.to_node == anatomy_.inlet_node;
    if (is_reversed || artery.from_node == anatomy_.inlet_node)
      plan_.inlet_branches.push_back({.segment = i, .reversed = is_reversed});
  }
  plan_.inlet_site = std::ranges::find_if(plan_.sites,
                                          [&](const analysis::Site& site) {
                                            return site.location.segment == inlet.location.segment &&
                                                   site.location.fraction == inlet.location.fraction;
                                          }) -
                     plan_.sites.begin();
  if (plan_.inlet_site == plan_.sites.size()) plan_.sites.push_back(inlet);
}

}  // namespace pulsemill::io
