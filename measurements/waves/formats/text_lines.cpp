#include "measurements/waves/formats/text_lines.hpp"

#include <cmath>

#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "base/units.hpp"
#include "measurements/waves/formats/table/wave_table.hpp"

namespace pulsemill::measurements {

std::optional<std::string_view> TextLines::next() {
  while (taken_ >= piece_.text.size()) {
    request_.options.meanwhile();
    std::optional<DecodedText> more = reader_.next();
    if (!more) return std::nullopt;
    piece_ = std::move(*more);
    taken_ = 0;
  }
  const std::string_view line = std::string_view(piece_.text).substr(taken_, piece_.text.find('\n', taken_) - taken_);
  taken_ += line.size() + 1;
  ++origin_.line;
  return line;
}

double sample_in(const std::vector<std::string>& cells, std::size_t place, const Origin& origin) {
  if (place >= cells.size() || marks_missing_sample(cells[place])) return NAN;
  if (const auto value = recorded_number(cells[place])) return *value;
  throw InputError(origin, "expected a number in cell " + std::to_string(place + 1) + ", found " + quote(cells[place]));
}

char delimiter_in(std::string_view line) {
  const std::size_t at = line.find_first_of("\t;,");
  return at == std::string_view::npos ? '\t' : line[at];
}

std::optional<double> recorded_number(std::string_view text) { return parse_number(replace_all(trim(text), ",", ".")); }

double sampling_interval(std::string_view text, const Origin& origin) {
  const std::size_t space = std::min(text.find(' '), text.size());
  const double interval =
      recorded_number(text.substr(0, space)).value_or(0) * unit_in(text.substr(space), UnitKind::time).value_or(0);
  if (Range::between(1e-9, 1e6).contains(interval)) return interval;
  throw InputError(origin, "expected the time from one sample to the next, such as 0.005 s, found " + quote(text));
}

}  // namespace pulsemill::measurements
