#pragma once

#include <vector>

#include "io/database/hdf5.hpp"

namespace pulsemill::io::h5 {

/// A dataset, and the scale of each of its dimensions.
struct Scaled {
  hid_t dataset;
  std::vector<hid_t> scales;
};

/// Attaches the scales to datasets that have none yet, by the two attributes of HDF5's Dimension Scale Specification.
/// H5DSattach_scale rewrites a scale's whole list of datasets each time, so its cost goes as the square of their
/// number.
void attach_scales(const std::vector<Scaled>& datasets);

}  // namespace pulsemill::io::h5
