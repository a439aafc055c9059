#pragma once

#include <string>

namespace pulsemill::app {

struct ExportOptions {
  std::string database;
  std::string format;  ///< csv, wfdb or mat
  std::string folder;
  std::string subjects;  ///< empty for all that the database has
  bool overwrite = false;
};

/// Writes the subjects that are done in the published file set, and returns the exit status.
int export_database(const ExportOptions& options);

}  // namespace pulsemill::app
