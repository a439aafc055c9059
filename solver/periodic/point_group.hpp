#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "solver/numerics/lanes.hpp"
#include "solver/numerics/transpose.hpp"

namespace pulsemill::solver {

/// Some points, one in each lane of a T. The spectra have a harmonic in each lane instead, and this turns the one into
/// the other.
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

  /// The numbers of T::width points, followed by those of the next group. A point may be in several lanes.
  explicit PointGroup(const int* numbers) : numbers_(numbers) {}

  /// A number of each point's record.
  template <class Record>
  [[nodiscard]] Real read(const Record* points, float Record::*member) const {
    Real values{};
#pragma GCC unroll 16
    for (int lane = 0; lane < T::width; ++lane) values[lane] = points[numbers_[lane]].*member;
    return values;
  }
  void write(std::vector<float>& numbers, const Real& values) const {
    for (int lane = 0; lane < T::width; ++lane) numbers[numbers_[lane]] = values[lane];
  }

  /// A block of harmonics of each point's record.
  template <class Record>
  [[nodiscard]] Harmonics read(const Record* points, FloatBlock Record::*member) const {
    Harmonics harmonics;
#pragma GCC unroll 2
    for (int part = 0; part < parts; ++part) {
      Square square;
#pragma GCC unroll 16
      for (int lane = 0; lane < T::width; ++lane) {
        square[lane] = reinterpret_cast<const Real*>(&(points[numbers_[lane]].*member))[part];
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
        reinterpret_cast<Real*>(&(points[numbers_[lane]].*member))[part] = square[lane];
      }
    }
  }

  /// Asks the cache for the jth of `lanes` shares of the next group's records.
  template <class Record>
  void prefetch_next(const Record* points, int j) const {
    constexpr int share = T::width / lanes;
    for (int n = 0; n < share; ++n) prefetch<sizeof(Record)>(points + numbers_[T::width + j * share + n]);
  }

 private:
  // The 16 numbers of a FloatBlock fill one wide vector, or two narrow ones.
  static constexpr int parts = 2 * lanes / T::width;
  using Square = std::array<Real, T::width>;

  const int* numbers_;
};

}  // namespace pulsemill::solver
