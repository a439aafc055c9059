#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "io/export/source.hpp"

namespace pulsemill::io::exporting {

/// The waves of a block's subjects. They are all in memory, so any thread may look at them.
class Waves {
 public:
  /// Visits the subjects in order, a block at a time, with these signals at every site.
  static void for_each_block(const Source& source, std::span<const Signal> signals,
                             const std::function<void(Block&, const Waves&)>& visit);

  [[nodiscard]] std::size_t rows() const { return subjects_.size(); }
  [[nodiscard]] std::uint64_t subject(std::size_t row) const { return subjects_[row]; }
  [[nodiscard]] std::size_t samples(std::size_t row) const { return samples_[row]; }

  /// The stored samples, without their padding.
  [[nodiscard]] std::span<const float> at(const Site& site, const Signal& signal, std::size_t row) const {
    return {by_signal_[signal.index].data() + (row * sites_ + site.index) * room_, samples_[row]};
  }

 private:
  explicit Waves(const Source& source);
  void read(const Reader& reader, std::span<const Signal> signals, Block& block);

  std::size_t sites_;
  std::size_t room_;  ///< for each wave, in samples
  std::vector<std::uint64_t> subjects_;
  std::vector<std::size_t> samples_;
  std::vector<std::vector<float>> by_signal_;
};

}  // namespace pulsemill::io::exporting
