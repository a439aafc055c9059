#include "solver/discretisation/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "solver/discretisation/basis.hpp"
#include "solver/discretisation/published_wall.hpp"
#include "solver/model/failure.hpp"
#include "solver/model/node_index.hpp"

namespace pulsemill::solver {
namespace {

constexpr double max_elements = 1e6;
constexpr int longest_segment = 50;  // m; a longer one is a mistake of units, and would take hours

/// An element's size is 1 when it is as long as the settings allow, or when its wall varies as much as they allow.
/// Smaller elements reach the same accuracy with a lower degree.
int points_for_size(double size, int degree) { return 1 + std::min(degree, size > 0.45 ? 3 : size > 0.15 ? 2 : 1); }

/// |ln(a/b)|, closely enough.
double relative_change(double a, double b) { return 2 * std::abs(a - b) / (a + b); }

/// The middle of the widest segment at each node. That is the one that brings the pulse there.
std::vector<Wall> widest_walls(const Network& network, const NodeIndex& nodes) {
  std::vector<Wall> widest(nodes.size());
  for (const Segment& segment : network.segments) {
    const Wall wall = segment.wall(0.5);
    validate(segment, wall);
    for (const int node : {segment.from_node, segment.to_node}) {
      if (wall.radius > widest[nodes[node]].radius) widest[nodes[node]] = wall;
    }
  }
  return widest;
}

class SegmentMesher {
 public:
  SegmentMesher(const Network& network, int index, const Settings& settings, Mesh& mesh)
      : segment_(network.segments[index]), blood_(network.blood), index_(index), settings_(settings), mesh_(mesh) {
    constexpr double steepening = 0.9;  // assumed: a strain-stiffening wall sharpens the wave as it travels
    if (segment_.stiffening.exponent > 1 || segment_.stiffening.collapse_pressure) element_length_ *= steepening;
    if (!is_level_) element_length_ *= slowing_by_height();
  }

  /// `parent` is the wall of the segment that brings the pulse to this one, or its own.
  void mesh(int first_trace, int last_trace, const Wall& parent) {
    parent_retardation_ = wall_law(parent).retardation_time();
    if (std::max(segment_.length, segment_.published_wall.value_or(PublishedWall{}).length) > longest_segment) {
      throw InvalidInput("segment '" + segment_.name + "' is longer than the limit of " +
                         std::to_string(longest_segment) + " m; check that the lengths are in metres");
    }
    trace_ = first_trace;
    std::vector<Stenosis> stenoses = segment_.stenoses;
    std::erase_if(stenoses, [](const Stenosis& stenosis) { return stenosis.area_ratio == 1; });
    std::sort(stenoses.begin(), stenoses.end(), [](const auto& a, const auto& b) { return a.start < b.start; });
    double reached = 0;
    for (const Stenosis& stenosis : stenoses) {
      const double start = std::max(std::min(stenosis.start, 1 - sliver), reached + sliver * (1 - reached));
      add_vessel(reached, start);
      add_throat(stenosis);
      reached = std::max(start, std::min(stenosis.end, 1 - sliver));
    }
    add_vessel(reached, 1);
    mesh_.elements.back().traces[1] = last_trace;
    --mesh_.traces;
  }

 private:
  /// c/c_d at the higher end, where the pressure is lower and so the waves are shorter.
  [[nodiscard]] double slowing_by_height() const {
    constexpr double least = 0.4;
    const double side = segment_.depths[0] < segment_.depths[1] ? 0 : 1;
    const Wall wall = wall_at(side);
    Point law = wall_law(wall);
    law.exponent = wall_exponent(segment_, wall);
    return std::sqrt(std::clamp(law.m_at(hydrostatic_pressure(segment_, blood_, side)), least * least, 1.0));
  }

  [[nodiscard]] Wall wall_at(double fraction) const {
    const Wall wall = segment_.wall(fraction);
    validate(segment_, wall);
    return wall;
  }

  std::array<int, 2> next_traces() {
    const int from = trace_;
    trace_ = mesh_.traces++;
    return {from, trace_};
  }

  void add_vessel(double start, double end) {
    while (start < end) {
      double stop = end;
      for (const double at : segment_.breaks) {
        if (at > start + sliver && at < end - sliver) stop = std::min(stop, at);
      }
      add_smooth_stretch(start, stop);
      start = stop;
    }
  }

  /// A viscoelastic wall damps the waves that are faster than its retardation time, so it needs fewer elements. That
  /// holds only if its parent has damped them too: they would otherwise decay within its first element.
  [[nodiscard]] double size_by_length(double fraction, const Wall& wall) const {
    constexpr double brief = 2e-3;  // s
    const double retardation = std::min(wall_law(wall).retardation_time(), parent_retardation_);
    return fraction * segment_.length / (element_length_ * std::clamp(retardation / brief + 0.75, 1.0, 2.0));
  }

  /// The wall coupling's g changes the fast part of the pressure by exp(−∫g dx), which an element must follow.
  [[nodiscard]] double size_by_coupling(double start, double end, const Wall& wall) const {
    if (!segment_.published_wall || wall.viscosity == 0) return 0;
    return coupling_between(*segment_.published_wall, start, end) / (12 * element_length_);
  }

  /// The running size of a stretch, at the ends of its even intervals.
  template <int intervals>
  [[nodiscard]] std::array<double, intervals + 1> sizes(double start, double end, bool bulges = false) const {
    const double allowed_change = std::min(0.4, 4 * element_length_) / (bulges ? 3 : 1);
    const double step = (end - start) / intervals, inset = 1e-9;  // the wall may jump at a break
    std::array<double, intervals + 1> running{};
    Wall before = wall_at(start + inset);
    for (int i = 1; i <= intervals; ++i) {
      const Wall after = wall_at(start + i * step - inset);
      const double change =
          std::max(relative_change(before.radius, after.radius),
                   relative_change(before.stiffness * after.radius, after.stiffness * before.radius) / 2);
      running[i] = running[i - 1] +
                   std::max({(size_by_length(step, before) + size_by_length(step, after)) / 2, change / allowed_change,
                             size_by_coupling(start + (i - 1) * step, start + i * step, after)});
      before = after;
    }
    return running;
  }

  /// A taper changes steadily, but an aneurysm curves, and needs more elements for the same change.
  [[nodiscard]] bool bulges(double start, double end) const {
    const auto radius = [&](double share) { return wall_at(start + share * (end - start)).radius; };
    return radius(0.5) > 1.01 * std::max(radius(0.01), radius(0.99));
  }

  void add_smooth_stretch(double start, double end) {
    const auto coarse = sizes<2>(start, end);
    const bool is_even = std::abs(coarse[2] - 2 * coarse[1]) < 0.25 * coarse[2];
    if (coarse.back() > 1 && bulges(start, end)) {
      divide(start, end, sizes<16>(start, end, /*bulges=*/true));
    } else if (coarse.back() < 0.5 || (is_even && segment_.breaks.empty())) {
      divide(start, end, coarse);
    } else {
      divide(start, end, sizes<16>(start, end));
    }
  }

  /// Into elements of equal size.
  void divide(double start, double end, const auto& running) {
    const double total = running.back(), count = std::max(1.0, std::ceil(total - 1e-6));
    if (!(mesh_.elements.size() + count <= max_elements)) {
      throw InvalidInput("the mesh needs over a million elements; allow longer ones");
    }
    const int points = points_for_size(total / count, settings_.degree);
    double left = start;
    std::size_t i = 0;
    for (int e = 1; e < count; ++e) {
      const double size = total * e / count;
      while (running[i + 1] < size) ++i;
      const double intervals = i + (size - running[i]) / (running[i + 1] - running[i]);
      const double right = start + (end - start) * intervals / (running.size() - 1);
      add_element(left, right, points);
      left = right;
    }
    add_element(left, end, points);
  }

  void add_element(double start, double end, int points) {
    const Basis& basis = basis_of(points);
    const double profile_order = segment_.profile_order > 0 ? segment_.profile_order : blood_.profile_order;
    Element element{static_cast<int>(mesh_.points.size()), points, next_traces(), 0, index_, start, end};
    for (int i = 0; i < points; ++i) {
      const double fraction = start + (end - start) * (1 + basis.position[i]) / 2;
      const Wall wall = wall_at(fraction);
      Point& point = mesh_.points.emplace_back(wall_law(wall));
      point.p_d = segment_.reference_pressure;
      if (!is_level_) {
        mesh_.heads.resize(mesh_.points.size());
        point.p_d -= mesh_.heads.back() = hydrostatic_pressure(segment_, blood_, fraction);
      }
      point.exponent = wall_exponent(segment_, wall);
      mesh_.has_power_law = mesh_.has_power_law || point.exponent != 1;
      point.weight = basis.weight[i] * (end - start) * segment_.length / 2;
      point.friction = 2 * (profile_order + 2) * std::numbers::pi * blood_.viscosity;
      element.tau += basis.weight[i] / 2 / characteristic_impedance(wall, blood_);
    }
    mesh_.elements.push_back(element);
  }

  void add_throat(const Stenosis& stenosis) {
    const Wall healthy = wall_at((stenosis.start + stenosis.end) / 2);
    const double length = (stenosis.end - stenosis.start) * segment_.length;
    const double whole = stenosis.part_of ? stenosis.part_of->length : length;
    mesh_.throats.push_back({next_traces(),
                             young_tsai(healthy, whole, stenosis.area_ratio, blood_).part(length / whole),
                             stenosis.area_ratio * lumen_area(healthy), static_cast<int>(mesh_.elements.size())});
  }

  const Segment& segment_;
  const Blood& blood_;
  int index_;
  const Settings& settings_;
  Mesh& mesh_;
  int trace_ = 0;
  bool is_level_ = segment_.depths == std::array{0.0, 0.0};
  double element_length_ = settings_.element_length, parent_retardation_ = 0;
};

/// With R1 in these bounds one formula serves every kind of outlet. The floor is a millionth of the impedance, or of
/// that at 50 m/s for a wall that stands for a rigid one.
double bounded_r1(double r1, const Element& element, const Mesh& mesh) {
  const double nearly_rigid = std::pow(mesh.points[element.first_point].s_d, 2) / (mesh.density * 50);
  return std::clamp(r1, 1e-6 / std::max(element.tau, nearly_rigid), 1e18);
}

void add_terminals(const Network& network, const NodeIndex& nodes, Mesh& mesh) {
  std::vector<int> element_at(mesh.traces);
  for (int e = 0; e < std::ssize(mesh.elements); ++e) {
    for (const int trace : mesh.elements[e].traces) element_at[trace] = e;
  }
  auto heads = hydrostatic_pressures(network);
  const auto add_terminal = [&](Outlet outlet) {
    const int trace = nodes[outlet.node];
    const Element& element = mesh.elements[element_at[trace]];
    outlet.r1 = bounded_r1(outlet.r1, element, mesh);
    if (!heads.empty()) outlet.outflow_pressure -= heads[outlet.node];
    if (outlet.myocardium) mesh.coronaries.push_back({static_cast<int>(mesh.terminals.size()), *outlet.myocardium});
    mesh.terminals.push_back(
        {outlet, trace, element_at[trace], element.traces[1] == trace ? 1 : 0, mesh.outlet_unknowns});
    mesh.outlet_unknowns += OutletEquations(outlet).size();
  };
  mesh.outlet_unknowns = 0;
  mesh.terminals.clear();
  mesh.coronaries.clear();
  mesh.ports.clear();
  std::ranges::for_each(network.outlets, add_terminal);
  for (const auto& [node, kind] : network.ports) {
    MeshPort& port = mesh.ports.emplace_back(MeshPort{nodes[node]});
    if (kind == Port::Kind::inflow) continue;
    port.terminal = static_cast<int>(mesh.terminals.size());
    add_terminal({.node = node});
    if (node == network.inlet_node) mesh.inlet_degree = 0;
    // A prescribed pressure is the one that the vessel has and reports, whatever the wall coupling would add.
    const int side = mesh.terminals.back().side;
    Element& element = mesh.elements[mesh.terminals.back().element];
    element.lags[side] = mesh.staircases[element.segment].end_steps[side] = 0;
  }
}

void mark_static_junctions(const Network& network, const NodeIndex& nodes, Mesh& mesh) {
  mesh.static_elements.clear();
  if (network.junctions != Junctions::static_pressure) return;
  for (std::size_t i = 0; i < network.segments.size(); ++i) {
    mesh.elements[mesh.first_element[i]].is_static[0] = nodes.degree(network.segments[i].from_node) > 1;
    mesh.elements[mesh.first_element[i + 1] - 1].is_static[1] = nodes.degree(network.segments[i].to_node) > 1;
  }
  for (int e = 0; e < std::ssize(mesh.elements); ++e) {
    if (mesh.elements[e].is_static[0] || mesh.elements[e].is_static[1]) mesh.static_elements.push_back(e);
  }
}

/// Subjects of one design share a few meshes' links, so the last few orders are kept.
void order_traces(const std::vector<std::array<int, 2>>& links, Mesh& mesh) {
  constexpr std::size_t most_kept = 16;
  if (links == mesh.elimination.links) return;
  std::vector<Elimination>& kept = mesh.earlier_eliminations;
  auto found = std::ranges::find(kept, links, &Elimination::links);
  if (found == kept.end()) {
    if (kept.size() == most_kept) kept.pop_back();
    found = kept.insert(kept.end(), order_by_least_degree(mesh.traces, links));
  }
  std::swap(*found, mesh.elimination);
  std::rotate(kept.begin(), found, found + 1);
}

void mesh_valid_network(const Network& network, const Settings& settings, Mesh& mesh) {
  const NodeIndex nodes(network);
  mesh.density = network.blood.density;
  mesh.momentum_coefficient = network.blood.momentum_coefficient;

  mesh.traces = nodes.size();
  mesh.inlet_trace = nodes[network.inlet_node];
  mesh.inlet_degree = nodes.degree(network.inlet_node);
  mesh.points.clear();
  mesh.heads.clear();
  mesh.elements.clear();
  mesh.throats.clear();
  mesh.staircases.clear();
  mesh.has_published_wall = mesh.has_power_law = false;
  mesh.first_element.assign(1, 0);
  const std::vector<Wall> widest = widest_walls(network, nodes);
  for (int i = 0; i < std::ssize(network.segments); ++i) {
    const Segment& segment = network.segments[i];
    const int from = nodes[segment.from_node], to = nodes[segment.to_node];
    SegmentMesher(network, i, settings, mesh)
        .mesh(from, to, widest[widest[from].radius > widest[to].radius ? from : to]);
    add_published_wall(segment, mesh);
    mesh.first_element.push_back(static_cast<int>(mesh.elements.size()));
  }
  if (!mesh.heads.empty()) mesh.heads.resize(mesh.points.size());
  add_terminals(network, nodes, mesh);
  mark_static_junctions(network, nodes, mesh);

  std::vector<std::array<int, 2>> links;
  links.reserve(mesh.elements.size() + mesh.throats.size());
  for (const Element& element : mesh.elements) links.push_back(element.traces);
  for (const Throat& throat : mesh.throats) links.push_back(throat.traces);
  order_traces(links, mesh);
}

}  // namespace

void build_mesh(const Network& network, const Settings& settings, Mesh& mesh) {
  try {
    validate(network);
    mesh_valid_network(network, settings, mesh);
  } catch (const InvalidInput& error) {
    const std::string message = error.what();
    const std::size_t end = message.find("; ");  // of the cause
    throw end == std::string::npos ? SubjectFailure(message)
                                   : SubjectFailure(message.substr(0, end), message.substr(end + 2));
  }
}

void set_resistances(Mesh& mesh, std::size_t terminal, const Resistances& resistances) {
  Terminal& end = mesh.terminals.at(terminal);
  end.outlet = with_resistances(end.outlet, resistances);
  end.outlet.r1 = bounded_r1(end.outlet.r1, mesh.elements[end.element], mesh);
}

void require_waves(const Mesh& mesh, const Inflow& inflow) {
  std::size_t waves = mesh.ports.size();
  for (const auto& [terminal, myocardium] : mesh.coronaries) {
    if (myocardium.wave ? *myocardium.wave < mesh.ports.size() : !inflow.heart) {
      throw SubjectFailure("a coronary outlet has no intramyocardial pressure", "give it a wave, or a ventricle");
    }
    if (myocardium.wave) waves = std::max(waves, *myocardium.wave + 1);
  }
  if (inflow.port_waves.size() != waves) throw SubjectFailure("expected one wave for each port");
}

double inlet_admittance(const Mesh& mesh) {
  double admittance = 0;
  for (const Element& element : mesh.elements) {
    if (element.traces[0] == mesh.inlet_trace || element.traces[1] == mesh.inlet_trace) admittance += element.tau;
  }
  return admittance;
}

LumpedLoad lumped_load(const Mesh& mesh, const std::vector<double>& pressures) {
  double compliance = 0, conductance = 0;
  for (std::size_t i = 0; i < mesh.points.size(); ++i) {
    Point point = mesh.points[i];
    point.refer_to(pressures[i]);
    compliance += 2 * point.s_d / point.beta * point.weight;
  }
  for (const Terminal& terminal : mesh.terminals) {
    compliance += apparent_compliance(terminal.outlet);
    conductance += 1 / steady_resistance(terminal.outlet);
  }
  return {1 / conductance, compliance, 1 / inlet_admittance(mesh)};
}

}  // namespace pulsemill::solver
