#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "base/text/messages.hpp"

/// Makes a model of the centrelines that imaging tools write.
namespace pulsemill::io::centrelines {

struct Options {
  std::string unit;  ///< of the file's lengths
  std::vector<double>
      inlet;  ///< the number of an end, or a point near it in that unit; empty for where the lines start
};

struct Imported {
  std::map<std::string, std::string> files;  ///< the text of model.yaml and of network.csv
  std::string summary;
  Warnings warnings;
};

/// The size of the unit, m. Throws InputError if it is missing or unknown.
double require_unit(const Options& options);

/// `polydata` is the JSON that the Python module _polydata makes of the file. Throws InputError.
Imported import_model(std::string_view polydata, const std::string& file, const Options& options);

}  // namespace pulsemill::io::centrelines
