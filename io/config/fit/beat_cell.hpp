#pragma once

#include <cmath>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/text/messages.hpp"
#include "io/config/fit/targets.hpp"
#include "measurements/waves/analyse.hpp"

/// A wave's cell names a file. In the resolved config it holds what the file came to instead, so that the database
/// needs no other file: "<beat> PERIOD SAMPLE...", or "<failed> REASON".
namespace pulsemill::io {

/// How far a wave's heart rate may be from the one that is given, as a share of that.
inline constexpr double rate_tolerance = 0.15;

/// What the rest of its row says of a wave.
struct WaveContext {
  bool is_calibrated = false;
  double period = NAN;  ///< s, from the heart rate if that is given
};

/// Waves that are handed over in memory, by the row and the column of the table of measurements that they stand in.
using WavesInMemory = std::map<std::pair<std::size_t, std::size_t>, measurements::Samples>;

/// Where the waves of a table of measurements are.
struct WaveStore {
  std::optional<std::filesystem::path> folder;  ///< where paths start; without one, none may be named
  const WavesInMemory& in_memory;
};

/// The cell as the resolved config holds it. Throws InputError if the file is not there. A wave that holds no beat
/// fails only its row.
std::string resolve_beat_cell(const Table& table, std::size_t row, std::size_t column, const Target& target,
                              WaveContext context, const WaveStore& store, Warnings& warnings);

/// Of a resolved cell: its beat, or else nothing and the reason in `failure`. Throws InputError for neither.
std::optional<simulation::fit::Beat> parse_beat_cell(const std::string& cell, std::string& failure);

}  // namespace pulsemill::io
