#pragma once

#include <string>

#include "io/database/reader.hpp"

namespace pulsemill::app {

/// "10 done, 1 failed, 0 pending".
std::string describe_status(const io::Catalogue& database);

bool is_fit(const io::Reader& file);

/// If the file is the fit of one row, and that is done: what was measured, predicted and found. Otherwise empty.
std::string describe_fitted_row(const io::Reader& file);

/// The failed subjects in so many lines at most, the reasons to doubt the others, and a fit's caveats.
std::string describe_quality(const simulation::Results& results, std::size_t most_failures);

}  // namespace pulsemill::app
