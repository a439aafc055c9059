#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/network/properties.hpp"

namespace pulsemill::io {

/// The nodes of a network's table. They are its whole numbers or, if any is a word, its names in any letter case, which
/// are then numbered from 1 as they appear. In a table of parents they are the inlet and each segment's far end.
class NetworkNodes {
 public:
  explicit NetworkNodes(const SegmentProperties& properties);

  [[nodiscard]] bool are_named() const { return !names_.empty(); }

  /// The row's from_node and to_node.
  [[nodiscard]] std::array<int, 2> at(std::size_t row) const { return ends_[row]; }

  /// The node that a key of the config names.
  [[nodiscard]] int named_by(const ConfigNode& key) const;

  /// The same for a word, if the table has that node.
  [[nodiscard]] std::optional<int> find(const std::string& word) const;

  /// "node 3", or "node 'arch'".
  [[nodiscard]] std::string text(int node) const;

 private:
  int numbered(const std::string& name);
  void follow_parents(const SegmentProperties& properties);

  std::vector<std::array<int, 2>> ends_;
  std::vector<std::string> names_;
  std::map<std::string, int> numbers_;
};

}  // namespace pulsemill::io
