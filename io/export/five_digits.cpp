#include "io/export/five_digits.hpp"

#include <charconv>
#include <cmath>

namespace pulsemill::io::exporting {

void append_five_digits(std::string& text, double value) {
  if (!std::isfinite(value)) {
    text += std::isnan(value) ? "NaN" : value > 0 ? "Inf" : "-Inf";
    return;
  }
  char digits[16];
  text.append(digits, std::to_chars(digits, std::end(digits), value + 0.0, std::chars_format::general, 5).ptr);
}

void append_five_digits(std::string& text, float value) {
  // A float times a power of ten up to 10¹² is exact in a double, so it is rounded once, as printf rounds it.
  double scaled = std::abs(value);
  if (!(scaled >= 1e-8 && scaled < 1e4)) return append_five_digits(text, static_cast<double>(value));
  int exponent = 4;
  for (; scaled < 1e4; --exponent) scaled *= 10;
  long whole = std::lrint(scaled);
  if (whole == 100'000) {
    whole /= 10;
    ++exponent;
  }
  char digits[5];
  for (int i = 4; i >= 0; --i, whole /= 10) digits[i] = static_cast<char>('0' + whole % 10);
  int count = 5;
  while (digits[count - 1] == '0') --count;

  const bool scientific = exponent < -4;
  const int before_point = scientific ? 1 : exponent + 1;
  if (value < 0) text += '-';
  if (before_point <= 0) text += '0';
  for (int i = 0; i < before_point; ++i) text += digits[i];
  if (count > before_point) text += '.';
  for (int i = before_point; i < count; ++i) text += i < 0 ? '0' : digits[i];
  if (scientific) text.append("e-0").push_back(static_cast<char>('0' - exponent));
}

}  // namespace pulsemill::io::exporting
