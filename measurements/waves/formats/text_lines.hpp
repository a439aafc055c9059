#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/files/input.hpp"
#include "measurements/waves/channels/track.hpp"

namespace pulsemill::measurements {

/// The lines of a recorder's text export, of any length.
class TextLines {
 public:
  /// `first` is the piece that was taken from the reader to tell the format.
  TextLines(TextReader& reader, DecodedText first, const TrackRequest& request)
      : reader_(reader), request_(request), piece_(std::move(first)), origin_{request.file, piece_.first_line - 1} {}

  /// Nothing at the end. It holds until the next call.
  std::optional<std::string_view> next();

  /// Of the line that was given last.
  [[nodiscard]] const Origin& origin() const { return origin_; }

 private:
  TextReader& reader_;
  const TrackRequest& request_;
  DecodedText piece_;
  Origin origin_;
  std::size_t taken_ = 0;
};

/// It is NaN if the cell is beyond the last, or marks a missing sample. Throws InputError for any other word.
double sample_in(const std::vector<std::string>& cells, std::size_t place, const Origin& origin);

/// The first tab, semicolon or comma of a header line; a tab if it has none.
char delimiter_in(std::string_view line);

/// A number as recorders write it: with a decimal point or comma, and no mark for thousands.
std::optional<double> recorded_number(std::string_view text);

/// The seconds in a text such as "0,005 s" or "4 msec/sample". Throws InputError unless it is a positive time.
double sampling_interval(std::string_view text, const Origin& origin);

}  // namespace pulsemill::measurements
