#include "measurements/waves/formats/recording.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>

#include "base/files/input.hpp"
#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "measurements/waves/formats/wave_table.hpp"
#include "measurements/waves/formats/wfdb.hpp"

namespace pulsemill::measurements {
namespace {

namespace fs = std::filesystem;

std::unique_ptr<std::istream> open_for_reading(const fs::path& path) {
  Inputs::note(path);
  std::error_code absent;
  auto stream = std::make_unique<std::ifstream>(path, std::ios::binary);
  const int error = fs::is_directory(path, absent) ? EISDIR : errno;
  if (!*stream || fs::is_directory(path, absent)) {
    throw InputError({path.string()}, std::string("cannot read the file: ") + std::strerror(error));
  }
  return stream;
}

std::optional<fs::path> wfdb_header_of(const fs::path& path) {
  std::error_code absent;
  const std::string ending = lower_case(path.extension().string());
  if (ending == ".hea") return path;
  const bool is_signal_file = ending == ".dat" || ending == ".mat";
  const fs::path header = is_signal_file ? fs::path(path).replace_extension(".hea") : fs::path(path) += ".hea";
  const bool may_be_record = is_signal_file || !fs::exists(path, absent);
  return may_be_record && fs::exists(header, absent) ? std::optional(header) : std::nullopt;
}

}  // namespace

MeasuredWave read_measured_wave(const fs::path& path, const WaveHints& hints, Warnings& warnings) {
  const std::optional<fs::path> header = wfdb_header_of(path);
  if (!header) return read_wave_table(*open_for_reading(path), path.string(), hints, warnings);
  const auto open = [&](const std::string& name) { return open_for_reading(header->parent_path() / name); };
  return read_wfdb_record(header->filename(), open, header->string(), hints, warnings);
}

bool is_recording_there(const fs::path& path) {
  std::error_code absent;
  const fs::path file = wfdb_header_of(path).value_or(path);
  return fs::exists(file, absent) && !fs::is_directory(file, absent);
}

}  // namespace pulsemill::measurements
