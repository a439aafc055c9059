#include "measurements/waves/formats/wfdb.hpp"

#include <algorithm>
#include <iterator>
#include <optional>
#include <span>

#include "analysis/beat/summary.hpp"
#include "base/table/unit_columns.hpp"
#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "measurements/waves/formats/wfdb_header.hpp"

namespace pulsemill::measurements {
namespace {

/// The stored samples of a signal file, one after another.
class SampleStream {
 public:
  SampleStream(std::unique_ptr<std::istream> stream, const WfdbHeader::Signal& signal, const std::string& file)
      : stream_(std::move(stream)),
        format_(signal.format),
        bits_(format_ == 212  ? 12
              : format_ == 80 ? 8
                              : format_) {
    if (format_ != 16 && format_ != 212 && format_ != 24 && format_ != 32 && format_ != 80) {
      throw InputError({file}, "the signal " + quote(signal.name) + " has format " + std::to_string(format_) +
                                   "; expected 16, 212, 24, 32 or 80. WFDB's rdsamp can turn it into a table");
    }
    stream_->ignore(signal.offset);
  }

  /// The lowest value marks a sample as missing.
  [[nodiscard]] std::int64_t missing() const { return -(std::int64_t{1} << (bits_ - 1)); }

  /// Nothing at the end of the file.
  std::optional<std::int64_t> next() {
    std::int64_t stored = 0;
    if (format_ != 212) {
      for (int shift = 0; shift < bits_; shift += 8) stored |= byte() << shift;
    } else if ((is_second_ = !is_second_)) {  // two samples in three bytes, whose middle one has both high nibbles
      stored = byte();
      middle_ = byte();
      stored |= (middle_ & 0x0F) << 8;
    } else {
      stored = byte() | (middle_ & 0xF0) << 4;
    }
    if (has_ended_) return std::nullopt;
    if (format_ == 80) return stored + missing();
    return stored >= -missing() ? stored + 2 * missing() : stored;
  }

 private:
  std::int64_t byte() {
    const int value = stream_->rdbuf()->sbumpc();
    has_ended_ = has_ended_ || value == std::char_traits<char>::eof();
    return has_ended_ ? 0 : value;
  }

  std::unique_ptr<std::istream> stream_;
  std::int64_t format_, bits_, middle_ = 0;
  bool is_second_ = false, has_ended_ = false;
};

struct RecordFiles {
  const OpenBeside& open;
  const std::string& file;
  Warnings& warnings;
  const std::function<void()>& meanwhile;

  [[nodiscard]] WfdbHeader header(const std::string& name, const std::string& called) const {
    const std::unique_ptr<std::istream> stream = open(name);
    return WfdbHeader::parse(std::string(std::istreambuf_iterator<char>(*stream), {}), called);
  }

  /// Appends a signal of a record of one segment, which starts at this frame.
  void add(const WfdbHeader& record, std::size_t index, double first_frame, double frame_rate,
           MeasuredWave& wave) const {
    const WfdbHeader::Signal& signal = record.signals[index];
    if (signal.file == "~") {
      throw InputError({file},
                       "this header only lays out the signals of a record of several segments; give that "
                       "record's own header, which lists the segments");
    }
    std::int64_t before = 0, frame_size = 0;  // signals that share a file take turns in it
    for (std::size_t k = 0; k < record.signals.size(); ++k) {
      if (k == index) before = frame_size;
      if (record.signals[k].file == signal.file) frame_size += record.signals[k].per_frame;
    }
    SampleStream samples(open(signal.file), signal, file);
    std::uint64_t sum = 0;
    std::int64_t frame = 0, place = 0;
    while (record.frames == 0 || frame < record.frames) {
      const std::optional<std::int64_t> stored = samples.next();
      if (!stored) break;
      if (const std::int64_t own = place - before; own >= 0 && own < signal.per_frame) {
        sum += *stored;
        wave.times.push_back((first_frame + frame - signal.skew + static_cast<double>(own) / signal.per_frame) /
                             frame_rate);
        wave.values.push_back(*stored == samples.missing() ? analysis::not_found
                                                           : (*stored - signal.baseline) / signal.gain);
      }
      if (++place < frame_size) continue;
      place = 0;
      if (++frame % 65'536 == 0) meanwhile();
    }
    if (frame < record.frames) {
      warnings.push_back(file + ": " + quote(signal.file) + " is cut short, at " + std::to_string(frame) + " of " +
                         std::to_string(record.frames) + " samples");
    } else if (record.frames > 0 && signal.checksum.value_or(0) != 0 &&
               (sum - signal.checksum.value_or(0)) % 65'536 != 0) {
      warnings.push_back(file + ": " + quote(signal.file) + " does not match the header's checksum; it may be damaged");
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

/// The factor from one unit to another of its kind.
std::optional<double> conversion(const std::string& from, const std::string& to) {
  if (fold_name(from) == fold_name(to)) return 1;
  for (const UnitKind kind : {UnitKind::pressure, UnitKind::flow}) {
    if (const auto a = unit_in(from, kind), b = unit_in(to, kind); a && b) return *a / *b;
  }
  return std::nullopt;
}

}  // namespace

MeasuredWave read_wfdb_record(const std::string& header, const OpenBeside& open, const std::string& file,
                              const WaveHints& hints, Warnings& warnings) {
  const RecordFiles files{open, file, warnings, hints.meanwhile};
  const WfdbHeader record = files.header(header, file);
  const auto segment_header = [&](const WfdbHeader::Segment& segment) {
    return files.header(segment.name + ".hea", file + ", segment " + quote(segment.name));
  };
  const auto is_gap = [](const WfdbHeader::Segment& segment) { return segment.name == "~"; };

  // The first segment names every signal of the record.
  const auto first = std::ranges::find_if_not(record.segments, is_gap);
  const std::vector<Channel> channels = channels_in(first == record.segments.end() ? record : segment_header(*first));
  const std::size_t chosen = choose_channel(channels, hints, file);

  MeasuredWave wave;
  Channel channel = channels[chosen];  // in the unit of its first samples
  std::string other_unit;              // to which there is no conversion, and where
  bool is_calibrated = true;
  const auto add = [&](const WfdbHeader& part, std::size_t index, double first_frame, const std::string& segment) {
    const WfdbHeader::Signal& signal = part.signals[index];
    const std::size_t start = wave.values.size();
    if (start == 0) channel.unit = signal.units;
    // The user's rate counts the signal's samples, of which a frame may hold several.
    files.add(part, index, first_frame, hints.rate ? *hints.rate / signal.per_frame : record.frame_rate, wave);
    const std::optional<double> factor = conversion(signal.units, channel.unit);
    if (!factor) other_unit = quote(signal.units) + " in the segment " + quote(segment);
    for (double& value : std::span(wave.values).subspan(start)) value *= factor.value_or(1);
    is_calibrated = is_calibrated && signal.is_calibrated;
  };
  if (record.segments.empty()) add(record, chosen, 0, "");
  double frame = 0;
  for (const WfdbHeader::Segment& segment : record.segments) {
    hints.meanwhile();
    const WfdbHeader part = is_gap(segment) || segment.frames == 0 ? WfdbHeader{} : segment_header(segment);
    if (const auto place = place_in(part, channels, chosen, first->frames == 0)) add(part, *place, frame, segment.name);
    frame += segment.frames;
  }
  settle_signal(wave, channel, hints, file, warnings);

  const bool has_scale = !wave.is_ppg && !hints.is_shape_only;
  if (!other_unit.empty()) {
    const std::string change = "the unit changes from " + quote(channel.unit) + " to " + other_unit;
    if (has_scale) throw InputError({file}, change + "; give the header of one segment");
    warnings.push_back(file + ": " + change + ", so the height of the beats may change there");
  }
  if (has_scale && !is_calibrated) {
    warnings.push_back(file + ": the signal is uncalibrated, as its gain is 0 or missing. WFDB's default of 200 is " +
                       "used, so the times are right, and the levels mean nothing");
  }
  return wave;
}

}  // namespace pulsemill::measurements
