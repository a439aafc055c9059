#include "io/database/catalogue.hpp"

#include <algorithm>
#include <stdexcept>

namespace pulsemill::io {

std::string Catalogue::attribute(const std::string& name) const {
  const auto found = schema_.attributes.find(name);
  return found == schema_.attributes.end() ? "" : found->second;
}

std::uint64_t Catalogue::row_of(std::uint64_t subject) const {
  if (const auto row = subjects().row_of(subject)) return *row;
  throw std::out_of_range("subject " + std::to_string(subject) + " is not in the file");
}

SubjectList Catalogue::subjects_with(Status wanted) const {
  std::vector<Interval> found;
  auto row = status().begin();
  for (const Interval range : subjects().ranges()) {
    for (std::uint64_t subject = range.first; subject < range.end(); ++subject) {
      if (*row++ == wanted) append(found, {subject, 1});
    }
  }
  return SubjectList(std::move(found));
}

std::vector<Interval> Catalogue::blocks(const SubjectList& wanted, std::uint64_t most_rows) const {
  constexpr std::size_t bytes_per_call = 10'000;  // that could be read in the time that a call to HDF5 takes
  const std::uint64_t widest_gap = bytes_per_call * schema_.variables.size() / schema_.row_bytes();
  std::vector<Interval> found;
  std::uint64_t limit = 0;  // of the last block
  for (const Interval run : subjects().rows_of(wanted)) {
    for (std::uint64_t row = run.first; row < run.end(); row = found.back().end()) {
      if (row >= limit || row - found.back().end() > widest_gap) {
        const auto border = std::ranges::upper_bound(borders_, row);
        limit = std::min(row + most_rows, border == borders_.end() ? rows() : *border);
        found.push_back({row, 0});
      }
      found.back().count = std::min(run.end(), limit) - found.back().first;
    }
  }
  return found;
}

}  // namespace pulsemill::io
