#pragma once

#include <string>

namespace pulsemill::io::exporting {

/// Appends a number as printf's %.5g does, but NaN, Inf and -Inf as MATLAB spells them, and −0 as 0.
void append_five_digits(std::string& text, double value);

/// The same, several times as fast: the waves have a hundred million numbers.
void append_five_digits(std::string& text, float value);

}  // namespace pulsemill::io::exporting
