#include "measurements/waves/formats/wfdb.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <map>
#include <optional>
#include <span>

#include "base/text/words.hpp"
#include "measurements/waves/formats/flac.hpp"
#include "measurements/waves/formats/wfdb_header.hpp"

namespace pulsemill::measurements {
namespace {

bool is_flac(const WfdbHeader::Signal& signal) { return signal.format > 500; }

/// The lowest value, which marks a sample as missing. Throws InputError for a format that is not read.
std::int64_t missing_mark(const WfdbHeader::Signal& signal, const std::string& file) {
  static const std::map<std::int64_t, int> bits{{16, 16},  {24, 24}, {32, 32},  {80, 8},
                                                {212, 12}, {508, 8}, {516, 16}, {524, 24}};
  if (bits.contains(signal.format)) return -(std::int64_t{1} << (bits.at(signal.format) - 1));
  throw InputError({file},
                   "the signal " + quote(signal.name) + " has format " + std::to_string(signal.format) +
                       "; expected 16, 24, 32, 80, 212, 508, 516 or 524. WFDB's rdsamp can turn it into a table");
}

/// The stored samples of a signal file that is not compressed, one after another.
class SampleStream {
 public:
  SampleStream(std::istream& stream, const WfdbHeader::Signal& signal, std::int64_t lowest)
      : stream_(stream), format_(signal.format), lowest_(lowest) {
    stream_.ignore(signal.offset);
  }

  /// Nothing at the end of the file.
  std::optional<std::int64_t> next() {
    std::int64_t stored = 0;
    if (format_ != 212) {
      for (int shift = 0; shift < (format_ == 80 ? 8 : format_); shift += 8) stored |= byte() << shift;
    } else if ((is_second_ = !is_second_)) {  // two samples in three bytes, whose middle one has both high nibbles
      stored = byte();
      middle_ = byte();
      stored |= (middle_ & 0x0F) << 8;
    } else {
      stored = byte() | (middle_ & 0xF0) << 4;
    }
    if (has_ended_) return std::nullopt;
    if (format_ == 80) return stored + lowest_;
    return stored >= -lowest_ ? stored + 2 * lowest_ : stored;
  }

 private:
  std::int64_t byte() {
    const int value = stream_.rdbuf()->sbumpc();
    has_ended_ = has_ended_ || value == std::char_traits<char>::eof();
    return has_ended_ ? 0 : value;
  }

  std::istream& stream_;
  std::int64_t format_, lowest_, middle_ = 0;
  bool is_second_ = false, has_ended_ = false;
};

/// Gives `take` each stored sample of a signal. Returns false if the file is damaged.
bool read_stored(std::istream& stream, const WfdbHeader& record, std::size_t index, const std::string& file,
                 auto take) {
  const WfdbHeader::Signal& signal = record.signals[index];
  std::int64_t before = 0,
               frame_size = 0;  // signals that share a file take turns in it, or are a FLAC stream's channels
  for (std::size_t k = 0; k < record.signals.size(); ++k) {
    if (k == index) before = frame_size;
    if (record.signals[k].file == signal.file) frame_size += is_flac(signal) ? 1 : record.signals[k].per_frame;
  }
  std::int64_t left = record.frames > 0 ? record.frames * signal.per_frame : INT64_MAX;
  if (is_flac(signal)) {
    std::int64_t skipped = 0;
    return decode_flac(stream, file + ", " + quote(signal.file), before, frame_size,
                       [&](std::span<const std::int32_t> block) {
                         for (const std::int32_t stored : block) {
                           if (skipped++ >= signal.offset && left-- > 0) take(stored);
                         }
                       });
  }
  SampleStream samples(stream, signal, missing_mark(signal, file));
  for (std::int64_t place = 0; left > 0; place = (place + 1) % frame_size) {
    const std::optional<std::int64_t> stored = samples.next();
    if (!stored) break;
    if (place < before || place >= before + signal.per_frame) continue;
    take(*stored);
    --left;
  }
  return true;
}

struct RecordFiles {
  const OpenBeside& open;
  const TrackRequest& request;

  [[nodiscard]] WfdbHeader header(const std::string& name, const std::string& called) const {
    const std::unique_ptr<std::istream> stream = open(name);
    return WfdbHeader::parse(std::string(std::istreambuf_iterator<char>(*stream), {}), called);
  }

  /// Appends a signal of a record of one segment, which starts at this frame.
  void add(const WfdbHeader& record, std::size_t index, double first_frame, double frame_rate, Track& track) const {
    const WfdbHeader::Signal& signal = record.signals[index];
    if (signal.file == "~") {
      throw InputError({request.file},
                       "this header only lays out the signals of a record of several segments; give that "
                       "record's own header, which lists the segments");
    }
    const std::int64_t missing = missing_mark(signal, request.file);
    std::uint64_t sum = 0;
    std::int64_t count = 0;
    const bool is_sound = read_stored(*open(signal.file), record, index, request.file, [&](std::int64_t stored) {
      const std::int64_t frame = count / signal.per_frame, own = count % signal.per_frame;
      sum += stored;
      track.times.push_back((first_frame + frame - signal.skew + static_cast<double>(own) / signal.per_frame) /
                            frame_rate);
      track.values.push_back(stored == missing ? NAN : (stored - signal.baseline) / signal.gain);
      if (++count % 65'536 == 0) request.options.meanwhile();
    });
    if (const std::int64_t frames = count / signal.per_frame;
        frames < record.frames || (record.frames == 0 && !is_sound)) {
      request.warn(quote(signal.file) + (is_sound ? " is" : " is damaged, and so") + " cut short, at " +
                   std::to_string(frames) + (record.frames > 0 ? " of " + std::to_string(record.frames) : "") +
                   " samples");
    } else if (record.frames > 0 && signal.checksum.value_or(0) != 0 &&
               (sum - signal.checksum.value_or(0)) % 65'536 != 0) {
      request.warn(quote(signal.file) + " does not match the header's checksum; it may be damaged");
    }
  }
};

std::vector<Channel> channels_in(const WfdbHeader& record) {
  std::vector<Channel> channels;
  for (const WfdbHeader::Signal& signal : record.signals) channels.push_back({signal.name, signal.units});
  return channels;
}

/// Where a segment has the chosen signal: the one of its name, counting among any that share it. Names are optional,
/// and without a layout segment every signal keeps its place.
std::optional<std::size_t> place_in(const WfdbHeader& segment, const std::vector<Channel>& channels, std::size_t chosen,
                                    bool has_layout) {
  const std::string& name = channels[chosen].name;
  const auto namesakes = std::ranges::count(channels, name, &Channel::name);
  auto earlier = std::ranges::count(std::span(channels).first(chosen), name, &Channel::name);
  if (std::ranges::count(segment.signals, name, &WfdbHeader::Signal::name) == namesakes) {
    for (std::size_t k = 0;; ++k) {
      if (segment.signals[k].name == name && earlier-- == 0) return k;
    }
  }
  return !has_layout && chosen < segment.signals.size() ? std::optional(chosen) : std::nullopt;
}

}  // namespace

Track read_wfdb_record(const std::string& header, const OpenBeside& open, const TrackRequest& request) {
  const WaveOptions& options = request.options;
  const RecordFiles files{open, request};
  const WfdbHeader record = files.header(header, request.file);
  const auto segment_header = [&](const WfdbHeader::Segment& segment) {
    return files.header(segment.name + ".hea", request.file + ", segment " + quote(segment.name));
  };
  const auto is_gap = [](const WfdbHeader::Segment& segment) { return segment.name == "~"; };

  // The first segment names every signal of the record.
  const auto first = std::ranges::find_if_not(record.segments, is_gap);
  const std::vector<Channel> channels = channels_in(first == record.segments.end() ? record : segment_header(*first));
  Track track = request.begin(channels);
  const auto add = [&](const WfdbHeader& part, std::size_t index, double first_frame, const std::string& segment) {
    const WfdbHeader::Signal& signal = part.signals[index];
    const std::size_t start = track.values.size();
    // The user's rate counts the signal's samples, of which a frame may hold several.
    files.add(part, index, first_frame, options.rate ? *options.rate / signal.per_frame : record.frame_rate, track);
    track.convert(start, signal.units, "in the segment " + quote(segment));
    track.has_gain = track.has_gain && signal.is_calibrated;
  };
  if (record.segments.empty()) add(record, track.place, 0, "");
  double frame = 0;
  for (const WfdbHeader::Segment& segment : record.segments) {
    options.meanwhile();
    const WfdbHeader part = is_gap(segment) || segment.frames == 0 ? WfdbHeader{} : segment_header(segment);
    if (const auto place = place_in(part, channels, track.place, first->frames == 0))
      add(part, *place, frame, segment.name);
    frame += segment.frames;
  }
  return track;
}

}  // namespace pulsemill::measurements
