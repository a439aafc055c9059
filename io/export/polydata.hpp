#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace pulsemill::io::exporting {

/// Lines and polygons with values at their points, as VTK's XML format holds them.
struct Polydata {
  struct Cells {
    std::vector<std::int32_t> points, ends;  ///< those of each cell, one after another; and where each cell's stop

    void close_cell() { ends.push_back(static_cast<std::int32_t>(points.size())); }
  };

  std::vector<float> coordinates;  ///< x, y and z of each point
  Cells lines, polygons;
  std::vector<std::pair<std::string, std::vector<float>>>
      point_data;  ///< the first colours it; the names are plain words
  std::vector<std::pair<std::string, std::vector<std::string>>> field_texts;  ///< of the whole; the texts may be any
};

/// The bytes of a .vtp file.
std::string vtp_of(const Polydata& data);

}  // namespace pulsemill::io::exporting
