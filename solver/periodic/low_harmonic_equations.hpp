#pragma once

#include <span>
#include <vector>

#include "solver/periodic/block_equations.hpp"

namespace pulsemill::solver {

/// The equations of the blocks of harmonics below the nonlinear cutoff, each in the kind of number that suits it. Their
/// memory serves one subject after another.
class LowHarmonicEquations {
 public:
  [[nodiscard]] int blocks() const { return blocks_; }
  void clear() { blocks_ = singles_used_ = pairs_used_ = 0; }

  [[nodiscard]] bool has_double_block() const { return has_double_block_; }

  /// For a new subject: whether its lowest block is solved in double precision.
  void start(bool has_double_block) {
    clear();
    has_double_block_ = has_double_block;
  }

  /// Raises the cutoff to this many blocks, and calls `start(equations, their first block)` for the new ones.
  void widen(int blocks, const auto& start) {
    while (blocks_ < blocks) {
      if (blocks_ == 0 && has_double_block_) {
        with_lowest([&](auto& lowest) { start(lowest, blocks_++); });
      } else if (can_pair(blocks_, blocks)) {
        start(spare(pairs_, pairs_used_++), blocks_);
        blocks_ += 2;
      } else {
        start(spare(singles_, singles_used_++), blocks_++);
      }
    }
  }

  /// Calls `use(equations)` for those below the cutoff.
  void for_each(const auto& use) {
    if (blocks_ > 0 && has_double_block_) with_lowest(use);
    for (auto& equations : std::span(singles_).first(singles_used_)) use(equations);
    for (auto& equations : std::span(pairs_).first(pairs_used_)) use(equations);
  }

  /// Calls `start` as `widen` would, but the cutoff stays as it is. One set of equations serves all, in the cache.
  void for_each_above(int blocks, const auto& start) {
    int block = blocks_;
    for (; can_pair(block, blocks); block += 2) start(spare(pairs_, pairs_used_), block);
    for (; block < blocks; ++block) start(spare(singles_, singles_used_), block);
  }

 private:
  void with_lowest(const auto& use) { wide_vectors() ? use(wide_lowest_) : use(lowest_); }

  static bool can_pair(int block, int end) { return wide_vectors() && block + 2 <= end; }

  template <class T>
  static BlockEquations<T>& spare(std::vector<BlockEquations<T>>& pool, int used) {
    return used < std::ssize(pool) ? pool[used] : pool.emplace_back();
  }

  int blocks_ = 0, singles_used_ = 0, pairs_used_ = 0;
  bool has_double_block_ = true;
  BlockEquations<SplitBlock> lowest_;
  BlockEquations<Block> wide_lowest_;
  std::vector<BlockEquations<FloatBlock>> singles_;
  std::vector<BlockEquations<WideBlock>> pairs_;
};

}  // namespace pulsemill::solver
