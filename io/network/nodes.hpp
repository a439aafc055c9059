#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/network/properties.hpp"

namespace pulsemill::io {

/// The nodes of a network's table. They are its whole numbers or, if any is a word, its names in any letter case, which
/// are then numbered from 1 as they appear.
class Nodes {
 public:
  /// The properties must outlive this object.
  explicit Nodes(const SegmentProperties& properties);

  [[nodiscard]] bool are_named() const { return !names_.empty(); }

  /// `end` is "from_node" or "to_node".
  [[nodiscard]] int at(std::size_t row, std::string_view end) const;

  /// The node that a key of the config names.
  [[nodiscard]] int named_by(const ConfigNode& key) const;

  /// "node 3", or "node 'arch'".
  [[nodiscard]] std::string text(int node) const;

 private:
  const SegmentProperties& properties_;
  std::vector<std::string> names_;
  std::map<std::string, int> numbers_;
};

}  // namespace pulsemill::io
