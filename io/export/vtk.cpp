#include <fmt/format.h>

#include <Eigen/Geometry>
#include <algorithm>
#include <numbers>

#include "analysis/analyser.hpp"
#include "analysis/signals/signals.hpp"
#include "io/database/stored_model.hpp"
#include "io/export/formats.hpp"
#include "io/export/output_file.hpp"
#include "io/export/polydata.hpp"
#include "simulation/beat/beat_solver.hpp"

namespace pulsemill::io::exporting {
namespace {

using Eigen::Vector3d;

constexpr int frame_count = 50, samples_per_frame = 10, ring_points = 16;

/// A cross-section that is drawn, with its values in each frame.
struct Ring {
  solver::Location location;
  Vector3d centre, across, up;  // m; and two unit vectors in its plane
  std::vector<std::vector<float>> signals;
  std::vector<double> radii;
};

/// All but the PPG, which belongs to a bed and not to a vessel.
std::vector<analysis::SignalKind> drawn_signals() {
  std::vector<analysis::SignalKind> kinds = analysis::signal_kinds();
  std::erase_if(kinds, [](const analysis::SignalKind& kind) { return kind.quantity.name == "ppg"; });
  return kinds;
}

/// About a diameter apart, and on both sides of each step in the lumen.
std::vector<double> ring_fractions(const solver::Segment& segment) {
  const double count = std::clamp(std::ceil(segment.length / (2 * segment.wall(0.5).radius)), 1.0, 24.0) *
                       (segment.breaks.empty() ? 1 : 4);
  std::vector<double> fractions;
  for (int n = 0; n <= count; ++n) fractions.push_back(n / count);
  for (const solver::Stenosis& stenosis : segment.stenoses) {
    const double inset = std::max(0.01 * (stenosis.end - stenosis.start), 0.002);
    for (const double fraction : {stenosis.start, stenosis.start + inset, stenosis.end - inset, stenosis.end}) {
      fractions.push_back(std::clamp(fraction, 0.0, 1.0));
    }
    // The solver keeps a sliver of healthy vessel at a segment's end, which would be drawn as a flange.
    if (stenosis.part_of && stenosis.start == 0) std::erase(fractions, 0.0);
    if (stenosis.part_of && stenosis.end == 1) std::erase(fractions, 1.0);
  }
  std::ranges::sort(fractions);
  fractions.erase(std::unique(fractions.begin(), fractions.end()), fractions.end());
  return fractions;
}

/// Each segment is straight. Where a vessel goes on unbranched, the rings of its two segments lie in one plane.
std::vector<Ring> rings_of(const population::Anatomy& anatomy, const population::Model& model) {
  const solver::Network& network = model.network;
  const auto ends = population::posed_ends(anatomy, model.posture);
  const auto end_of = [&](std::size_t i, int side) { return Vector3d(ends[i][side].data()); };
  const auto axis_of = [&](std::size_t i) -> Vector3d {
    return end_of(i, 1) == end_of(i, 0) ? Vector3d::UnitZ() : (end_of(i, 1) - end_of(i, 0)).normalized();
  };
  const auto junctions = population::arteries_at_nodes(anatomy);
  std::vector<Ring> rings;
  for (std::size_t i = 0; i < network.segments.size(); ++i) {
    const Vector3d axis = axis_of(i), across = axis.unitOrthogonal();
    for (const double fraction : ring_fractions(network.segments[i])) {
      Vector3d normal = axis;
      const auto& meeting = junctions.at(fraction == 0 ? network.segments[i].from_node : network.segments[i].to_node);
      if ((fraction == 0 || fraction == 1) && meeting.size() == 2) {
        const Vector3d other = axis_of(meeting[meeting[0] == i ? 1 : 0]);
        normal = (axis + std::copysign(1.0, other.dot(axis)) * other).normalized();
      }
      const Vector3d up = normal.cross(across).normalized();
      rings.push_back({{i, fraction}, end_of(i, 0) + fraction * (end_of(i, 1) - end_of(i, 0)), up.cross(normal), up});
    }
  }
  return rings;
}

/// The place of its segment among the plan's routes.
std::size_t step_of(const Ring& ring, const analysis::Plan& plan) {
  return std::ranges::find(plan.routes, ring.location.segment, &analysis::Step::segment) - plan.routes.begin();
}

void measure(Ring& ring, const solver::Network& network, const solver::PeriodicSolution& solution,
             const analysis::Plan& plan) {
  const bool is_reversed = plan.routes.at(step_of(ring, plan)).reversed;
  analysis::SiteWaves waves;
  analysis::take_beat_from_inflow(solution, ring.location, waves);
  waves.medium = analysis::Medium::at(network, ring.location, is_reversed ? -1 : 1, solution.sample_rate());
  std::vector<double> room;
  for (const analysis::SignalKind& kind : drawn_signals()) {
    const std::span<const double> samples = kind.samples(waves, room);
    std::vector<float>& values = ring.signals.emplace_back();
    for (std::size_t frame = 0; frame < frame_count; ++frame)
      values.push_back(static_cast<float>(samples[frame * samples_per_frame]));
  }
  for (std::size_t frame = 0; frame < frame_count; ++frame)
    ring.radii.push_back(std::sqrt(waves.area[frame * samples_per_frame] / std::numbers::pi));
}

/// The study's indices of a site, at every ring. A sensor's PPG is of its own sites, so PAT is by the model's.
Polydata with_indices(Polydata data, const std::vector<Ring>& rings, analysis::Plan plan,
                      const population::Model& model, const analysis::SampledBeat& beat) {
  const analysis::Site inlet = plan.sites[plan.inlet_site];
  plan = analysis::narrow_plan(plan, {});
  plan.has_filtered_ppg = false;
  plan.sites.clear();
  for (const Ring& ring : rings) plan.sites.push_back({"", ring.location, step_of(ring, plan)});
  plan.inlet_site = plan.stored_sites = plan.sites.size();
  plan.sites.push_back(inlet);
  analysis::Analyser analyser(plan);
  const std::vector<double>& values =
      analyser.measure(model.network, model.inflow.period, beat, simulation::person_of(model)).site_values;
  data.point_data.erase(data.point_data.begin(), data.point_data.begin() + std::ssize(drawn_signals()));
  std::vector<std::string>& units = data.field_texts.front().second = {"radius: m"};
  auto value = values.begin();
  for (const solver::Quantity& index : analyser.site_quantities()) {
    units.push_back(index.name + ": " + index.units);
    std::vector<float>& column = data.point_data.emplace_back(index.name, std::vector<float>()).second;
    for (std::size_t r = 0; r < rings.size(); ++r)
      column.insert(column.end(), 1 + ring_points, static_cast<float>(*value++));
  }
  return data;
}

/// Each ring has its centre and then its wall. The centres make a line for each segment, and the walls a tube.
Polydata frame_of(const std::vector<Ring>& rings, const population::Anatomy& anatomy, std::size_t frame) {
  constexpr int stride = 1 + ring_points;
  Polydata data;
  std::vector<std::string> units, names;
  for (const analysis::SignalKind& kind : drawn_signals()) {
    data.point_data.push_back({kind.quantity.name, {}});
    units.push_back(kind.quantity.name + ": " + kind.quantity.units);
  }
  data.point_data.insert(data.point_data.end(), {{"radius", {}}, {"segment", {}}});
  units.emplace_back("radius: m");
  for (const population::Artery& artery : anatomy.arteries)
    names.push_back(std::to_string(artery.number) + ": " + artery.name);
  data.field_texts = {{"units", units}, {"segments", names}};

  for (int r = 0; r < std::ssize(rings); ++r) {
    const Ring& ring = rings[r];
    for (int n = 0; n < stride; ++n) {
      const double angle = 2 * std::numbers::pi * n / ring_points, radius = n == 0 ? 0 : ring.radii[frame];
      const Vector3d point = ring.centre + radius * (std::cos(angle) * ring.across + std::sin(angle) * ring.up);
      data.coordinates.insert(data.coordinates.end(), point.begin(), point.end());
    }
    auto column = data.point_data.begin();
    const auto add = [&](double value) {
      (column++)->second.resize(data.coordinates.size() / 3, static_cast<float>(value));
    };
    for (const std::vector<float>& signal : ring.signals) add(signal[frame]);
    add(ring.radii[frame]);
    add(anatomy.arteries[ring.location.segment].number);

    data.lines.points.push_back(r * stride);
    if (r + 1 == std::ssize(rings) || rings[r + 1].location.segment != ring.location.segment) {
      data.lines.close_cell();
      continue;
    }
    for (int n = 0; n < ring_points; ++n) {
      const int here = r * stride + 1 + n, beside = r * stride + 1 + (n + 1) % ring_points;
      data.polygons.points.insert(data.polygons.points.end(), {here, beside, beside + stride, here + stride});
      data.polygons.close_cell();
    }
  }
  return data;
}

}  // namespace

void require_positions(const Source& source) {
  const population::Anatomy& anatomy = source.config.population.anatomy();
  if (!source.config.plan.has_vessels() || !anatomy.arteries.front().ends) {
    throw InputError(
        source.reader.name() +
        ": its network has no positions to draw it by; give network.positions, a table of node, x_m, y_m and z_m");
  }
  if (source.config.plan.recording) {
    throw InputError(source.reader.name() +
                     " holds multi-beat simulations, and the VTK export shows one periodic beat; run "
                     "its config with --set recording=null");
  }
}

// A database has waves only at its sites, so each subject is solved again.
void write_vtk(const Source& source, const std::filesystem::path& folder) {
  const population::Anatomy& anatomy = source.config.population.anatomy();
  simulation::BeatSolver solver(source.config.settings);
  source.for_each_row([&](SubjectBlock& block, std::size_t row) {
    const std::uint64_t subject = block.subject(row);
    const population::Model planned =
        source.config.population.model(subject, stored_point(source.reader, source.config, subject));
    const population::Model& model = solver.adapt(planned, {});
    const analysis::SampledBeat beat = solver.solve(model, {});
    const solver::PeriodicSolution& solution = beat(frame_count * samples_per_frame / model.inflow.period);
    std::vector<Ring> rings = rings_of(anatomy, model);
    for (Ring& ring : rings) measure(ring, model.network, solution, source.config.plan);

    const std::string name = "subject_" + padded(subject);
    std::string collection = "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n";
    for (std::size_t frame = 0; frame < frame_count; ++frame) {
      const std::string file = fmt::format("{}/frame_{:02}.vtp", name, frame);
      write_whole(folder / file, vtp_of(frame_of(rings, anatomy, frame)));
      collection +=
          fmt::format("<DataSet timestep=\"{:.6g}\" file=\"{}\"/>\n", frame * model.inflow.period / frame_count, file);
    }
    write_whole(folder / (name + ".pvd"), collection + "</Collection>\n</VTKFile>\n");
    write_whole(folder / (name + "_indices.vtp"),
                vtp_of(with_indices(frame_of(rings, anatomy, 0), rings, source.config.plan, model, beat)));
    source.advance(1);
  });
}

}  // namespace pulsemill::io::exporting
