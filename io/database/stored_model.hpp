#pragma once

#include <cstdint>
#include <vector>

#include "io/config/config.hpp"
#include "io/database/reader.hpp"

namespace pulsemill::io {

/// Where a subject that is done stands on the axes: as its design says or, in a fit, as the file does.
/// `config` is the file's.
std::vector<double> stored_point(const Reader& file, const Config& config, std::uint64_t subject);

/// The model there, with the network that was solved: its beds have regulated their flow.
population::Model stored_model(const Reader& file, const Config& config, std::uint64_t subject);

}  // namespace pulsemill::io
