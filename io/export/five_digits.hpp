#pragma once

#include <span>
#include <string>

namespace pulsemill::io::exporting {

/// Appends a number as printf's %.5g does, but NaN, Inf and -Inf as MATLAB spells them, and −0 as 0.
void append_five_digits(std::string& text, double value);

/// Appends a comma and five digits for each value.
void append_cells(std::string& text, std::span<const float> values);
void append_cells(std::string& text, std::span<const double> values);

}  // namespace pulsemill::io::exporting
