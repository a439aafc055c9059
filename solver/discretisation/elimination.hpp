#pragma once

#include <array>
#include <vector>

namespace pulsemill::solver {

/// The order in which to eliminate the traces. It depends on the topology alone.
struct Elimination {
  /// Joins two traces in the matrix: a link, or fill that a loop causes. `pivot` is eliminated before `later`.
  struct Entry {
    int pivot, later;
  };
  /// An entry, and whether it is met from its later trace.
  struct Way {
    int entry;
    bool is_back;
  };
  struct Pivot {
    int trace, first_entry, end_entry;
  };

  std::vector<std::array<int, 2>> links;
  std::vector<Way> way_of_link;  ///< from its first trace to its second; parallel links share an entry
  std::vector<Pivot> pivots;
  std::vector<Entry> entries;    ///< pivot by pivot
  std::vector<Way> way_of_pair;  ///< pivot by pivot, from a to b for each pair a < b of its later traces
};

/// Always takes a trace with the fewest neighbours left, so that a tree has no fill.
Elimination order_by_least_degree(int traces, const std::vector<std::array<int, 2>>& links);

}  // namespace pulsemill::solver
