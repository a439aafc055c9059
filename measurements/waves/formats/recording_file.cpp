#include "measurements/waves/formats/recording_file.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "base/files/input.hpp"
#include "base/text/words.hpp"
#include "measurements/waves/formats/biopac.hpp"
#include "measurements/waves/formats/edf.hpp"
#include "measurements/waves/formats/labchart.hpp"
#include "measurements/waves/formats/table/wave_table.hpp"
#include "measurements/waves/formats/vitaldb.hpp"
#include "measurements/waves/formats/wfdb.hpp"

namespace pulsemill::measurements {
namespace {

namespace fs = std::filesystem;

struct TextFormat {
  bool (*is_its)(std::string_view text);
  Track (*read)(TextLines& lines, const TrackRequest& request);
};

const TextFormat* text_format_of(std::string_view text) {
  static constexpr std::array formats{TextFormat{is_labchart, read_labchart}, TextFormat{is_biopac, read_biopac},
                                      TextFormat{is_vitaldb, read_vitaldb}};
  const auto found = std::ranges::find_if(formats, [&](const TextFormat& format) { return format.is_its(text); });
  return found == formats.end() ? nullptr : &*found;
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

bool is_edf_file(const fs::path& path) {
  if (std::error_code absent; !fs::is_regular_file(path, absent)) return false;
  std::array<char, 256> start{};
  return is_edf({start.data(), static_cast<std::size_t>(open_input(path)->read(start.data(), start.size()).gcount())});
}

/// A file that is not text is named for what its ending says that it is.
DecodedText first_piece(TextReader& pieces, const std::string& file) {
  static const std::map<std::string, std::string> binary{
      {".acq", "Biopac's own binary file; save it as text in AcqKnowledge"},
      {".adicht", "LabChart's own binary file; export it as LabChart text"},
      {".vital", "a Vital Recorder file; export its tracks as CSV"},
      {".mat", "a MATLAB file; write the wave as a table, with writematrix"},
      {".dat", "a binary file; if it is a WFDB record's, its .hea file must lie beside it"},
      {".edf", "no EDF file that can be read: it lacks EDF's header, or comes through a pipe"}};
  try {
    return pieces.next().value_or(DecodedText{});
  } catch (const InputError&) {
    const auto known = binary.find(lower_case(fs::path(file).extension().string()));
    if (known == binary.end()) throw;
    throw InputError({file}, "this is " + known->second);
  }
}

}  // namespace

bool is_recording_there(const fs::path& path) {
  std::error_code absent;
  const fs::path file = wfdb_header_of(path).value_or(path);
  return fs::exists(file, absent) && !fs::is_directory(file, absent);
}

bool is_recorders_file(const fs::path& path) {
  if (wfdb_header_of(path) || is_edf_file(path)) return true;
  if (std::error_code absent; !fs::is_regular_file(path, absent)) return false;
  const std::unique_ptr<std::istream> stream = open_input(path);
  TextReader pieces(*stream, path);
  return text_format_of(first_piece(pieces, path).text) != nullptr;
}

Track read_track(const fs::path& path, const TrackRequest& request) {
  if (const std::optional<fs::path> header = wfdb_header_of(path)) {
    const auto open = [&](const std::string& name) { return open_input(header->parent_path() / name); };
    return read_wfdb_record(header->filename(), open, {*header, request.options, request.warnings, request.choose});
  }
  return is_edf_file(path) ? read_edf(*open_input(path), request) : read_text_track(*open_input(path), request);
}

Track read_text_track(std::istream& stream, const TrackRequest& request, std::size_t piece_bytes) {
  TextReader pieces(stream, request.file, piece_bytes);
  DecodedText first = first_piece(pieces, request.file);
  const TextFormat* const format = text_format_of(first.text);
  if (format == nullptr) return read_wave_table(pieces, std::move(first), request);
  TextLines lines(pieces, std::move(first), request);
  return format->read(lines, request);
}

}  // namespace pulsemill::measurements
