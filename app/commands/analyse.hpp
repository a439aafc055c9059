#pragma once

#include <string>

#include "measurements/waves/formats/channel.hpp"

namespace pulsemill::app {

struct AnalyseOptions {
  std::string wave;
  measurements::WaveHints hints;
  measurements::MeasuredOptions analysis;
  std::string polarity = "auto";
  std::string plot;
  bool json = false;
  bool overwrite = false;
};

/// Prints the points and indices of a user's own recording, and returns the exit status.
int analyse_wave(const AnalyseOptions& options);

}  // namespace pulsemill::app
