#include "measurements/waves/formats/labchart.hpp"

#include <algorithm>
#include <map>
#include <regex>

#include "base/table/records.hpp"
#include "base/text/words.hpp"

namespace pulsemill::measurements {
namespace {

/// The rows of one block, and the header above them.
struct LabChartBlock {
  std::map<std::string, std::vector<std::string>> header;  ///< the cells after each key
  double interval = 0;                                     ///< s
  std::optional<std::size_t> cell;                         ///< of the chosen channel, if this block has it
  double start = 0;
  std::size_t rows = 0, first_sample = 0;

  [[nodiscard]] std::string field(const std::string& key, std::size_t channel) const {
    const auto found = header.find(key);
    return found != header.end() && channel < found->second.size() ? found->second[channel] : "";
  }

  /// A channel with no unit of its own has that of its range, such as "10.000 V".
  [[nodiscard]] std::vector<Channel> channels() const {
    std::vector<Channel> all;
    for (std::size_t k = 0; !(field("ChannelTitle=", k) + field("Range=", k)).empty(); ++k) {
      const std::string unit = field("UnitName=", k), range = field("Range=", k);
      const std::size_t space = range.find(' ');
      const bool has_unit = !unit.empty() && unit != "*";
      all.push_back({field("ChannelTitle=", k), has_unit                     ? unit
                                                : space == std::string::npos ? ""
                                                                             : range.substr(space + 1)});
    }
    return all;
  }
};

class LabChartReader {
 public:
  LabChartReader(TextLines& lines, const TrackRequest& request) : lines_(lines), request_(request) {}

  Track read() && {
    std::optional<char> delimiter;
    while (const std::optional<std::string_view> line = lines_.next()) {
      if (const std::size_t at = line->find("Interval="); !delimiter && at <= 1)
        delimiter = delimiter_in(line->substr(at));
      if (!delimiter) continue;
      Record record = record_of(*line, *delimiter);
      if (record.cells.empty() || record.comment) continue;
      if (record.cells[0].ends_with('=')) {
        add_key(std::move(record.cells));
      } else {
        add_row(std::move(record.cells));
      }
    }
    end_block();
    if (blocks_ == 0) throw InputError({request_.file}, "LabChart's header has no samples under it");
    if (blocks_ > 1) request_.warn("its " + count_text(blocks_, "block") + " are read in turn, with a gap after each");
    return std::move(track_);
  }

 private:
  static char delimiter_in(std::string_view line) {
    const std::size_t at = line.find_first_of("\t;,");
    return at == std::string_view::npos ? '\t' : line[at];
  }

  void add_key(std::vector<std::string> cells) {
    end_block();
    const std::string key = cells[0];
    cells.erase(cells.begin());
    block_.header[key] = std::move(cells);
    if (key == "Interval=") block_.interval = sampling_interval(block_.field(key, 0), lines_.origin());
  }

  /// A row is any date and time, then the channels, then any comments.
  void add_row(std::vector<std::string> cells) {
    const auto is_comment = [](const std::string& cell) {
      return cell.size() > 1 && cell[0] == '#' && (cell[1] == '*' || is_digit(cell[1]));
    };
    cells.erase(std::ranges::find_if(cells, is_comment), cells.end());
    if (block_.rows == 0) begin_block(cells);
    const double time = block_.start + block_.rows++ * block_.interval;
    if (!block_.cell) return;
    track_.times.push_back(time);
    track_.values.push_back(lines_.sample(cells, *block_.cell));
  }

  void begin_block(std::vector<std::string> cells) {
    constexpr double pause = 1;  // s; enough to keep the beats of two blocks apart
    const std::vector<Channel> channels = block_.channels();
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    if (channels.empty() || block_.interval == 0 || cells.size() < channels.size()) {
      throw InputError(
          lines_.origin(),
          "expected Interval= and ChannelTitle= above the samples, and a sample of each channel in their first row");
    }
    if (++blocks_ == 1) track_ = request_.begin(channels);
    const std::size_t lead = cells.size() - channels.size();
    const bool keeps_place = track_.place < channels.size() && channels[track_.place].name == track_.channel.name;
    const std::size_t place = keeps_place
                                  ? track_.place
                                  : std::ranges::find(channels, track_.channel.name, &Channel::name) - channels.begin();
    if (place < channels.size()) {
      block_.cell = lead + place;
      unit_ = channels[place].unit;
    }
    if (request_.options.rate) block_.interval = 1 / *request_.options.rate;
    block_.start = lead > 0 ? recorded_number(cells[lead - 1]).value_or(0) : 0;
    if (blocks_ > 1) block_.start = std::max(block_.start, end_ + pause);
    block_.first_sample = track_.values.size();
  }

  void end_block() {
    if (block_.rows == 0) return;
    track_.convert(block_.first_sample, unit_, "in block " + std::to_string(blocks_));
    end_ = block_.start + block_.rows * block_.interval;
    block_ = {};
  }

  TextLines& lines_;
  const TrackRequest& request_;
  Track track_;
  LabChartBlock block_;
  std::string unit_;
  std::size_t blocks_ = 0;
  double end_ = 0;  // of the last block, s
};

}  // namespace

bool is_labchart(std::string_view text) {
  static const std::regex header(R"x((^|\n)"?Interval="?[\t;,][^\n]*\n([^\n]*\n){0,12}"?(ChannelTitle|Range)=)x");
  const std::string_view start = text.substr(0, 2000);
  return std::regex_search(start.begin(), start.end(), header);
}

Track read_labchart(TextLines& lines, const TrackRequest& request) { return LabChartReader(lines, request).read(); }

}  // namespace pulsemill::measurements
