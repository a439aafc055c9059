#pragma once

#include <string>
#include <vector>

namespace pulsemill::app {

struct AssessOptions {
  std::string database;
  std::string output;    ///< empty for none
  std::string subjects;  ///< empty for all that are done
  std::vector<std::string> methods;
  int ranks = 0;  ///< 0 for every core
  bool json = false;
  bool overwrite = false;
};

/// Scores every method and model of `central` on the subjects of a database. Returns the exit status.
int assess(const AssessOptions& options);

}  // namespace pulsemill::app
