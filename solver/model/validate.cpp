#include <cmath>
#include <numeric>
#include <utility>

#include "solver/model/failure.hpp"
#include "solver/model/network.hpp"
#include "solver/model/node_index.hpp"
#include "solver/model/protocol.hpp"

namespace pulsemill::solver {
namespace {

bool is_positive(double value) { return value > 0 && std::isfinite(value); }
bool is_size(double value) { return value >= 0 && std::isfinite(value); }

[[noreturn]] void refuse(const Segment& segment, const std::string& problem) {
  throw InvalidInput("segment '" + segment.name + "' " + problem);
}

[[noreturn]] void refuse(const Outlet& outlet, const std::string& problem) {
  throw InvalidInput("the outlet at node " + std::to_string(outlet.node) + " " + problem);
}

void validate(const Segment& segment) {
  if (!is_positive(segment.length)) refuse(segment, "needs a length above 0");
  if (segment.from_node == segment.to_node) refuse(segment, "starts and ends at one node; give it two");
  if (!segment.wall) refuse(segment, "has no wall");
  if (!std::isfinite(segment.reference_pressure)) refuse(segment, "needs a finite reference pressure");
  for (const double end : {0.0, 1.0}) validate(segment, segment.wall(end));
  if (const auto& wall = segment.published_wall;
      wall && !(is_positive(wall->length) && is_positive(wall->radius_ratio))) {
    refuse(segment, "needs a length and a ratio of radii above 0 for its published wall");
  }
  const auto& [exponent, collapse_pressure] = segment.stiffening;
  if (!is_valid_wall_exponent(exponent)) refuse(segment, "needs a wall exponent of 1 or more, or of -1");
  if (collapse_pressure && !(*collapse_pressure < segment.reference_pressure)) {
    refuse(segment, "needs a collapse pressure below its reference pressure");
  }
  for (const Stenosis& stenosis : segment.stenoses) {
    if (!(0 <= stenosis.start && stenosis.start < stenosis.end && stenosis.end <= 1 + 1e-9)) {
      refuse(segment, "has a stenosis that does not lie within it; shorten or move the stenosis");
    }
    if (!(stenosis.area_ratio > 0 && stenosis.area_ratio <= 1)) {
      refuse(segment, "has a stenosis whose severity is not from 0 to below 100 %");
    }
    if (stenosis.part_of && !is_positive(stenosis.part_of->length)) {
      refuse(segment, "has a part of a stenosis whose whole length is not above 0");
    }
    for (const Stenosis& other : segment.stenoses) {
      if (&other != &stenosis && other.start < stenosis.end - 1e-9 && stenosis.start < other.end - 1e-9) {
        refuse(segment, "has stenoses that overlap; move one of them");
      }
    }
  }
}

void validate_connection(const Network& network, const NodeIndex& index) {
  std::vector<int> parent(index.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto piece = [&](int node) {
    int i = index[node];
    while (parent[i] != i) i = parent[i] = parent[parent[i]];
    return i;
  };
  for (const Segment& segment : network.segments) {
    const int from = piece(segment.from_node);
    parent[piece(segment.to_node)] = from;
  }
  for (const Segment& segment : network.segments) {
    if (piece(segment.from_node) != piece(network.inlet_node)) {
      refuse(segment, "is not connected to the inlet; check its node numbers, or remove it");
    }
  }
}

void validate_depths(const Network& network, const NodeIndex& index) {
  constexpr double rounding = 1e-9;  // m
  std::vector<double> depths(index.size(), NAN);
  depths[index[network.inlet_node]] = 0;
  for (const Segment& segment : network.segments) {
    if (!(std::abs(segment.depths[1] - segment.depths[0]) <= segment.length * (1 + position_slack))) {
      refuse(segment, "is shorter than the difference in height between its nodes; lengthen it, or move them");
    }
    for (const int side : {0, 1}) {
      const double before =
          std::exchange(depths[index[side == 0 ? segment.from_node : segment.to_node]], segment.depths[side]);
      if (std::abs(before - segment.depths[side]) > rounding) {
        refuse(segment, "puts a node at another depth than its neighbours do, or the inlet at one that is not 0");
      }
    }
  }
}

void validate_ends(const Network& network, const NodeIndex& index) {
  std::vector<bool> has_outlet(index.size());
  for (const Outlet& outlet : network.outlets) {
    if (index.degree(outlet.node) != 1 || outlet.node == network.inlet_node) {
      refuse(outlet, "is not at a free end of a segment; move it to one");
    }
    if (has_outlet[index[outlet.node]]) refuse(outlet, "is given twice; keep one");
    has_outlet[index[outlet.node]] = true;
    if (!has_valid_elements(outlet)) refuse(outlet, "needs resistances and a compliance of 0 or more");
    if (!std::isfinite(outlet.outflow_pressure)) refuse(outlet, "needs a finite outflow pressure");
    if (const auto& myocardium = outlet.myocardium) {
      if (!is_size(myocardium->ventricle_share) || (!myocardium->wave && myocardium->ventricle_share == 0)) {
        refuse(outlet, "is a coronary one, and has no intramyocardial pressure; give it a wave or a ventricle's share");
      }
    }
  }
  for (const auto& [node, kind] : network.ports) {
    const std::string port = "the port at node " + std::to_string(node);
    if (kind == Port::Kind::inflow ? index.degree(node) == 0 : index.degree(node) != 1) {
      throw InvalidInput(port + " is not at a free end of a segment; move it to one");
    }
    if (has_outlet[index[node]]) throw InvalidInput(port + " shares it with an outlet or another; keep one");
    has_outlet[index[node]] = true;
  }
  for (const Segment& segment : network.segments) {
    for (const int node : {segment.from_node, segment.to_node}) {
      if (index.degree(node) == 1 && node != network.inlet_node && !has_outlet[index[node]]) {
        refuse(segment,
               "has a free end at node " + std::to_string(node) + "; give it an outlet, or join it to another");
      }
    }
  }
}

}  // namespace

void validate(const Segment& segment, const Wall& wall) {
  if (!is_positive(wall.radius)) refuse(segment, "needs a radius above 0 along all of its length");
  if (!is_positive(wall.stiffness)) refuse(segment, "needs a wall stiffness above 0 along all of its length");
  if (!is_size(wall.viscosity)) refuse(segment, "needs a wall viscosity of 0 or more along all of its length");
}

void validate(const Network& network) {
  const Blood& blood = network.blood;
  if (!is_positive(blood.density) || !is_size(blood.viscosity) || !is_size(blood.profile_order)) {
    throw InvalidInput("blood needs a density above 0, and a viscosity and a profile order of 0 or more");
  }
  if (!(blood.momentum_coefficient >= 1 && blood.momentum_coefficient <= 2)) {
    throw InvalidInput("blood needs a momentum coefficient from 1 to 2");
  }
  if (network.segments.empty()) throw InvalidInput("the network has no segments");
  for (const Segment& segment : network.segments) validate(segment);
  const NodeIndex index(network);
  if (index.degree(network.inlet_node) == 0) {
    throw InvalidInput("no segment touches the inlet, node " + std::to_string(network.inlet_node) +
                       "; start the first segment there");
  }
  validate_connection(network, index);
  validate_ends(network, index);
  validate_depths(network, index);
}

void validate(const Protocol& protocol, const Network& network) {
  std::vector<bool> changes(network.outlets.size());
  for (const auto& [index, times, resistances] : protocol.outlet_changes) {
    if (index >= changes.size() || changes[index])
      throw InvalidInput("a change is of no outlet, or of one that has another");
    changes[index] = true;
    const Outlet& outlet = network.outlets[index];
    if (times.empty() || times.size() != resistances.size() || !std::ranges::all_of(times, is_size) ||
        !std::ranges::is_sorted(times)) {
      refuse(outlet, "needs a time of 0 or more for each change of its resistances, in their order");
    }
    if (resistances.front() != resistances_of(outlet))
      refuse(outlet, "has other resistances than its change starts from");
    for (const Resistances& each : resistances) {
      if (!has_valid_elements(with_resistances(outlet, each)) || !std::isfinite(each.r1)) {
        refuse(outlet, "needs finite resistances of 0 or more throughout its change");
      }
    }
  }
}

}  // namespace pulsemill::solver
