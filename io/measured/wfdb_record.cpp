#include "io/measured/wfdb_record.hpp"

#include <algorithm>
#include <iterator>

#include "analysis/beat/summary.hpp"
#include "io/measured/wfdb_header.hpp"
#include "io/text/input_error.hpp"
#include "io/text/words.hpp"

namespace pulsemill::io {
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
  std::vector<std::string>& warnings;

  [[nodiscard]] WfdbHeader header(const std::string& name, const std::string& called) const {
    const std::unique_ptr<std::istream> stream = open(name);
    return WfdbHeader::parse(std::string(std::istreambuf_iterator<char>(*stream), {}), called);
  }

  /// Appends a signal of a record of one segment, which starts at this frame.
  void add(const WfdbHeader& record, std::size_t index, double first_frame, double frame_rate,
           analysis::MeasuredWave& wave) const {
    const WfdbHeader::Signal& signal = record.signals[index];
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
      ++frame;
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

}  // namespace

analysis::MeasuredWave read_wfdb_record(const std::string& header, const OpenBeside& open, const std::string& file,
                                        const WaveHints& hints, std::vector<std::string>& warnings) {
  const RecordFiles files{open, file, warnings};
  const WfdbHeader record = files.header(header, file);
  const auto segment_header = [&](const WfdbHeader::Segment& segment) {
    return files.header(segment.name + ".hea", file + ", segment " + quote(segment.name));
  };
  // The first segment names every signal of the record.
  const std::vector<Channel> channels =
      channels_in(record.segments.empty() ? record : segment_header(record.segments[0]));
  const std::size_t chosen = choose_channel(channels, hints, file);

  analysis::MeasuredWave wave;
  const auto add = [&](const WfdbHeader& part, std::size_t signal, double first_frame) {
    // The user's rate counts the signal's samples, of which a frame may hold several.
    const double frame_rate = hints.rate ? *hints.rate / part.signals[signal].per_frame : record.frame_rate;
    files.add(part, signal, first_frame, frame_rate, wave);
  };
  if (record.segments.empty()) add(record, chosen, 0);
  double frame = 0;
  for (const WfdbHeader::Segment& segment : record.segments) {
    const WfdbHeader part = segment.name == "~" || segment.frames == 0 ? WfdbHeader{} : segment_header(segment);
    const auto found = std::ranges::find(part.signals, channels[chosen].name, &WfdbHeader::Signal::name);
    if (found != part.signals.end()) add(part, found - part.signals.begin(), frame);
    frame += segment.frames;
  }
  settle_signal(wave, channels[chosen], hints, file, warnings);
  return wave;
}

}  // namespace pulsemill::io
