#include "measurements/waves/formats/biopac.hpp"

#include <algorithm>
#include <cmath>
#include <regex>
#include <utility>

#include "base/table/records.hpp"
#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "base/units.hpp"
#include "measurements/waves/channels/names.hpp"

namespace pulsemill::measurements {
namespace {

/// A line of the header, without the quotes and the empty cells that a spreadsheet gives it.
std::string header_line(TextLines& lines, const char* what) {
  const std::optional<std::string_view> line = lines.next();
  if (!line) throw InputError(lines.origin(), std::string("Biopac's header ends early; expected ") + what);
  const Record record = record_of(*line, '\n');
  return record.cells.empty() ? "" : (record.comment ? "#" : "") + record.cells[0];
}

/// The number before the first space, as in "2 channels" and "2000 samples".
std::optional<double> leading_count(const std::string& text) {
  const std::optional<double> count = recorded_number(text.substr(0, text.find(' ')));
  return count && *count >= 0 && *count == std::floor(*count) ? count : std::nullopt;
}

/// What the lines above the samples say.
struct BiopacHeader {
  double interval = 0;  ///< s
  std::vector<Channel> channels;
  char delimiter = '\t';
  std::vector<std::size_t> cells;   ///< of each channel
  std::optional<double> time_unit;  ///< s, if the first column holds the times

  BiopacHeader(TextLines& lines, const TrackRequest& request) {
    std::string line;
    while (!line.ends_with("/sample")) line = header_line(lines, "msec/sample");
    interval = sampling_interval(line, lines.origin());
    for (double left = leading_count(header_line(lines, "channels")).value_or(0); left > 0; --left) {
      channels.push_back({header_line(lines, "each channel's name"), header_line(lines, "each channel's unit")});
    }
    for (line.clear(); line.empty();) line = trim(lines.next().value_or("-"));
    delimiter = delimiter_in(line);
    const std::vector<std::string> titles = record_of(line, delimiter).cells;
    for (std::size_t k = 0; k < titles.size(); ++k) {
      if (mentions(titles[k], {"ch"})) cells.push_back(k);
    }
    if (channels.empty() || cells.size() != channels.size()) {
      throw InputError(lines.origin(), "expected a CH number for each of " + count_text(channels.size(), "channel") +
                                           ", found " + quote(line));
    }
    time_unit = unit_in(titles[0], UnitKind::time);
    check_order(titles, lines.origin(), request);
  }

  /// Only their order ties the header's names to the columns. AcqKnowledge writes the times first, and the channels by
  /// number unless its user has moved them.
  void check_order(const std::vector<std::string>& titles, const Origin& origin, const TrackRequest& request) const {
    const auto is_time = [](const std::string& title) { return unit_in(title, UnitKind::time).has_value(); };
    if (std::any_of(titles.begin() + 1, titles.end(), is_time)) {
      throw InputError(origin,
                       "the times are not the first column, so the columns have been moved, and the header's names may "
                       "no longer fit them; export the file again");
    }
    std::vector<std::string> numbers;
    numbers.reserve(cells.size());
    for (const std::size_t cell : cells) numbers.push_back(titles[cell]);
    if (std::ranges::is_sorted(numbers, {}, [](const std::string& title) { return std::pair(title.size(), title); }))
      return;
    request.warn(
        "the columns come as " + join(numbers) +
        ", and are taken to be in the order of the header's names; that is wrong if they were moved after the export");
  }
};

}  // namespace

bool is_biopac(std::string_view text) {
  static const std::regex header(R"(/sample"?[\t;, ]*\n"?[0-9]+ channels?)");
  const std::string_view start = text.substr(0, 2000);
  return std::regex_search(start.begin(), start.end(), header);
}

Track read_biopac(TextLines& lines, const TrackRequest& request) {
  const BiopacHeader header(lines, request);
  Track track = request.begin(header.channels);
  const std::size_t cell = header.cells[track.place];
  const double interval = request.options.rate ? 1 / *request.options.rate : header.interval;
  std::optional<double> promised;
  double start = 0;
  bool is_first = true;
  while (const std::optional<std::string_view> line = lines.next()) {
    const Record record = record_of(*line, header.delimiter);
    if (record.comment || line->empty()) continue;
    const std::vector<std::string>& cells = record.cells;
    if (std::exchange(is_first, false) && cell < cells.size() && cells[cell].find_first_of(".,") == std::string::npos) {
      if ((promised = leading_count(cells[cell]))) continue;
    }
    if (track.times.empty() && header.time_unit && !cells.empty())
      start = recorded_number(cells[0]).value_or(0) * *header.time_unit;
    track.times.push_back(start + track.times.size() * interval);
    track.values.push_back(sample_in(cells, cell, lines.origin()));
  }
  const auto is_sample = [](double value) { return !std::isnan(value); };
  const auto filled = track.values.rend() - std::find_if(track.values.rbegin(), track.values.rend(), is_sample);
  if (promised > std::ssize(track.values)) {
    request.warn("the file is cut short, at " + count_text(track.values.size()) + " of " + format_number(*promised) +
                 " samples");
  } else if (filled < 0.9 * track.values.size() && !request.options.rate) {
    request.warn(
        quote(track.channel.name) +
        " ends before the other channels. If it was sampled more slowly than they were, give its own rate with " +
        request.options.option("rate"));
  }
  return track;
}

}  // namespace pulsemill::measurements
