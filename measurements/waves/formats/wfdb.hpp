#pragma once

#include <functional>
#include <istream>
#include <memory>

#include "base/text/messages.hpp"
#include "measurements/waves/formats/channel.hpp"

namespace pulsemill::measurements {

/// Opens a file that lies beside the record's header. Throws InputError.
using OpenBeside = std::function<std::unique_ptr<std::istream>(const std::string& name)>;

/// Reads one signal of a WFDB record, of one segment or many. `header` is the name of its .hea file, and `file` what
/// messages call it. Throws InputError.
MeasuredWave read_wfdb_record(const std::string& header, const OpenBeside& open, const std::string& file,
                              const WaveOptions& options, Warnings& warnings);

}  // namespace pulsemill::measurements
