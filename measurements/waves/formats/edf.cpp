#include "measurements/waves/formats/edf.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <tuple>

#include "base/files/input.hpp"
#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "measurements/waves/formats/text_lines.hpp"

namespace pulsemill::measurements {
namespace {

/// The header's fields of fixed width, from left to right.
class EdfFields {
 public:
  EdfFields(std::istream& stream, const std::string& file) : stream_(stream), file_(file) {}

  std::string bytes(std::size_t width) {
    std::string field(width, ' ');
    if (!stream_.read(field.data(), width)) throw InputError({file_}, "the EDF header is cut short");
    return field;
  }

  /// The standard asks for ASCII and spaces, but recorders also write "µV" and pad with zeros.
  std::string text(std::size_t width) {
    std::string field = bytes(width);
    std::ranges::replace_if(field, is_control, ' ');
    Warnings of_encoding;
    return std::string(trim(decode_text(field, file_, of_encoding)));
  }

  [[nodiscard]] double number(const std::string& field, const char* what, Range range = {}) const {
    const auto value = recorded_number(field);
    if (value && range.contains(*value)) return *value;
    throw InputError({file_},
                     std::string("expected ") + what + range.text() + " in the EDF header, found " + quote(field));
  }

  /// A field of each signal.
  std::vector<std::string> of_each(std::size_t signals, std::size_t width) {
    std::vector<std::string> fields(signals);
    for (std::string& field : fields) field = text(width);
    return fields;
  }

 private:
  std::istream& stream_;
  const std::string& file_;
};

/// Where the chosen signal lies in each data record, and what its numbers mean.
struct EdfLayout {
  std::size_t sample_bytes = 2, record_bytes = 0;
  std::size_t offset = 0, samples = 0;
  std::optional<std::size_t> clock;  ///< the offset of the record's own time, if records may have gaps between them
  double records = -1;               ///< −1 while it is being recorded
  double duration = 0;               ///< of a record, s
  double gain = 1, zero = 0;         ///< value = zero + gain × stored
};

EdfLayout read_edf_header(std::istream& stream, const TrackRequest& request, Track& track) {
  constexpr std::size_t most_record_bytes = 1 << 28;
  EdfFields fields(stream, request.file);
  EdfLayout layout{.sample_bytes = fields.bytes(8).ends_with("BIOSEMI") ? 3U : 2U};
  fields.bytes(80 + 80 + 8 + 8 + 8);  // the patient, the recording, its date and time, and the header's length
  const bool has_gaps = fields.text(44).find("DF+D") == 1;
  layout.records = fields.number(fields.text(8), "the number of records");
  layout.duration = fields.number(fields.text(8), "the seconds in a record", Range::between(0, 1e6));
  const std::size_t signals = fields.number(fields.text(4), "the number of signals", Range::between(1, 9999));
  const auto labels = fields.of_each(signals, 16);
  fields.bytes(80 * signals);  // transducers
  const auto units = fields.of_each(signals, 8), lowest = fields.of_each(signals, 8),
             highest = fields.of_each(signals, 8);
  const auto lowest_stored = fields.of_each(signals, 8), highest_stored = fields.of_each(signals, 8);
  fields.bytes(80 * signals);  // filters
  const auto counts = fields.of_each(signals, 8);
  fields.bytes(32 * signals);

  std::vector<Channel> channels;
  for (std::size_t k = 0; k < signals; ++k)
    channels.push_back({labels[k], units[k], !labels[k].ends_with("DF Annotations")});
  track = request.begin(channels);
  for (std::size_t k = 0; k < signals; ++k) {
    const std::size_t samples = fields.number(counts[k], "the samples in a record", Range::between(0, 1e8));
    if (has_gaps && !channels[k].may_be_wave && !layout.clock) layout.clock = layout.record_bytes;
    if (k == track.place) std::tie(layout.offset, layout.samples) = std::pair(layout.record_bytes, samples);
    layout.record_bytes += samples * layout.sample_bytes;
  }
  const auto limit = [&](const std::vector<std::string>& all) {
    return fields.number(all[track.place], "a signal's limits");
  };
  layout.gain = (limit(highest) - limit(lowest)) / (limit(highest_stored) - limit(lowest_stored));
  layout.zero = limit(lowest) - layout.gain * limit(lowest_stored);
  const char* const fault = !track.channel.may_be_wave    ? "holds annotations"
                            : !std::isnormal(layout.gain) ? "has no scale, as two of its limits are equal"
                            : layout.samples == 0 || layout.duration == 0 ? "has no sample rate"
                            : layout.record_bytes > most_record_bytes     ? "lies in records that are too long"
                                                                          : nullptr;
  if (fault != nullptr) throw InputError({request.file}, "the signal " + quote(track.channel.name) + " " + fault);
  return layout;
}

/// Little-endian, in two's complement.
std::int64_t signed_number(std::string_view bytes) {
  std::int64_t value = static_cast<std::int8_t>(bytes.back());  // NOLINT(bugprone-signed-char-misuse): the sign
  for (std::size_t k = bytes.size() - 1; k-- > 0;) value = 256 * value + static_cast<unsigned char>(bytes[k]);
  return value;
}

}  // namespace

bool is_edf(std::string_view bytes) {
  const bool has_version = bytes.starts_with("0       ") || bytes.starts_with(
                                                                "\xFF"
                                                                "BIOSEMI");
  return has_version && bytes.size() >= 256 && bytes.find('\n') > 255;
}

Track read_edf(std::istream& stream, const TrackRequest& request) {
  Track track;
  const EdfLayout layout = read_edf_header(stream, request, track);
  const double duration = request.options.rate ? layout.samples / *request.options.rate : layout.duration;
  std::string bytes(layout.record_bytes, 0);
  const std::string_view record = bytes;
  std::size_t records = 0;
  for (; (layout.records <= 0 || records < layout.records) && stream.read(bytes.data(), bytes.size()); ++records) {
    request.options.meanwhile();
    double start = records * duration;
    if (layout.clock && !request.options.rate) {  // its annotations begin with "+SECONDS" and the byte 20
      const std::string_view notes = record.substr(*layout.clock);
      const std::optional<double> onset = parse_number(notes.substr(0, notes.find('\x14')));
      if (!onset || (records > 0 && *onset < track.times.back())) {
        throw InputError({request.file},
                         "record " + count_text(records + 1) + " has no time, or one before the last record's");
      }
      start = *onset;
    }
    for (std::size_t n = 0; n < layout.samples; ++n) {
      track.times.push_back(start + n * duration / layout.samples);
      const std::string_view stored = record.substr(layout.offset + n * layout.sample_bytes, layout.sample_bytes);
      track.values.push_back(layout.zero + layout.gain * signed_number(stored));
    }
  }
  if (records < layout.records) {
    request.warn("the file is cut short, at " + count_text(records) + " of " + format_number(layout.records) +
                 " records");
  }
  return track;
}

}  // namespace pulsemill::measurements
