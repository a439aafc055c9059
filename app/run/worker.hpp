#pragma once

#include <exception>
#include <functional>

#include "app/parallel/world.hpp"
#include "io/database/schema.hpp"
#include "io/database/writer.hpp"
#include "simulation/simulator.hpp"

namespace pulsemill::app {

/// Fills a subject's row.
using Simulate = std::function<io::Status(std::uint64_t, const simulation::Row&, const simulation::Interruption&)>;

/// Asks the master for rows, solves and writes them, and reports them once they are on the disk, until none is left or
/// the run stops. `meanwhile` is called every few milliseconds: rank 0 serves the other ranks there.
/// Whatever goes wrong, it leaves in good order and returns the error.
[[nodiscard]] std::exception_ptr work(const World& world, const SubjectList& subjects, const Simulate& simulate,
                                      io::RowBlock& block, io::Writer& writer, const std::function<void()>& meanwhile);

}  // namespace pulsemill::app
