#include "measurements/waves/formats/wfdb.hpp"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <optional>
#include <span>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/beat/summary.hpp"
#include "base/files/input.hpp"
#include "base/text/messages.hpp"
#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "base/units.hpp"

namespace pulsemill::measurements {
namespace {

/// The header file of a record in PhysioNet's WFDB format.
struct WfdbHeader {
  struct Signal {
    std::string file, name, units = "mV";
    std::int64_t format = 0;
    std::int64_t per_frame = 1;  ///< samples
    std::int64_t skew = 0;       ///< frames
    std::int64_t offset = 0;     ///< bytes before the first sample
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

/// The fields of one line, from left to right.
class HeaderLine {
 public:
  HeaderLine(const std::string& text, Origin origin) : fields_(text), origin_(std::move(origin)) {}

  /// Empty after the last.
  std::string next() {
    std::string field;
    fields_ >> field;
    return field;
  }

  std::string rest() {
    std::string text;
    std::getline(fields_, text);
    return std::string(trim(text));
  }

  [[nodiscard]] double number(std::string_view text, const char* what, Range range = {}) const {
    const auto value = parse_number(text);
    if (value && range.contains(*value)) return *value;
    throw InputError(origin_, std::string("expected ") + what + range.text() + ", found " + quote(text));
  }

  [[nodiscard]] std::int64_t count(std::string_view text, const char* what, double least = 0,
                                   double most = 1e12) const {
    return static_cast<std::int64_t>(number(text, what, Range::between(least, most)));
  }

 private:
  std::istringstream fields_;
  Origin origin_;
};

/// Cuts off what follows the first of this mark, if the mark is there.
std::optional<std::string> cut_after(std::string& field, char mark) {
  const std::size_t at = field.find(mark);
  if (at == std::string::npos) return std::nullopt;
  std::string tail = field.substr(at + 1);
  field.erase(at);
  return tail;
}

/// FILE FORMATxPER_FRAME:SKEW+OFFSET GAIN(BASELINE)/UNITS BITS ZERO FIRST CHECKSUM BLOCK NAME
WfdbHeader::Signal read_signal(HeaderLine& line) {
  WfdbHeader::Signal signal{.file = line.next()};
  std::string format = line.next(), gain = line.next();
  if (const auto offset = cut_after(format, '+')) signal.offset = line.count(*offset, "a byte offset");
  if (const auto skew = cut_after(format, ':')) signal.skew = line.count(*skew, "a skew");
  if (const auto each = cut_after(format, 'x')) signal.per_frame = line.count(*each, "the samples in a frame", 1, 1e4);
  signal.format = line.count(format, "a format");

  if (const auto units = cut_after(gain, '/')) signal.units = *units;
  const std::optional<std::string> baseline = cut_after(gain, '(');
  signal.is_calibrated = !gain.empty() && line.number(gain, "a gain") != 0;
  if (signal.is_calibrated) signal.gain = line.number(gain, "a gain");
  line.next();
  const std::string zero = line.next();
  if (baseline || !zero.empty()) {
    signal.baseline = line.number(baseline ? baseline->substr(0, baseline->find(')')) : zero, "a baseline");
  }
  line.next();
  if (const std::string sum = line.next(); !sum.empty()) signal.checksum = line.count(sum, "a checksum", -1e12);
  line.next();
  signal.name = line.rest();
  if (signal.name.ends_with(',')) signal.name.pop_back();  // as in the Pulse Wave Database
  return signal;
}

WfdbHeader WfdbHeader::parse(std::string_view bytes, const std::string& file) {
  Warnings of_comments;  // where a header's accents are
  std::istringstream text(decode_text(bytes, file, of_comments));
  Origin origin{file};
  const auto next_line = [&](const char* what) {
    for (std::string line; std::getline(text, line);) {
      ++origin.line;
      if (!trim(line).empty() && !trim(line).starts_with('#')) return HeaderLine(line, origin);
    }
    throw InputError({file}, std::string("the header ends early; expected a line for ") + what);
  };

  WfdbHeader header;
  HeaderLine record = next_line("the record");
  std::string name = record.next();
  const std::optional<std::string> segments = cut_after(name, '/');
  const std::int64_t signals = record.count(record.next(), "the number of signals");
  if (std::string rate = record.next(); !rate.empty()) {
    cut_after(rate, '/');
    header.frame_rate = record.number(rate, "the samples a second", Range::between(1e-6, 1e7));
  }
  if (const std::string frames = record.next(); !frames.empty()) header.frames = record.count(frames, "a length");

  for (std::int64_t left = segments ? record.count(*segments, "the number of segments") : 0; left > 0; --left) {
    HeaderLine line = next_line("each segment");
    header.segments.push_back({line.next(), line.count(line.next(), "a length")});
  }
  for (std::int64_t left = segments ? 0 : signals; left > 0; --left) {
    HeaderLine line = next_line("each signal");
    header.signals.push_back(read_signal(line));
  }
  return header;
}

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
                              const WaveOptions& options, Warnings& warnings) {
  const RecordFiles files{open, file, warnings, options.meanwhile};
  const WfdbHeader record = files.header(header, file);
  const auto segment_header = [&](const WfdbHeader::Segment& segment) {
    return files.header(segment.name + ".hea", file + ", segment " + quote(segment.name));
  };
  const auto is_gap = [](const WfdbHeader::Segment& segment) { return segment.name == "~"; };

  // The first segment names every signal of the record.
  const auto first = std::ranges::find_if_not(record.segments, is_gap);
  const std::vector<Channel> channels = channels_in(first == record.segments.end() ? record : segment_header(*first));
  const std::size_t chosen = choose_channel(channels, options, file);

  MeasuredWave wave;
  Channel channel = channels[chosen];  // in the unit of its first samples
  std::string other_unit;              // to which there is no conversion, and where
  bool is_calibrated = true;
  const auto add = [&](const WfdbHeader& part, std::size_t index, double first_frame, const std::string& segment) {
    const WfdbHeader::Signal& signal = part.signals[index];
    const std::size_t start = wave.values.size();
    if (start == 0) channel.unit = signal.units;
    // The user's rate counts the signal's samples, of which a frame may hold several.
    files.add(part, index, first_frame, options.rate ? *options.rate / signal.per_frame : record.frame_rate, wave);
    const std::optional<double> factor = conversion(signal.units, channel.unit);
    if (!factor) other_unit = quote(signal.units) + " in the segment " + quote(segment);
    for (double& value : std::span(wave.values).subspan(start)) value *= factor.value_or(1);
    is_calibrated = is_calibrated && signal.is_calibrated;
  };
  if (record.segments.empty()) add(record, chosen, 0, "");
  double frame = 0;
  for (const WfdbHeader::Segment& segment : record.segments) {
    options.meanwhile();
    const WfdbHeader part = is_gap(segment) || segment.frames == 0 ? WfdbHeader{} : segment_header(segment);
    if (const auto place = place_in(part, channels, chosen, first->frames == 0)) add(part, *place, frame, segment.name);
    frame += segment.frames;
  }
  settle_signal(wave, channel, options, file, warnings);

  const bool has_scale = !wave.is_ppg && !options.is_shape_only;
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
