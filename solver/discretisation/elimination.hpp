#pragma once

#include <array>
#include <vector>

namespace pulsemill::solver {

/// The order in which to eliminate the traces. It depends on the topology alone.
/// An entry joins two traces in the matrix: a link, or fill that a loop causes.
struct Elimination {
  struct Neighbour {
    int trace, entry;
  };
  struct Pivot {
    int trace, first_neighbour, end_neighbour;
  };

  std::vector<std::array<int, 2>> links;
  std::vector<int> entry_of_link;  ///< parallel links share one
  int entries = 0;
  std::vector<Pivot> pivots;
  std::vector<Neighbour> neighbours;  ///< those of each pivot that come after it
  std::vector<int> pair_entries;      ///< pivot by pivot, the entry that joins each pair a < b of its neighbours
};

/// Always takes a trace with the fewest neighbours left, so that a tree has no fill.
Elimination order_by_least_degree(int traces, const std::vector<std::array<int, 2>>& links);

}  // namespace pulsemill::solver
