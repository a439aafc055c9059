#pragma once

#include "io/database/schema.hpp"

namespace pulsemill::io {

struct Config;

/// The variables that a run of this config stores. Throws std::invalid_argument if two of them share a name.
Schema schema_for(const Config& config);

}  // namespace pulsemill::io
