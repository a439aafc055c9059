#include "app/central/virtual_subjects.hpp"

#include <algorithm>
#include <cmath>
#include "io/database/stored_model.hpp"

#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "measurements/central/methods/aorta.hpp"
#include "measurements/central/patient/constants.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::app {

using namespace measurements::central;

namespace {

const std::string ejection_time_variable = "wk_ejection_time";

double radius_at(const solver::Network& network, std::size_t index, double fraction, double pressure) {
  const solver::Segment& segment = network.segments[index];
  const solver::Wall wall = segment.wall(fraction);
  return wall.radius * solver::widening_at(segment, wall, network.blood, pressure);
}

/// As the inlet sees it at low frequency: C·R2/(R1 + R2) of each outlet, and ∫A/(ρc²)dx by the midpoint rule. m³/Pa.
/// A wall that stiffens has (r/r_d)^(1 − b) times the compliance of the usual one at this pressure.
double total_compliance(const solver::Network& network, double pressure) {
  constexpr int parts = 4;
  double sum = 0;
  for (const solver::Outlet& outlet : network.outlets) sum += outlet.compliance * outlet.r2 / (outlet.r1 + outlet.r2);
  for (const solver::Segment& segment : network.segments) {
    for (int part = 0; part < parts; ++part) {
      const solver::Wall wall = segment.wall((part + 0.5) / parts);
      const double softness = std::pow(solver::widening_at(segment, wall, network.blood, pressure),
                                       1 - solver::wall_exponent(segment, wall));
      sum += softness * segment.length / parts /
             (solver::characteristic_impedance(wall, network.blood) * solver::wave_speed(wall, network.blood));
    }
  }
  return sum;
}

}  // namespace

VirtualSubjects::VirtualSubjects(const std::filesystem::path& path)
    : file_(path), config_(io::load_resolved(file_.config())), sites_(file_.sites()) {
  const CentralConstants& constants = central_constants();
  const auto require = [&](bool present, const std::string& what) {
    if (present) return;
    throw InputError({path.string()}, "the assessment needs " + what + ", as `run pwdb` and `run windkessel` store");
  };
  require(!config_.population.is_recording(), "one repeating beat for each subject");
  require(file_.has("pressure"), "the signal 'pressure'");
  require(file_.has("flow") || (file_.has("velocity") && file_.has("area")), "'flow', or 'velocity' and 'area'");
  require(site_index(constants.root_site) < sites_.size(), "the site " + quote(constants.root_site));
  if (file_.has(ejection_time_variable)) return;

  for (const std::string& site :
       {constants.descending_site, constants.carotid_site, constants.cuff_site, constants.femoral_site}) {
    require(site_index(site) < sites_.size(), "the site " + quote(site));
  }
  const auto& arteries = config_.population.anatomy().arteries;
  for (const CentralConstants::Piece& vessel : constants.vessels) {
    const auto found = std::ranges::find(arteries, vessel.segment, &population::Artery::name);
    require(found != arteries.end(), "the segment " + quote(vessel.segment));
    vessels_.push_back(found - arteries.begin());
  }
}

std::size_t VirtualSubjects::site_index(const std::string& site) const {
  return std::ranges::find(sites_, site) - sites_.begin();
}

VirtualSubjects::Stored VirtualSubjects::read_beat(std::uint64_t row, const std::string& site,
                                                   const std::string& signal, double unit) const {
  std::vector<double> samples = file_.read(signal, {row, 1}, site_index(site));
  samples.erase(std::ranges::find_if(samples, [](double x) { return !std::isfinite(x); }), samples.end());
  const double period = file_.read("period", {row, 1}).at(0);
  const double onset = file_.read("onset", {row, 1}, site_index(site)).at(0);
  if (samples.size() < 2 || !(period > 0 && std::abs(onset) <= 2 * period)) {
    throw InputError({file_.path().string()}, "subject " + std::to_string(file_.subjects().at(row)) + " has no " +
                                                  signal + " at " + quote(site));
  }
  for (double& x : samples) x *= unit;
  return {Beat::closed(period, std::move(samples)), std::lround(onset * config_.plan.sample_rate)};
}

VirtualSubjects::Stored VirtualSubjects::read_pressure(std::uint64_t row, const std::string& site) const {
  return read_beat(row, site, "pressure", units::mmhg);
}

VirtualSubjects::Stored VirtualSubjects::read_flow(std::uint64_t row, const std::string& site) const {
  if (file_.has("flow")) return read_beat(row, site, "flow", 1);
  Stored flow = read_beat(row, site, "velocity", 1);
  const Beat area = read_beat(row, site, "area", 1).beat;
  for (std::size_t n = 0; n < flow.beat.size(); ++n) flow.beat.samples[n] *= area.samples.at(n);
  return flow;
}

double VirtualSubjects::read_distance(std::uint64_t row, const std::string& site) const {
  return file_.read("distance", {row, 1}, site_index(site)).at(0);
}

std::optional<VirtualSubject> VirtualSubjects::read(std::uint64_t subject) const {
  const CentralConstants& constants = central_constants();
  const std::uint64_t row = file_.row_of(subject);
  const Stored central = read_pressure(row, constants.root_site);
  const Levels levels = Levels::of_wave(central.beat);
  if (!constants.assessed.contain(levels)) return std::nullopt;

  const Stored flow = read_flow(row, constants.root_site);
  const population::Model model = io::stored_model(file_, config_, subject);
  if (model.lumped) {
    return lumped_subject(central.beat.rotated(-central.onset), flow.beat.rotated(-flow.onset), *model.lumped,
                          file_.read(ejection_time_variable, {row, 1}).at(0));
  }

  const solver::Network& network = model.network;
  const Stored carotid = read_pressure(row, constants.carotid_site);
  const Stored femoral = read_pressure(row, constants.femoral_site);
  const Stored descending = read_flow(row, constants.descending_site);

  Geometry geometry{};  // no site lies on most of these vessels, so their radii are those at the root's DBP
  for (std::size_t i = 0; i < geometry.size(); ++i) {
    const double share = constants.vessels.at(i).share;
    geometry[i] = {share * network.segments[vessels_[i]].length, radius_at(network, vessels_[i], 0, levels.diastolic),
                   radius_at(network, vessels_[i], share, levels.diastolic)};
  }
  geometry[descending_aorta].mean_flow = descending.beat.mean();

  const Patient patient{
      .flow = flow.beat,
      .peripheral = Levels::of_wave(carotid.beat),
      .pressure = carotid.beat,
      .flow_pair = WavePair{flow.beat, descending.beat.rotated(flow.onset - descending.onset), aortic_length(geometry)},
      .pressure_pair =
          WavePair{carotid.beat, femoral.beat.rotated(carotid.onset - femoral.onset),
                   read_distance(row, constants.femoral_site) - read_distance(row, constants.carotid_site)},
      .geometry = geometry,
      .root_area = solver::lumen_area({.radius = geometry.front().radius_in}),
      .blood = constants.blood};
  const solver::Segment& aorta = network.segments[vessels_.front()];
  const solver::Wall root = aorta.wall(0);
  return distributed_subject(
      patient, central.beat, read_pressure(row, constants.cuff_site).beat,
      {.outflow_pressure = network.outlets.at(0).outflow_pressure,
       .wave_speed = solver::widened_wave_speed(aorta, root, network.blood, geometry.front().radius_in / root.radius),
       .compliance = total_compliance(network, levels.diastolic)});
}

}  // namespace pulsemill::app
