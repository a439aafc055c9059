#pragma once

#include <string>
#include <vector>

#include "io/export/mat_fields.hpp"

namespace pulsemill::io::exporting::mat {

/// One of the published files `pwdb_data_w_aorta_<x>.mat`: some signals at every point of a path.
struct PathFile {
  std::string name;
  std::string path;
  std::vector<Site> points;  ///< from the inlet on
  std::vector<Signal> signals;
};

/// The files of the published paths that the database holds.
std::vector<PathFile> path_files(const Source& source);

/// The field `path_waves`. Writing it advances once a wave.
Field path_waves_field(const Source& source, const PathFile& contents);

}  // namespace pulsemill::io::exporting::mat
