#pragma once

namespace pulsemill::solver {

/// Eight doubles in two registers of AVX2. Given one vector of eight, GCC splits it through the stack.
struct SplitDoubles {
  using Half = double __attribute__((vector_size(4 * sizeof(double))));

  Half low{}, high{};

  SplitDoubles() = default;
  SplitDoubles(const Half& first, const Half& second) : low(first), high(second) {}

  /// The same in every lane. It converts, since a number beside a real vector does.
  SplitDoubles(double x) : low{x, x, x, x}, high(low) {}

  // Member by member, for the same reason as in ComplexLanes.
  // NOLINTBEGIN(bugprone-unhandled-self-assignment)
  SplitDoubles(const SplitDoubles& a) noexcept : low(a.low), high(a.high) {}
  SplitDoubles& operator=(const SplitDoubles& a) noexcept {
    low = a.low;
    high = a.high;
    return *this;
  }
  // NOLINTEND(bugprone-unhandled-self-assignment)

  double operator[](int lane) const { return lane < 4 ? low[lane] : high[lane - 4]; }

  using Both = const SplitDoubles&;
  friend SplitDoubles operator-(Both a) { return {-a.low, -a.high}; }
  friend SplitDoubles operator+(Both a, Both b) { return {a.low + b.low, a.high + b.high}; }
  friend SplitDoubles operator-(Both a, Both b) { return {a.low - b.low, a.high - b.high}; }
  friend SplitDoubles operator*(Both a, Both b) { return {a.low * b.low, a.high * b.high}; }
  friend SplitDoubles operator/(Both a, Both b) { return {a.low / b.low, a.high / b.high}; }
};

}  // namespace pulsemill::solver
