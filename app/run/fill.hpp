#pragma once

#include <filesystem>
#include <vector>

#include "app/run/master.hpp"
#include "app/run/simulate.hpp"

namespace pulsemill::app {

/// Collective. Solves the pending rows of a database with a master and workers, until all are stored or the run is
/// stopped. `status`, `deadline` and the result count on rank 0 alone. An error on the way is printed, and ends every
/// rank.
Tally fill_database(const World& world, const std::filesystem::path& path, const io::Schema& schema,
                    const io::SubjectList& subjects, const std::vector<io::Status>& status, const Simulate& simulate,
                    Clock::time_point deadline = Clock::time_point::max());

}  // namespace pulsemill::app
