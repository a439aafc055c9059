#pragma once

#include <cstdint>
#include <string>

#include "io/format.hpp"
#include "simulation/layout.hpp"

namespace pulsemill::io {

struct Config;
using simulation::Attributes, simulation::Dimension, simulation::Type, simulation::Variable;
using simulation::failure_reason_name, simulation::Status;

/// What a database holds, apart from `subject`, `status` and the checksums.
struct Schema : simulation::Layout {
  bool has_checksums = true;  ///< the files of version 0.1 have none, and a user may delete them
};

/// The variables that a run of this config stores. Throws std::invalid_argument if two of them share a name.
Schema schema_for(const Config& config);

/// The size of an uncompressed database, in bytes, a little on the high side. A double, since a design may be vast.
double file_size(const Schema& schema, std::uint64_t subjects);

/// "512 MB", in powers of 1,000.
std::string size_text(double bytes);

}  // namespace pulsemill::io
