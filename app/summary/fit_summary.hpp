#pragma once

#include <string>

#include "io/database/reader.hpp"

namespace pulsemill::app {

bool is_fit(const io::Reader& file);

/// If the file is the fit of one row, and that is done: what was measured, predicted and found. Otherwise empty.
std::string describe_fitted_row(const io::Reader& file);

/// If the file is a fit: its rows that are flagged or rest on an assumption, and its config's caveats.
std::string describe_fit_doubts(const io::Reader& file);

}  // namespace pulsemill::app
