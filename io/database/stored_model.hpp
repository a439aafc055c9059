#pragma once

#include <cstdint>
#include <vector>

#include "io/config/config.hpp"
#include "io/database/shards.hpp"

namespace pulsemill::io {

/// The levels of the design factors for a subject that is done: as its design says or, in a fit, as the file does.
/// `config` is the file's.
std::vector<double> stored_point(const Shards& file, const Config& config, std::uint64_t subject);

/// The model there, with the network that was solved: after autoregulation.
population::Model stored_model(const Shards& file, const Config& config, std::uint64_t subject);

}  // namespace pulsemill::io
