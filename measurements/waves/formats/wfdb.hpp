#pragma once

#include <functional>
#include <istream>
#include <memory>

#include "measurements/waves/channels/track.hpp"

namespace pulsemill::measurements {

/// Opens a file that lies beside the record's header. Throws InputError.
using OpenBeside = std::function<std::unique_ptr<std::istream>(const std::string& name)>;

/// Reads one signal of a WFDB record, of one segment or many. `header` is the name of its .hea file.
Track read_wfdb_record(const std::string& header, const OpenBeside& open, const TrackRequest& request);

}  // namespace pulsemill::measurements
