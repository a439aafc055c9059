#include "io/network/topology.hpp"

#include <map>
#include <set>

#include "io/network/outlet.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io {
namespace {

using population::Artery;

class Topology {
 public:
  Topology(population::Anatomy& anatomy, const SegmentProperties& properties, const NetworkNodes& nodes, bool ageing,
           Warnings& warnings)
      : arteries_(anatomy.arteries),
        inlet_(anatomy.inlet_node),
        properties_(properties),
        nodes_(nodes),
        ageing_(ageing),
        warnings_(warnings),
        junctions_(population::arteries_at_nodes(anatomy)) {}

  void add_port(const PortWave& read) {
    const auto [node, kind] = read.port;
    if (!junctions_.contains(node)) read.entry["node"].fail("no segment has " + nodes_.text(node));
    if (kind != solver::Port::Kind::inflow && !is_end(node)) {
      read.entry["node"].fail(nodes_.text(node) + " is a junction, and a pressure needs a free end");
    }
    ports_.insert(node);
  }

  void choose_inlet(const ConfigNode& key) {
    inlet_ = key ? nodes_.named_by(key) : infer_inlet(key);
    if (!junctions_.contains(inlet_)) {
      key.fail("no segment has " + nodes_.text(inlet_) + "; set this to the node where flow enters");
    }
  }

  void check_connected() const {
    std::set<int> reached{inlet_};
    for (std::vector<int> frontier{inlet_}; !frontier.empty();) {
      const int node = frontier.back();
      frontier.pop_back();
      for (const std::size_t row : junctions_.at(node)) {
        for (const int end : {arteries_[row].from_node, arteries_[row].to_node}) {
          if (reached.insert(end).second) frontier.push_back(end);
        }
      }
    }
    for (std::size_t row = 0; row < arteries_.size(); ++row) {
      if (reached.contains(arteries_[row].from_node)) continue;
      properties_.fail(row, "is not connected to the inlet at " + nodes_.text(inlet_) +
                                "; correct its nodes, or remove the piece that it belongs to");
    }
  }

  void add_outlets() {
    const auto is_free = [&](int node) { return node != inlet_ && is_end(node) && !ports_.contains(node); };
    for (std::size_t row = 0; row < arteries_.size(); ++row) {
      Artery& artery = arteries_[row];
      if (is_free(artery.from_node) || is_free(artery.to_node)) {
        artery.vessel.outlet = outlet_at(row, is_free(artery.to_node));
      } else if (has_own_outlet(properties_, row)) {
        properties_.fail(
            row, "has an outlet but no free end, as " + nodes_.text(artery.from_node) + " and " +
                     nodes_.text(artery.to_node) +
                     " are junctions, inlets or prescribed-pressure outlets; remove the outlet or correct the nodes");
      }
    }
  }

 private:
  [[nodiscard]] bool is_end(int node) const { return junctions_.at(node).size() == 1; }

  [[nodiscard]] bool lacks_outlet(std::size_t row) const {
    return std::holds_alternative<population::NoOutlet>(read_outlet(properties_, row, ageing_));
  }

  /// Node 1 if that makes a whole network, and otherwise the one free end without an outlet.
  int infer_inlet(const ConfigNode& key) {
    const bool has_usual = !nodes_.are_named() && junctions_.contains(1);
    std::vector<int> starts, finishes;  // free ends whose rows name no outlet for them
    for (std::size_t row = 0; row < arteries_.size(); ++row) {
      const Artery& artery = arteries_[row];
      const bool is_open = !has_own_outlet(properties_, row);
      if (is_end(artery.from_node) && (is_open || is_end(artery.to_node))) starts.push_back(artery.from_node);
      if (is_end(artery.to_node) && is_open && lacks_outlet(row)) finishes.push_back(artery.to_node);
    }
    for (auto* ends : {&starts, &finishes}) {
      std::erase_if(*ends, [&](int node) { return ports_.contains(node); });
    }
    const bool is_usual_open = std::ranges::count(starts, 1) + std::ranges::count(finishes, 1) > 0;
    if (has_usual && !(ports_.contains(1) && starts.size() == 1) && (is_usual_open || starts.size() != 1)) return 1;
    if (has_usual && !lacks_outlet(junctions_.at(starts[0]).front())) {
      warnings_.push_back(key.describe("is 1 by default, which makes " + nodes_.text(starts[0]) +
                                       " an outlet; if the flow enters there, set this to it"));
      return 1;
    }
    if (starts.size() == 1) return starts[0];
    if (starts.empty() && finishes.size() == 1) return finishes[0];
    key.fail("cannot tell which node is the inlet; set this to the node where flow enters");
  }

  population::OutletLaw outlet_at(std::size_t row, bool is_to_node) {
    const Artery& artery = arteries_[row];
    if (!lacks_outlet(row)) return read_outlet(properties_, row, ageing_);
    if (is_to_node && has_prescribed_pressure(properties_, row)) {
      warnings_.push_back(properties_.table().origin(row).text() +
                          ": the resistance is 0, so this outlet has a prescribed pressure of " +
                          format_number(artery.vessel.outflow_pressure / units::mmhg, 4) + " mmHg");
      return population::WindkesselOutlet{};
    }
    const std::string remedy =
        "give it r1, r2 and compliance, or a resistance above 0, or a reflection_coefficient (0 absorbs, 1 is closed, "
        "-1 holds the reference pressure)";
    if (is_to_node) properties_.fail(row, "ends at " + nodes_.text(artery.to_node) + " with no outlet; " + remedy);
    properties_.fail(row, "starts at " + nodes_.text(artery.from_node) + ", which would be a second inlet beside " +
                              nodes_.text(inlet_) +
                              " (network.inlet_node); list it under `inlets`, join it to the network or, if it is an " +
                              "outlet, " + remedy);
  }

  std::vector<Artery>& arteries_;
  int& inlet_;
  const SegmentProperties& properties_;
  const NetworkNodes& nodes_;
  bool ageing_;
  Warnings& warnings_;
  std::set<int> ports_;
  std::map<int, std::vector<std::size_t>> junctions_;  // the rows that meet at each node
};

}  // namespace

void connect(population::Anatomy& anatomy, const SegmentProperties& properties, const NetworkNodes& nodes,
             const std::vector<PortWave>& ports, const ConfigNode& inlet, bool ageing, Warnings& warnings) {
  Topology topology(anatomy, properties, nodes, ageing, warnings);
  for (const PortWave& port : ports) topology.add_port(port);
  topology.choose_inlet(inlet);
  topology.check_connected();
  topology.add_outlets();
}

}  // namespace pulsemill::io
