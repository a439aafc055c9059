#include "base/subject_list.hpp"

#include <gtest/gtest.h>

#include <array>
#include <bitset>
#include <random>

namespace pulsemill {
namespace {

using Bits = std::bitset<40>;

SubjectList list_of(Bits bits) {
  std::vector<Interval> ranges;
  for (std::size_t bit = bits.size(); bit-- > 0;) {
    if (bits[bit]) ranges.push_back({bit + 1, 1});
  }
  return SubjectList(ranges);
}

TEST(SubjectList, ReadsRangesInAnyOrder) {
  EXPECT_EQ(SubjectList::parse("462, 5 - 78,1-6,79").text(), "1-79,462");
  EXPECT_EQ(SubjectList::parse("1-100000000000").shard(3, 4).text(), "50000000001-75000000000");
}

TEST(SubjectList, RefusesWhatIsNotASubject) {
  for (const char* text : {"", ",", "1,", "0", "11", "-3", "3-", "5-2", "1.5", "1-2-3", "x", "99999999999999999999"}) {
    EXPECT_THROW(static_cast<void>(SubjectList::parse(text, 10)), std::invalid_argument) << text;
  }
}

TEST(SubjectList, AgreesWithSetsOfBits) {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 500; ++trial) {
    const std::array draws{random(), random(), random(), random(), random()};
    const Bits a = draws[0] | draws[1], b = trial % 2 == 0 ? draws[2] : ~(draws[2] & draws[3] & draws[4]);
    const SubjectList list = list_of(a), other = list_of(b);
    EXPECT_EQ(list.size(), a.count());
    EXPECT_EQ(list.with(other), list_of(a | b));
    EXPECT_EQ(list.within(other), list_of(a & b));
    EXPECT_EQ(list.without(other), list_of(a & ~b));
    EXPECT_EQ(SubjectList::parse(list.text()), list);
    for (std::size_t bit = 0; bit < a.size(); ++bit) EXPECT_EQ(list.row_of(bit + 1).has_value(), a[bit]);
    for (std::uint64_t row = 0; row < list.size(); ++row) EXPECT_EQ(list.row_of(list.at(row)), row);
    SubjectList found;
    for (const Interval rows : list.rows_of(other)) found = found.with(list.slice(rows));
    EXPECT_EQ(found, list_of(a & b));

    const std::uint64_t count = 1 + random() % list.size();
    SubjectList joined;
    for (std::uint64_t index = 1; index <= count; ++index) {
      const SubjectList shard = list.shard(index, count);
      EXPECT_LE(shard.size() - list.size() / count, 1);
      EXPECT_TRUE(joined.within(shard).empty());
      joined = joined.with(shard);
    }
    EXPECT_EQ(joined, list);
  }
}

}  // namespace
}  // namespace pulsemill
