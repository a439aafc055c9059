#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>

#include "solver/numerics/lanes.hpp"
#include "solver/numerics/transpose.hpp"

namespace pulsemill::solver {

/// Consecutive points, one in each lane of a T. The spectra have a harmonic in each lane instead, and this turns the
/// one into the other. Lanes past the end of the mesh repeat its last point.
template <class T>
class PointGroup {
 public:
  using Real = decltype(T::re);

  /// Those of one block, in the order of a FloatBlock: the real parts first. They start with no value, to save time.
  struct Harmonics {
    std::array<Real, std::size_t{2} * lanes> numbers;

    T operator[](int j) const { return {numbers[j], numbers[lanes + j]}; }
    void set(int j, const T& value) {
      numbers[j] = value.re;
      numbers[lanes + j] = value.im;
    }
  };

  PointGroup(int first, int points) : first_(first), last_(points - 1) {}

  [[nodiscard]] int point(int lane) const { return std::min(first_ + lane, last_); }

  /// `value(point)` in each lane.
  [[nodiscard]] Real each(const auto& value) const {
    Real values{};
    for (int lane = 0; lane < T::width; ++lane) values[lane] = static_cast<float>(value(point(lane)));
    return values;
  }

  /// A member of each of the points.
  template <class Record>
  [[nodiscard]] Harmonics read(const Record* points, FloatBlock Record::*member) const {
    Harmonics harmonics;
#pragma GCC unroll 2
    for (int part = 0; part < parts; ++part) {
      Square square;
#pragma GCC unroll 16
      for (int lane = 0; lane < T::width; ++lane) {
        std::memcpy(&square[lane],
                    reinterpret_cast<const std::byte*>(&(points[point(lane)].*member)) + part * sizeof(Real),
                    sizeof(Real));
      }
      transpose(square);
#pragma GCC unroll 16
      for (int row = 0; row < T::width; ++row) harmonics.numbers[part * T::width + row] = square[row];
    }
    return harmonics;
  }

  template <class Record>
  void write(Record* points, FloatBlock Record::*member, const Harmonics& harmonics) const {
#pragma GCC unroll 2
    for (int part = 0; part < parts; ++part) {
      Square square;
#pragma GCC unroll 16
      for (int row = 0; row < T::width; ++row) square[row] = harmonics.numbers[part * T::width + row];
      transpose(square);
#pragma GCC unroll 16
      for (int lane = 0; lane < T::width; ++lane) {
        std::memcpy(reinterpret_cast<std::byte*>(&(points[point(lane)].*member)) + part * sizeof(Real), &square[lane],
                    sizeof(Real));
      }
    }
  }

 private:
  // The 16 numbers of a FloatBlock fill one wide vector, or two narrow ones.
  static constexpr int parts = 2 * lanes / T::width;
  using Square = std::array<Real, T::width>;

  int first_, last_;
};

}  // namespace pulsemill::solver
