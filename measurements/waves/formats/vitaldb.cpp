#include "measurements/waves/formats/vitaldb.hpp"

#include <cmath>
#include <regex>

#include "base/table/records.hpp"
#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "measurements/waves/channels/names.hpp"

namespace pulsemill::measurements {
namespace {

/// A track's name is DEVICE/SIGNAL, and gives no unit. The database has these signals in mmHg.
Channel vitaldb_channel(const std::string& name) {
  const std::size_t slash = name.rfind('/');
  const bool is_pressure = slash != std::string::npos && name.find_first_of("([") == std::string::npos &&
                           mentions(name.substr(slash), {"art", "abp", "ibp", "fem", "cvp", "pap"});
  return {name, is_pressure ? "mmHg" : ""};
}

}  // namespace

bool is_vitaldb(std::string_view text) {
  static const std::regex header(R"(^\s*"?time"? *([\t;,])[^\n]+\n(\s*"?[0-9][^\n]*\n){2}([ \n]*("")?\1[^\n]*\n){3})",
                                 std::regex::icase);
  const std::string_view start = text.substr(0, 2000);
  return std::regex_search(start.begin(), start.end(), header);
}

Track read_vitaldb(TextLines& lines, const TrackRequest& request) {
  std::string_view titles;
  while (trim(titles).empty()) titles = lines.next().value_or("Time,");
  const char delimiter = delimiter_in(titles);
  std::vector<Channel> channels;
  for (const std::string& name : record_of(titles, delimiter).cells) channels.push_back(vitaldb_channel(name));
  channels.front().may_be_wave = false;
  Track track = request.begin(channels);

  std::vector<std::pair<std::size_t, double>> stamps;  // a row, and its time
  while (const std::optional<std::string_view> line = lines.next()) {
    const Record record = record_of(*line, delimiter);
    if (record.comment || line->find_first_not_of(' ') == std::string_view::npos) continue;
    if (const double time = sample_in(record.cells, 0, lines.origin()); !std::isnan(time))
      stamps.emplace_back(track.values.size(), time);
    track.values.push_back(sample_in(record.cells, track.place, lines.origin()));
  }
  const double start = stamps.empty() ? 0 : stamps.front().second;
  double interval = stamps.size() < 2 ? 0 : stamps[1].second - start;
  if (request.options.rate) {
    interval = 1 / *request.options.rate;
  } else if (!(interval > 0)) {
    throw InputError({request.file},
                     "the second time is no later than the first; give " + request.options.option("rate"));
  } else if (const double mean = (stamps.back().second - start) / stamps.back().first;
             std::abs(mean / interval - 1) < 0.01) {
    interval = mean;  // the first step is rounded
  } else {
    request.warn("its first two times give " + format_number(1 / interval, 4) +
                 " samples a second, which is used, and its last gives " + format_number(1 / mean, 4) +
                 "; rows may have been lost");
  }
  for (std::size_t n = 0; n < track.values.size(); ++n) track.times.push_back(start + n * interval);
  return track;
}

}  // namespace pulsemill::measurements
