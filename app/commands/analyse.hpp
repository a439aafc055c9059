#pragma once

#include <optional>
#include <string>

#include "io/measured/wave_table.hpp"

namespace pulsemill::app {

struct AnalyseOptions {
  std::string wave;
  io::WaveHints hints;
  double height = 1.75;            ///< m
  std::optional<double> low_pass;  ///< Hz; 0 for no filter
  bool json = false;
};

/// Prints the points and indices of a user's own recording, and returns the exit status.
int analyse_wave(const AnalyseOptions& options);

}  // namespace pulsemill::app
