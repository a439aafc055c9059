#pragma once

#include <string>

namespace pulsemill::io {

struct Config;

/// JSON for those who draw a config's network or name its arteries:
/// - `segments`: the `number`, `name`, `from` and `to` nodes, `length` and mean `radius` in m, as the table has them;
/// - `routes`: the shortest from the inlet to each segment, in steps of `segment`, `reversed` and `previous` (or null);
/// - `sites`: the `segment` and `position` of each stored one; and `paths`: the sites of each stored path.
/// Segments, steps and sites are referred to by their place in these lists. A Windkessel has no segments.
std::string network_outline(const Config& config);

}  // namespace pulsemill::io
