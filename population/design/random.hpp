#pragma once

#include <cstdint>
#include <string_view>

namespace pulsemill::population {

/// Counter-based random numbers: a draw is a hash of the path that leads to it, so draws can be made in any order.
///
///     Random(seed).branch("age").branch(subject).uniform()
class Random {
 public:
  explicit Random(std::uint64_t seed) : bits_(mix(seed)) {}

  [[nodiscard]] Random branch(std::uint64_t counter) const { return Random(bits_ ^ mix(~counter)); }

  [[nodiscard]] Random branch(std::string_view name) const {
    Random result = *this;
    for (const char letter : name) result = result.branch(static_cast<unsigned char>(letter));
    return result;
  }

  [[nodiscard]] std::uint64_t bits() const { return bits_; }

  [[nodiscard]] double uniform() const { return fraction(bits_); }

  /// 64 bits as a number between 0 and 1, both excluded.
  static double fraction(std::uint64_t bits) { return (static_cast<double>(bits >> 12) + 0.5) * 0x1p-52; }

 private:
  /// One step of SplitMix64 (Steele, Lea and Flood 2014).
  static std::uint64_t mix(std::uint64_t x) {
    x += 0x9e3779b97f4a7c15;
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return x ^ (x >> 31);
  }

  std::uint64_t bits_;
};

}  // namespace pulsemill::population
