#include "io/network/nodes.hpp"

#include <algorithm>
#include <limits>

#include "base/text/words.hpp"

namespace pulsemill::io {
namespace {

/// The row of each word that a parent's cell may hold: a name, or a number. The numbers are those of the column
/// `segment` or `id`; or else they count the rows, from 0 if the root has another mark and some parent is 0.
std::map<std::string, std::size_t> rows_by_word(const SegmentProperties& properties) {
  const Table& table = properties.table();
  const std::optional<std::size_t> id = properties.id_column();
  bool has_zero = false, has_other_root = false;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string parent = properties.word(row, "parent");
    has_zero = has_zero || parse_number(parent) == 0;
    has_other_root = has_other_root || parent.empty() || parse_number(parent) == -1;
  }
  std::map<std::string, std::size_t> rows;
  const auto add = [&](const std::string& word, std::size_t row) {
    const std::optional<double> number = parse_number(word);
    if (!word.empty()) rows.emplace(number ? format_number(*number) : lower_case(word), row);
  };
  for (std::size_t row = 0; row < table.rows(); ++row) add(properties.word(row, "name"), row);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    add(id                                 ? table.text(row, *id)
        : properties.has_column("segment") ? properties.word(row, "segment")
                                           : std::to_string(row + (has_zero && has_other_root ? 0 : 1)),
        row);
  }
  return rows;
}

std::optional<population::Position> position_in(const SegmentProperties& properties, std::size_t row,
                                                const std::string& end) {
  const std::array names{end + "_x", end + "_y", end + "_z"};
  const auto given =
      std::ranges::count_if(names, [&](const std::string& name) { return properties.in_row(row, name); });
  if (given == 0) return std::nullopt;
  if (given < 3)
    properties.fail(row, "a position needs all of " + join({names.begin(), names.end()}) + ", each with its unit");
  return population::Position{properties.get(row, names[0]), properties.get(row, names[1]),
                              properties.get(row, names[2])};
}

}  // namespace

NetworkNodes::NetworkNodes(const SegmentProperties& properties) {
  if (properties.has_column("parent") && !properties.has_column("from_node") && !properties.has_column("to_node")) {
    follow_parents(properties);
    return;
  }
  const bool has_names = properties.has_words("from_node") || properties.has_words("to_node");
  for (std::size_t row = 0; row < properties.table().rows(); ++row) {
    const auto node = [&](const std::string& end) {
      if (!has_names) return properties.label(row, end);
      const std::string name = properties.word(row, end);
      if (name.empty()) properties.fail(row, "no " + end + "; expected the name or number of a node");
      return numbered(name);
    };
    ends_.push_back({node("from_node"), node("to_node")});
  }
}

int NetworkNodes::numbered(const std::string& name) {
  const auto [entry, is_new] = numbers_.emplace(lower_case(name), names_.size() + 1);
  if (is_new) names_.push_back(name);
  return entry->second;
}

void NetworkNodes::follow_parents(const SegmentProperties& properties) {
  constexpr int inlet = 1, first_end = 2;
  const std::map<std::string, std::size_t> rows = rows_by_word(properties);
  names_ = {"inlet"};
  for (std::size_t row = 0; row < properties.table().rows(); ++row) {
    const std::string name = properties.word(row, "name"), parent = properties.word(row, "parent");
    const int end = first_end + static_cast<int>(row);
    names_.push_back(name.empty() ? "segment_" + std::to_string(row + 1) : name);
    numbers_.emplace(lower_case(names_.back()), end);
    const std::optional<double> number = parse_number(parent);
    const auto found = rows.find(number ? format_number(*number) : lower_case(parent));
    const bool is_root = parent.empty() || number == 0 || number == -1 || lower_case(parent) == "none";
    if (found == rows.end() && !is_root) {
      properties.fail(row,
                      "its parent, " + quote(parent) + ", is no segment's name or number; at the root, leave it blank");
    }
    ends_.push_back(
        {found == rows.end() || found->second == row ? inlet : first_end + static_cast<int>(found->second), end});
  }
  numbers_["inlet"] = inlet;
}

int NetworkNodes::named_by(const ConfigNode& key) const {
  if (!are_named()) return static_cast<int>(key.integer(Range::between(0, std::numeric_limits<int>::max())));
  const auto found = numbers_.find(lower_case(key.text()));
  if (found == numbers_.end()) key.fail("no node is named " + quote(key.text()) + "; " + suggest(key.text(), names_));
  return found->second;
}

std::string NetworkNodes::text(int node) const {
  return "node " + (are_named() ? quote(names_.at(node - 1)) : std::to_string(node));
}

void read_positions(const SegmentProperties& properties, const NetworkNodes& nodes, population::Anatomy& anatomy) {
  const std::array<std::string, 2> ends{"from", "to"};
  std::map<int, population::Position> known;
  for (const int side : {1, 0}) {  // a node is where the segment that leads to it ends
    for (std::size_t row = 0; row < anatomy.arteries.size(); ++row) {
      if (const auto position = position_in(properties, row, ends[side])) known.emplace(nodes.at(row)[side], *position);
    }
  }
  if (known.empty()) return;
  for (std::size_t row = 0; row < anatomy.arteries.size(); ++row) {
    const auto position = [&](int side) {
      const int node = nodes.at(row)[side];
      if (!known.contains(node))
        properties.fail(row, nodes.text(node) + " has no position; give all nodes one, or none");
      return position_in(properties, row, ends[side]).value_or(known.at(node));
    };
    anatomy.arteries[row].ends = {position(0), position(1)};
  }
}

}  // namespace pulsemill::io
