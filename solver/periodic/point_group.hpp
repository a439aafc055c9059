#pragma once

#include <array>
#include <cstddef>
#include <cstring>
#include <vector>

#include "solver/numerics/lanes.hpp"
#include "solver/numerics/transpose.hpp"

namespace pulsemill::solver {

/// Consecutive points, one in each lane of a T. The spectra have a harmonic in each lane instead, and this turns the
/// one into the other. The last group runs on into the spare points.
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

  /// Of this many points, those from `first`. After the last group comes the first again.
  PointGroup(int first, int points) : first_(first), next_(first + T::width < points ? first + T::width : 0) {}

  /// From and to an array with a number for each point.
  [[nodiscard]] Real read(const std::vector<float>& numbers) const {
    Real values;
    std::memcpy(&values, &numbers[first_], sizeof values);
    return values;
  }
  void write(std::vector<float>& numbers, const Real& values) const {
    std::memcpy(&numbers[first_], &values, sizeof values);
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
        square[lane] = reinterpret_cast<const Real*>(&(points[first_ + lane].*member))[part];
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
        reinterpret_cast<Real*>(&(points[first_ + lane].*member))[part] = square[lane];
      }
    }
  }

  /// Asks the cache for the jth of `lanes` shares of the next group's records.
  template <class Record>
  void prefetch_next(const Record* points, int j) const {
    constexpr std::size_t share = sizeof(Record) * T::width / lanes;
    prefetch<share>(reinterpret_cast<const std::byte*>(points + next_) + j * share);
  }

 private:
  // The 16 numbers of a FloatBlock fill one wide vector, or two narrow ones.
  static constexpr int parts = 2 * lanes / T::width;
  using Square = std::array<Real, T::width>;

  std::ptrdiff_t first_, next_;
};

}  // namespace pulsemill::solver
