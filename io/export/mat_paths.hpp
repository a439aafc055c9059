#pragma once

#include <string>
#include <vector>

#include "io/export/mat_file.hpp"
#include "io/export/source.hpp"

namespace pulsemill::io::exporting {

/// One of the published files `pwdb_data_w_aorta_<x>.mat`: some signals at every point of a path.
struct PathFile {
  std::string name;
  std::string path;
  std::vector<Site> points;  ///< from the inlet on
  std::vector<Signal> signals;
};

/// The files of the published paths that the database holds.
std::vector<PathFile> path_files(const Source& source);

/// Adds the struct `path_waves`. Advances once a wave.
void add_path_waves(const Source& source, const PathFile& contents, MatFile& file);

}  // namespace pulsemill::io::exporting
