#pragma once

#include <functional>
#include <istream>
#include <memory>

#include "io/measured/channel.hpp"

namespace pulsemill::io {

/// Opens a file that lies beside the record's header. Throws InputError.
using OpenBeside = std::function<std::unique_ptr<std::istream>(const std::string& name)>;

/// Reads one signal of a WFDB record, of one segment or many. `header` is the name of its .hea file, and `file` what
/// messages call it. Throws InputError.
analysis::MeasuredWave read_wfdb_record(const std::string& header, const OpenBeside& open, const std::string& file,
                                        const WaveHints& hints, std::vector<std::string>& warnings);

}  // namespace pulsemill::io
