#include "measurements/waves/formats/labchart.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <regex>
#include <utility>

#include "base/table/records.hpp"
#include "base/table/table.hpp"
#include "base/text/words.hpp"

namespace pulsemill::measurements {
namespace {

/// The cells after each key.
struct LabChartHeader {
  std::map<std::string, std::vector<std::string>> fields;
  double interval = 0;  ///< s

  [[nodiscard]] std::string field(const std::string& key, std::size_t channel) const {
    const auto found = fields.find(key);
    return found != fields.end() && channel < found->second.size() ? found->second[channel] : "";
  }

  /// A channel with no unit of its own has that of its range, such as "10.000 V".
  [[nodiscard]] std::vector<Channel> channels() const {
    std::size_t count = 0;
    for (const char* key : {"ChannelTitle=", "Range=", "UnitName="})
      count = std::max(count, fields.contains(key) ? fields.at(key).size() : 0);
    std::vector<Channel> all;
    for (std::size_t k = 0; k < count; ++k) {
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

/// What stands before the channels in a row: any date and clock time, or a time in seconds. The header does not say.
struct LabChartLead {
  std::size_t cells = 0;
  bool has_seconds = false;
  double start = 0, interval = 0;  ///< s

  LabChartLead(const std::vector<Table::Row>& rows, std::size_t channels, double stated) : interval(stated) {
    const std::vector<std::string>& first = rows.front().cells;
    const auto is_stamp = [](const std::string& cell) {
      return !cell.empty() && is_digit(cell[0]) && !recorded_number(cell);
    };
    cells = std::ranges::find_if_not(first, is_stamp) - first.begin();
    std::vector<double> times;
    std::size_t width = 0;
    for (const Table::Row& row : rows) {
      times.push_back(cells < row.cells.size() ? recorded_number(row.cells[cells]).value_or(NAN) : NAN);
      width = std::max(width, row.cells.size());
    }
    const double step = (times.back() - times.front()) / (times.size() - 1);
    const bool rises = std::ranges::is_sorted(times) && step > 0, has_room = width > cells + channels;
    const bool is_stated = rises && std::abs(step / stated - 1) < 0.1;
    has_seconds = is_stated || (has_room && (rises || rows.size() == 1));
    if (has_room && !has_seconds && cells == 0) {
      throw InputError(rows.front().origin, "found " + count_text(width, "cell") + " for " +
                                                count_text(channels, "channel") + ", and the first is no time");
    }
    if (!has_seconds) return;
    ++cells;
    start = times.front();
    if (!is_stated && rises) interval = step;  // it was downsampled
  }
};

class LabChartReader {
 public:
  LabChartReader(TextLines& lines, const TrackRequest& request) : lines_(lines), request_(request) {}

  Track read() && {
    std::optional<char> delimiter;
    while (const std::optional<std::string_view> line = lines_.next()) {
      if (!delimiter && line->find("Interval=") <= 1) delimiter = delimiter_in(*line);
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
    if (blocks_ > 1) {
      request_.warn(
          "its " + count_text(blocks_, "block") + " are read in turn, with a gap after each" +
          (lacking_ > 0 ? "; " + quote(track_.channel.name) + " is not in " + count_text(lacking_) + " of them" : ""));
    }
    return std::move(track_);
  }

 private:
  void add_key(std::vector<std::string> cells) {
    if (end_block()) header_ = {};
    const std::string key = cells[0];
    cells.erase(cells.begin());
    header_.fields[key] = std::move(cells);
    if (key == "Interval=") header_.interval = sampling_interval(header_.field(key, 0), lines_.origin());
  }

  /// Any comments come last in a row. A block's first rows wait until they show what their cells are.
  void add_row(std::vector<std::string> cells) {
    constexpr std::size_t telling_rows = 40;
    const auto is_comment = [](const std::string& cell) {
      return cell.size() > 1 && cell[0] == '#' && (cell[1] == '*' || is_digit(cell[1]));
    };
    cells.erase(std::ranges::find_if(cells, is_comment), cells.end());
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    if (lead_ && lead_->has_seconds && lead_->cells <= cells.size() &&
        recorded_number(cells[lead_->cells - 1]) == lead_->start)
      end_block();
    if (lead_) return add_sample(cells, lines_.origin());
    waiting_.push_back({lines_.origin(), std::move(cells)});
    if (waiting_.size() == telling_rows) begin_block();
  }

  void add_sample(const std::vector<std::string>& cells, const Origin& origin) {
    const double time = start_ + rows_++ * interval_;
    if (!cell_) return;
    track_.times.push_back(time);
    track_.values.push_back(sample_in(cells, *cell_, origin));
  }

  void begin_block() {
    constexpr double pause = 1;  // s; enough to keep the beats of two blocks apart
    const std::vector<Channel> channels = header_.channels();
    if (channels.empty() || header_.interval == 0)
      throw InputError(waiting_.front().origin, "expected Interval= and ChannelTitle= above the samples");
    const LabChartLead& lead = lead_.emplace(waiting_, channels.size(), header_.interval);
    if (++blocks_ == 1) track_ = request_.begin(channels);
    const bool keeps_place = track_.place < channels.size() && channels[track_.place].name == track_.channel.name;
    const std::size_t place = keeps_place
                                  ? track_.place
                                  : std::ranges::find(channels, track_.channel.name, &Channel::name) - channels.begin();
    cell_.reset();
    if (place < channels.size()) {
      cell_ = lead.cells + place;
      unit_ = channels[place].unit;
    }
    lacking_ += cell_ ? 0 : 1;
    start_ = blocks_ == 1 ? lead.start : std::max(lead.start, start_ + rows_ * interval_ + pause);
    interval_ = request_.options.rate ? 1 / *request_.options.rate : lead.interval;
    rows_ = 0;
    first_sample_ = track_.values.size();
    for (const Table::Row& row : std::exchange(waiting_, {})) add_sample(row.cells, row.origin);
  }

  /// Returns whether one had begun.
  bool end_block() {
    if (!waiting_.empty()) begin_block();
    if (!lead_) return false;
    track_.convert(first_sample_, unit_, "in block " + std::to_string(blocks_));
    lead_.reset();
    return true;
  }

  TextLines& lines_;
  const TrackRequest& request_;
  Track track_;
  std::size_t blocks_ = 0, lacking_ = 0;

  // Of the block in hand.
  LabChartHeader header_;
  std::vector<Table::Row> waiting_;
  std::optional<LabChartLead> lead_;
  std::optional<std::size_t> cell_;  // of the chosen channel, if the block has it
  std::string unit_;
  double start_ = 0, interval_ = 0;
  std::size_t rows_ = 0, first_sample_ = 0;
};

}  // namespace

bool is_labchart(std::string_view text) {
  static const std::regex header(R"x((^|\n)"?Interval="?[\t;,][^\n]*\n([^\n]*\n){0,12}"?(ChannelTitle|Range)=)x");
  const std::string_view start = text.substr(0, 2000);
  return std::regex_search(start.begin(), start.end(), header);
}

Track read_labchart(TextLines& lines, const TrackRequest& request) { return LabChartReader(lines, request).read(); }

}  // namespace pulsemill::measurements
