#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/measured/measured_wave.hpp"
#include "io/text/table.hpp"

namespace pulsemill::io {

/// What the user says of a table, where the table does not say it.
struct WaveHints {
  std::string column;          ///< a name, or a number from 1
  std::string signal;          ///< "pressure" or "ppg"
  std::optional<double> rate;  ///< Hz, in place of a column of times
};

/// Reads one signal and its times. What had to be assumed is added to `warnings`. Throws InputError.
analysis::MeasuredWave read_wave(const Table& table, const WaveHints& hints, std::vector<std::string>& warnings);

}  // namespace pulsemill::io
