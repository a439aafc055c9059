#include "measurements/waves/formats/wfdb_header.hpp"

#include <sstream>

#include "base/files/input.hpp"
#include "base/text/messages.hpp"
#include "base/text/number.hpp"
#include "base/text/words.hpp"

namespace pulsemill::measurements {
namespace {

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

}  // namespace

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

}  // namespace pulsemill::measurements
