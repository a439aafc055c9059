#include "io/network/positions.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/files/input.hpp"
#include "base/table/unit_columns.hpp"
#include "base/text/words.hpp"
#include "population/body/posture.hpp"

namespace pulsemill::io {
namespace {

using population::Position;

std::optional<Position> position_in(const SegmentProperties& properties, std::size_t row, const std::string& end) {
  const std::array names{end + "_x", end + "_y", end + "_z"};
  const auto given =
      std::ranges::count_if(names, [&](const std::string& name) { return properties.in_row(row, name); });
  if (given == 0) return std::nullopt;
  if (given < 3) {
    properties.fail(row, "a position needs all of " + join({names.begin(), names.end()}) + ", each with its unit");
  }
  return Position{properties.get(row, names[0]), properties.get(row, names[1]), properties.get(row, names[2])};
}

Table built_in_table(const std::string& path) { return Table::parse(built_in_files().at(path), path); }

/// By their names and nodes, whatever their sizes.
bool are_the_116(const std::vector<population::Artery>& arteries) {
  if (arteries.size() != 116) return false;
  static const Table table = built_in_table("tables/network-116.csv");
  static const std::array columns{table.column("name"), table.column("from_node"), table.column("to_node")};
  for (std::size_t row = 0; row < arteries.size(); ++row) {
    if (arteries[row].name != table.text(row, columns[0]) ||
        arteries[row].from_node != table.integer(row, columns[1]) ||
        arteries[row].to_node != table.integer(row, columns[2])) {
      return false;
    }
  }
  return true;
}

std::map<int, Position> read_node_table(const Table& table, const NetworkNodes& nodes, population::Anatomy& anatomy) {
  const std::array<std::string, 2> shoulders{"right_shoulder", "left_shoulder"};
  const std::size_t names = table.column("node");
  const auto axis = [&](const char* name) { return unit_column(table, {name}, UnitKind::length); };
  const std::array axes{axis("x"), axis("y"), axis("z")};
  std::map<int, Position> known;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string name = table.text(row, names);
    const Position position{axes[0].si(table, row), axes[1].si(table, row), axes[2].si(table, row)};
    const std::size_t side = std::ranges::find(shoulders, fold_name(name)) - shoulders.begin();
    const std::optional<int> node = nodes.find(name);
    if (!node && side == shoulders.size()) {
      table.fail(row, "the network has no node " + quote(name) +
                          "; expected one of its nodes, right_shoulder or left_shoulder");
    }
    if (node ? !known.emplace(*node, position).second : anatomy.shoulders[side].has_value()) {
      table.fail(row, quote(name) + " has a position already; keep one");
    }
    if (side < shoulders.size()) anatomy.shoulders[side] = position;
  }
  return known;
}

}  // namespace

void read_positions(const ConfigNode& positions, const SegmentProperties& properties, const NetworkNodes& nodes,
                    population::Anatomy& anatomy) {
  const std::array<std::string, 2> ends{"from", "to"};
  std::map<int, Position> known;
  if (positions) known = read_node_table(positions.table(), nodes, anatomy);
  const std::map<int, Position> listed = known;  // which take the place of a row's own
  for (const int side : {1, 0}) {                // a node is where the segment that leads to it ends
    for (std::size_t row = 0; row < anatomy.arteries.size(); ++row) {
      if (const auto position = position_in(properties, row, ends[side])) known.emplace(nodes.at(row)[side], *position);
    }
  }
  if (known.empty() && !positions && !nodes.are_named() && are_the_116(anatomy.arteries)) {
    known = read_node_table(built_in_table("tables/positions-116.csv"), nodes, anatomy);
  }
  if (known.empty()) return;
  for (std::size_t row = 0; row < anatomy.arteries.size(); ++row) {
    const auto position = [&](int side) {
      const int node = nodes.at(row)[side];
      if (!known.contains(node))
        properties.fail(row, nodes.text(node) + " has no position; give all nodes one, or none");
      return listed.contains(node) ? listed.at(node)
                                   : position_in(properties, row, ends[side]).value_or(known.at(node));
    };
    anatomy.arteries[row].ends = {position(0), position(1)};
  }
}

void require_positions_for(const ConfigNode& posture, const population::Anatomy& anatomy) {
  if (!anatomy.arteries.front().ends) {
    posture.fail(
        "a posture needs the positions of the nodes; give network.positions, a table of node, x_m, y_m and z_m");
  }
  const auto in_mm = [](double length) { return format_number(length / units::mm, 4) + " mm"; };
  const std::map<int, Position> nodes = population::node_positions(anatomy);
  for (const population::Artery& artery : anatomy.arteries) {
    const double apart = population::distance(nodes.at(artery.from_node), nodes.at(artery.to_node));
    if (apart <= artery.vessel.length * (1 + solver::position_slack)) continue;
    posture.fail("segment " + std::to_string(artery.number) + " (" + quote(artery.name) + "), of " +
                 in_mm(artery.vessel.length) + ", is shorter than the " + in_mm(apart) +
                 " between its nodes; check their positions and units");
  }
}

}  // namespace pulsemill::io
