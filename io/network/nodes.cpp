#include "io/network/nodes.hpp"

#include <limits>

#include "base/text/words.hpp"

namespace pulsemill::io {

Nodes::Nodes(const SegmentProperties& properties) : properties_(properties) {
  const std::size_t rows = properties.table().rows();
  if (!properties.has_words("from_node") && !properties.has_words("to_node")) return;
  for (std::size_t row = 0; row < rows; ++row) {
    for (const char* end : {"from_node", "to_node"}) {
      const std::string name = properties.word(row, end);
      if (name.empty()) properties.fail(row, std::string("no ") + end + "; expected the name or number of a node");
      if (numbers_.emplace(lower_case(name), names_.size() + 1).second) names_.push_back(name);
    }
  }
}

int Nodes::at(std::size_t row, std::string_view end) const {
  return are_named() ? numbers_.at(lower_case(properties_.word(row, end))) : properties_.label(row, end);
}

int Nodes::named_by(const ConfigNode& key) const {
  if (!are_named()) return static_cast<int>(key.integer(Range::between(0, std::numeric_limits<int>::max())));
  const auto found = numbers_.find(lower_case(key.text()));
  if (found == numbers_.end()) key.fail("no node is named " + quote(key.text()) + "; " + suggest(key.text(), names_));
  return found->second;
}

std::string Nodes::text(int node) const {
  return "node " + (are_named() ? quote(names_.at(node - 1)) : std::to_string(node));
}

}  // namespace pulsemill::io
