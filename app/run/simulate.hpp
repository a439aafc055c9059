#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "io/database/row_block.hpp"
#include "io/database/schema.hpp"

namespace pulsemill::io {
struct Config;
}

namespace pulsemill::app {

/// Called often during long work. It throws to abandon the subject.
using Interruption = std::function<void()>;

/// Fills one row of a block with a subject, and says whether it is done or has failed.
using Simulate = std::function<io::Status(std::uint64_t subject, io::RowBlock&, std::size_t row, const Interruption&)>;

/// Number -> model -> waves -> beats and indices -> row. Both arguments must outlive the result. Not collective.
Simulate simulator_for(const io::Config& config, const io::Schema& schema);

}  // namespace pulsemill::app
