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

std::optional<int> NetworkNodes::find(const std::string& word) const {
  if (are_named())
    return numbers_.contains(lower_case(word)) ? std::optional(numbers_.at(lower_case(word))) : std::nullopt;
  const std::optional<double> number = parse_number(word);
  for (const std::array<int, 2>& ends : ends_) {
    for (const int node : ends) {
      if (number == node) return node;
    }
  }
  return std::nullopt;
}

std::string NetworkNodes::text(int node) const {
  return "node " + (are_named() ? quote(names_.at(node - 1)) : std::to_string(node));
}

}  // namespace pulsemill::io
