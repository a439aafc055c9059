#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace pulsemill::measurements {

struct Peak {
  std::size_t sample = 0;
  std::size_t scale = 0;  ///< of its window: about half a beat, in samples
};

/// Multi-scale peak detection (MSPTD; Bishop and Ercole 2018), in overlapping windows of a signal at the coarse rate,
/// and at the scales of real heart rates alone, as in MSPTDfast (Charlton et al. 2024). A sample is a maximum at scale
/// k if it is above the two that lie k away. The window's scale is the one with most maxima, and a peak is a maximum at
/// every scale up to that.
std::vector<Peak> multiscale_peaks(std::span<const double> signal);

}  // namespace pulsemill::measurements
