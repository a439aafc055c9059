/// @file
/// Sampled pressure, flow and area at one location.

#pragma once

#include <vector>

namespace pulsemill::solver {

/// The signals at one location. Sample n is at n/sample_rate after the start of the inflow.
struct Wave {
  std::vector<double> pressure;  ///< static pressure, Pa
  std::vector<double> flow;      ///< volume flow, positive from Segment::from_node to Segment::to_node, m³/s
  std::vector<double> area;      ///< lumen area, m²; within a stenosis, that of its throat
};

}  // namespace pulsemill::solver
