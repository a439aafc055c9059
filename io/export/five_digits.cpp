#include "io/export/five_digits.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <string_view>

// The waves have a hundred million numbers, and std::to_chars would take most of an export's time. So a number is
// scaled to five whole digits in floating point, and std::to_chars gets only those whose rounding is then in doubt.
namespace pulsemill::io::exporting {
namespace {

static_assert(std::endian::native == std::endian::little, "the first character is a word's lowest byte");

/// The bytes that writing one number may touch, which go past its end.
constexpr std::size_t number_room = 16;

constexpr int widest_exponent = 40;

/// 10^(4 − e) at index e + widest_exponent, within 10⁻¹⁴ of itself.
constexpr auto five_digit_scales = [] {
  std::array<double, 2 * widest_exponent + 1> scales{};
  double scale = 1e4;
  for (int e = 0; e < widest_exponent; ++e) scale *= 10;
  for (double& entry : scales) {
    entry = scale;
    scale /= 10;
  }
  return scales;
}();

/// The three digits of each number below 1,000, a byte each.
constexpr auto digit_triples = [] {
  std::array<std::uint32_t, 1000> triples{};
  for (std::uint32_t n = 0; n < triples.size(); ++n) triples[n] = n / 100 | n / 10 % 10 << 8 | n % 10 << 16;
  return triples;
}();

char* put_slowly(char* out, double value) {
  if (std::isfinite(value)) return std::to_chars(out, out + number_room, value, std::chars_format::general, 5).ptr;
  const std::string_view name = std::isnan(value) ? "NaN" : value > 0 ? "Inf" : "-Inf";
  return std::ranges::copy(name, out).out;
}

/// Writes whole × 10^(exponent − 4), where `whole` has five digits, and returns the end.
[[gnu::always_inline]] inline char* put_digits(char* out, std::uint32_t whole, int exponent) {
  const std::uint64_t digits = digit_triples[whole / 1000] >> 8 | std::uint64_t{digit_triples[whole % 1000]} << 16;
  const int count = 8 - std::countl_zero(digits) / 8;  // without trailing zeros
  const std::uint64_t characters = digits | 0x30'30'30'30'30;
  const auto put_word = [](char* at, std::uint64_t word) { std::memcpy(at, &word, sizeof word); };

  if (exponent < 0 && exponent >= -4) {
    put_word(out, 0x30'30'30'2e'30);  // "0.000"
    put_word(out + 1 - exponent, characters);
    return out + 1 - exponent + count;
  }
  const bool scientific = exponent < 0 || exponent > 4;
  const int before_point = scientific ? 1 : exponent + 1;
  put_word(out, characters);
  put_word(out + before_point, characters >> 8 * before_point << 8 | '.');
  out += count > before_point ? count + 1 : before_point;
  if (!scientific) return out;
  *out++ = 'e';
  *out++ = exponent < 0 ? '-' : '+';
  *out++ = static_cast<char>('0' + std::abs(exponent) / 10);
  *out++ = static_cast<char>('0' + std::abs(exponent) % 10);
  return out;
}

[[gnu::always_inline]] inline char* put_number(char* out, double value) {
  constexpr double doubt = 1e-6;  // of the last digit; the scaling errs by 10⁻⁹ at most
  const double size = std::abs(value);
  if (!(size > 1e-38 && size < 1e38)) {
    if (value != 0) return put_slowly(out, value);
    *out = '0';
    return out + 1;
  }
  // 1233 / 4096 ≈ log₁₀ 2, which gives the decimal exponent or one less.
  const int binary_exponent = static_cast<int>(std::bit_cast<std::uint64_t>(size) >> 52) - 1023;
  int exponent = binary_exponent * 1233 >> 12;
  double scaled = size * five_digit_scales[exponent + widest_exponent];
  if (scaled > 99'999.5 + doubt / 2) scaled = size * five_digit_scales[++exponent + widest_exponent];
  const long whole = std::lrint(scaled);
  if (std::abs(scaled - whole) > 0.5 - doubt) return put_slowly(out, value);
  *out = '-';
  return put_digits(value < 0 ? out + 1 : out, whole, exponent);
}

template <class Number>
void append_each(std::string& text, std::span<const Number> values) {
  const std::size_t start = text.size();
  text.resize(start + values.size() * (1 + number_room));
  char* out = text.data() + start;
  for (const Number value : values) {
    *out++ = ',';
    out = put_number(out, value);
  }
  text.resize(out - text.data());
}

}  // namespace

void append_five_digits(std::string& text, double value) {
  char number[number_room];
  text.append(number, put_number(number, value) - number);
}

void append_cells(std::string& text, std::span<const float> values) { append_each(text, values); }
void append_cells(std::string& text, std::span<const double> values) { append_each(text, values); }

}  // namespace pulsemill::io::exporting
