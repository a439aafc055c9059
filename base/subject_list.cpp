#include "base/subject_list.hpp"

#include <algorithm>
#include <charconv>
#include <stdexcept>

#include "base/text/messages.hpp"
#include "base/text/words.hpp"

namespace pulsemill {
namespace {

std::uint64_t parse_subject(std::string_view text, std::string_view item, std::uint64_t last) {
  text = trim(text);
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) {
    throw InputError(option("subjects") + ": cannot read " + quote(item) +
                     "; expected numbers and ranges, such as 1-78,462");
  }
  if (error != std::errc() || number < 1 || number > last) {
    throw InputError(option("subjects") + ": there is no subject " + std::string(text) + "; expected a number from 1" +
                     (last < INT64_MAX ? " to " + std::to_string(last) : ""));
  }
  return number;
}

std::string ranges_text(const std::vector<Interval>& ranges, std::size_t most) {
  std::string text;
  for (std::size_t i = 0; i < std::min(most, ranges.size()); ++i) {
    if (i > 0) text += ',';
    text += std::to_string(ranges[i].first);
    if (ranges[i].count > 1) text.append("-").append(std::to_string(ranges[i].end() - 1));
  }
  return ranges.size() > most ? text + ",..." : text;
}

}  // namespace

void append(std::vector<Interval>& ranges, Interval range) {
  if (range.count == 0) return;
  if (!ranges.empty() && range.first <= ranges.back().end()) {
    ranges.back().count = std::max(ranges.back().end(), range.end()) - ranges.back().first;
  } else {
    ranges.push_back(range);
  }
}

SubjectList::SubjectList(std::vector<Interval> ranges) {
  std::sort(ranges.begin(), ranges.end(), [](Interval a, Interval b) { return a.first < b.first; });
  for (const Interval range : ranges) append(ranges_, range);
  for (const Interval range : ranges_) {
    first_rows_.push_back(size_);
    size_ += range.count;
  }
}

SubjectList SubjectList::all(std::uint64_t count) { return SubjectList({Interval{1, count}}); }

SubjectList SubjectList::parse(std::string_view text, std::uint64_t last) {
  std::vector<Interval> ranges;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t comma = std::min(text.find(',', start), text.size());
    const std::string_view item = text.substr(start, comma - start);
    const std::size_t dash = item.find('-');
    const auto low = parse_subject(item.substr(0, dash), item, last);
    const auto high = dash == std::string_view::npos ? low : parse_subject(item.substr(dash + 1), item, last);
    if (high < low) {
      throw InputError(option("subjects") + ": '" + std::string(item) + "' runs backwards; put the lower number first");
    }
    ranges.push_back({low, high - low + 1});
    start = comma + 1;
  }
  return SubjectList(std::move(ranges));
}

std::uint64_t SubjectList::at(std::uint64_t row) const { return run_from(row, 1).first; }

Interval SubjectList::run_from(std::uint64_t row, std::uint64_t most) const {
  if (row >= size_) throw std::out_of_range("no subject in row " + std::to_string(row));
  const auto i = std::upper_bound(first_rows_.begin(), first_rows_.end(), row) - first_rows_.begin() - 1;
  const std::uint64_t first = ranges_[i].first + (row - first_rows_[i]);
  return {first, std::min(most, ranges_[i].end() - first)};
}

std::optional<std::uint64_t> SubjectList::row_of(std::uint64_t subject) const {
  const auto range =
      std::partition_point(ranges_.begin(), ranges_.end(), [&](Interval r) { return r.end() <= subject; });
  if (range == ranges_.end() || subject < range->first) return std::nullopt;
  return first_rows_[range - ranges_.begin()] + (subject - range->first);
}

SubjectList SubjectList::slice(Interval rows) const {
  if (rows.count == 0) return {};
  const std::uint64_t low = at(rows.first);
  return within(SubjectList({Interval{low, at(rows.end() - 1) - low + 1}}));
}

std::vector<Interval> SubjectList::rows_of(const SubjectList& subjects) const {
  std::vector<Interval> rows;
  for (const SubjectList held = within(subjects); const Interval range : held.ranges_) {
    append(rows, {row_of(range.first).value_or(size_), range.count});
  }
  return rows;
}

SubjectList SubjectList::shard(std::uint64_t index, std::uint64_t count) const {
  const auto start = [&](std::uint64_t part) { return part * (size_ / count) + std::min(part, size_ % count); };
  return slice({start(index - 1), start(index) - start(index - 1)});
}

SubjectList SubjectList::with(const SubjectList& other) const {
  std::vector<Interval> both = ranges_;
  both.insert(both.end(), other.ranges_.begin(), other.ranges_.end());
  return SubjectList(std::move(both));
}

SubjectList SubjectList::without(const SubjectList& other) const {
  std::vector<Interval> kept;
  auto cut = other.ranges_.begin();
  for (const Interval range : ranges_) {
    std::uint64_t from = range.first;
    for (; cut != other.ranges_.end() && cut->first < range.end(); ++cut) {
      if (cut->first > from) kept.push_back({from, cut->first - from});
      from = std::max(from, cut->end());
      if (from >= range.end()) break;  // this cut may reach into the next range too
    }
    if (from < range.end()) kept.push_back({from, range.end() - from});
  }
  return SubjectList(std::move(kept));
}

SubjectList SubjectList::within(const SubjectList& other) const {
  // The longer list is searched, so that a small part of a scattered million costs little.
  const bool is_shorter = ranges_.size() < other.ranges_.size();
  const std::vector<Interval>&few = is_shorter ? ranges_ : other.ranges_, &many = is_shorter ? other.ranges_ : ranges_;
  std::vector<Interval> shared;
  for (const Interval range : few) {
    auto match = std::partition_point(many.begin(), many.end(), [&](Interval r) { return r.end() <= range.first; });
    for (; match != many.end() && match->first < range.end(); ++match) {
      const std::uint64_t first = std::max(range.first, match->first);
      shared.push_back({first, std::min(range.end(), match->end()) - first});
    }
  }
  return SubjectList(std::move(shared));
}

std::string SubjectList::text() const { return ranges_text(ranges_, ranges_.size()); }

std::string SubjectList::brief(std::size_t most_ranges) const { return ranges_text(ranges_, most_ranges); }

}  // namespace pulsemill
