#include "io/export/geometry.hpp"

#include <limits>
#include <unordered_map>

#include "io/database/stored_model.hpp"

namespace pulsemill::io::exporting {

std::vector<SegmentRow> geometry_of(const Source& source, std::uint64_t subject) {
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  const solver::Network network = stored_model(source.reader, source.config, subject).network;
  std::unordered_map<int, solver::Outlet> outlets;
  for (const solver::Outlet& outlet : network.outlets) outlets[outlet.node] = outlet;
  std::vector<SegmentRow> rows;
  for (const solver::Segment& segment : network.segments) {
    const auto found = outlets.find(outlets.contains(segment.to_node) ? segment.to_node : segment.from_node);
    const solver::Outlet outlet =
        found != outlets.end() ? found->second : solver::Outlet{.r1 = none, .compliance = none};
    rows.push_back({static_cast<double>(segment.from_node), static_cast<double>(segment.to_node), segment.length,
                    segment.wall(0).radius, segment.wall(1).radius, outlet.compliance, outlet.r1 + outlet.r2});
  }
  return rows;
}

}  // namespace pulsemill::io::exporting
