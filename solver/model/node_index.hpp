/// @file
/// Consecutive indices for the nodes of a network.

#pragma once

#include <algorithm>
#include <vector>

#include "solver/model/network.hpp"

namespace pulsemill::solver {

/// Numbers the nodes of a network 0, 1, 2 …, whatever numbers its segments give them.
class NodeIndex {
 public:
  /// Indexes the nodes in rising order of their numbers.
  explicit NodeIndex(const Network& network) {
    std::vector<int> ends;
    ends.reserve(2 * network.segments.size());
    for (const Segment& segment : network.segments) ends.insert(ends.end(), {segment.from_node, segment.to_node});
    std::sort(ends.begin(), ends.end());
    for (const int node : ends) {
      if (nodes_.empty() || nodes_.back() != node) {
        nodes_.push_back(node);
        degrees_.push_back(0);
      }
      ++degrees_.back();
    }
  }

  /// The number of nodes.
  [[nodiscard]] int size() const { return static_cast<int>(nodes_.size()); }

  /// The index of a node number, which must be in the network.
  int operator[](int node) const {
    const long guess = nodes_.empty() ? -1 : long{node} - nodes_.front();  // right unless the numbers have gaps
    if (guess >= 0 && guess < size() && nodes_[guess] == node) return static_cast<int>(guess);
    return std::lower_bound(nodes_.begin(), nodes_.end(), node) - nodes_.begin();
  }

  /// How many segments meet at the node; 0 if it is not in the network.
  [[nodiscard]] int degree(int node) const {
    const int i = (*this)[node];
    return i < size() && nodes_[i] == node ? degrees_[i] : 0;
  }

 private:
  std::vector<int> nodes_, degrees_;
};

}  // namespace pulsemill::solver
