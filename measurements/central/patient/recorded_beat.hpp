#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "base/table/table.hpp"

namespace pulsemill::measurements::central {

/// Which of a recording's channels and seconds to use.
struct RecordingChoice {
  std::string flow, pressure;  ///< a name, or a number from 1; by default the only one that could be meant
  std::optional<double> from, to;

  [[nodiscard]] bool is_made() const { return !flow.empty() || !pressure.empty() || from || to; }
};

/// The table of one beat that a recording comes to, in any format that `analyse` reads: the beat itself, or the median
/// of many, which are cut at the feet of the flow. `warnings` gain which channels were read. Throws InputError.
Table read_recorded_beat(const std::filesystem::path& path, const RecordingChoice& choice, bool wants_peripheral,
                         Warnings& warnings);

}  // namespace pulsemill::measurements::central
