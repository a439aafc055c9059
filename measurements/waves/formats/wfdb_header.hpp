#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pulsemill::measurements {

/// The header file of a record in PhysioNet's WFDB format.
struct WfdbHeader {
  struct Signal {
    std::string file, name, units = "mV";
    std::int64_t format = 0;
    std::int64_t per_frame = 1;  ///< samples
    std::int64_t skew = 0;       ///< frames
    std::int64_t offset = 0;     ///< bytes before the first sample, or samples in a FLAC file
    double gain = 200;           ///< stored = gain × value + baseline
    bool is_calibrated = false;  ///< or the header gives no gain, or 0
    double baseline = 0;
    std::optional<std::int64_t> checksum;
  };
  struct Segment {
    std::string name;  ///< of a record, or "~" for a gap
    std::int64_t frames = 0;
  };

  double frame_rate = 250;  ///< Hz
  std::int64_t frames = 0;  ///< 0 if the header does not say
  std::vector<Signal> signals;
  std::vector<Segment> segments;  ///< in place of signals, in a record that is made of others

  /// Throws InputError.
  static WfdbHeader parse(std::string_view bytes, const std::string& file);
};

}  // namespace pulsemill::measurements
