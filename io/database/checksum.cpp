#include "io/database/checksum.hpp"

#include <algorithm>
#include <stdexcept>

namespace pulsemill::io {

SubjectList find_damaged(const Reader& file, const SubjectList& subjects, const ExpectedChecksums& expected,
                         const std::function<void(std::uint64_t)>& after) {
  if (subjects.empty()) return {};
  RowBlock block(file.schema(), RowBlock::usual_bytes, subjects.size());
  std::vector<Interval> damaged;
  const std::function<void(Interval)> check = [&](Interval part) {
    const Interval rows{file.subjects().row_of(part.first).value_or(file.rows()), part.count};
    std::vector<Checksum> checksums;
    try {
      file.read(rows, block);
      checksums = expected(rows);
    } catch (const std::invalid_argument&) {  // a compressed piece that no longer inflates: find its rows
      if (part.count == 1) return append(damaged, part);
      check({part.first, part.count / 2});
      return check({part.first + part.count / 2, part.count - part.count / 2});
    }
    for (std::size_t row = 0; row < rows.count; ++row) {
      if (checksum_of(block.row(row), part.first + row) != checksums[row]) append(damaged, {part.first + row, 1});
    }
  };
  for (const Interval part : subjects.pieces(block.capacity())) {
    check(part);
    after(part.count);
  }
  return SubjectList(std::move(damaged));
}

SubjectList find_damaged(const Reader& file, const SubjectList& subjects,
                         const std::function<void(std::uint64_t)>& after) {
  if (!file.schema().has_checksums) return {};
  return find_damaged(file, subjects, std::bind_front(&Reader::checksums, &file), after);
}

}  // namespace pulsemill::io
