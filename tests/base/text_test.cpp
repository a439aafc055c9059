#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <random>
#include <sstream>

#include "base/table/records.hpp"
#include "base/table/table.hpp"
#include "base/table/unit_columns.hpp"
#include "base/text/words.hpp"
#include "base/yaml/config_node.hpp"

namespace pulsemill {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

const Origin stored{.file = "a database", .author = Author::stored};

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

std::string utf16(std::string_view ascii, bool big_endian) {
  std::string bytes;
  for (const char letter : ascii) bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  return bytes;
}

TEST(Table, ReadsTheSameHoweverItWasSaved) {
  const std::string clean = "time_s,flow_ml_s\n0,1.5\n0.25,-1200.5\n";
  for (const std::string& text :
       std::vector<std::string>{clean,
                                "\xEF\xBB\xBF" + clean,
                                "\xFF\xFE" + utf16(clean, false),
                                "\xFE\xFF" + utf16(clean, true),
                                utf16(clean, false),
                                replace_all(clean, "\n", "\r\n"),
                                replace_all(clean, "\n", "\r"),
                                replace_all(clean, ",", "\t"),
                                replace_all(clean, ",", " | "),
                                replace_all(clean, ",", ",\t"),
                                replace_all(clean, "\n", ",,\n\n,,\n"),
                                "Inflow, as measured\nDate,2024-05-01\nRate,500\n\n" + clean,
                                "time_s,flow_ml_s\n(s),(ml/s)\n0,1.5\n0.25,-1200.5\n",
                                "time_s;flow_ml_s\n0;1,5\n0,25;-1 200,5\n",
                                "sep=;\ntime_s;flow_ml_s\n0;1,5\n0,25;-1.200,5\n",
                                "\"time_s\",\"flow_ml_s\"\n\"0\",\"1,5\"\n\"0,25\",\"-1200,5\"",
                                "Time (s)   FLOW [ml/s]\n  0.  +1.5\n  2.5E-001  −1200.5\n",
                                "time,flow\ns,ml/s\n0,1.5\n# a remark, \"\n0.25,\"-1,200.5\"\n",
                                "# made by numpy\n# time_s flow_ml_s\n0 1.5\n.25 -1200.5\n",
                                "time_s,flow_ml_s\n0,1.5\ntime_s,flow_ml_s\n0.25,-1200.5\n\x1A"}) {
    SCOPED_TRACE(text);
    const Table table = Table::parse(text, "t.csv");
    EXPECT_THAT(table.numbers(table.column("time_s")), ElementsAre(0, 0.25));
    EXPECT_THAT(table.numbers(table.column("flow_ml_s")), ElementsAre(1.5, -1200.5));
    EXPECT_EQ(table.canonical(), clean);
  }
}

TEST(Table, NeedsNeitherAHeaderNorASecondColumn) {
  const Table bare = Table::parse("My inflow\n0 1\n2 3\n", "t");
  EXPECT_THAT(bare.numbers(1), ElementsAre(1, 3));
  for (const char* text : {"80.5\n81\n", "pressure\n80,5\n81\n", "Patient 7\n\npressure mmHg\n80.5\n81\n"}) {
    const Table table = Table::parse(text, "t");
    EXPECT_EQ(table.columns(), 1) << text;
    EXPECT_THAT(table.numbers(0), ElementsAre(80.5, 81)) << text;
  }
}

TEST(Table, NamesWhatItCannotRead) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"", "t.csv: the table is empty"},
           {"a,b\n", "a header but no rows"},
           {"a,b\n1,2\n3,x\n", "t.csv, line 3: column 'b': expected a number, found 'x'"},
           {"a,b\nx,y\n1,2\n", "line 2: column 'b': expected a number"},
           {"a,b\n1,2\n3,inf\n", "found 'inf'"},
           {"a,b\n1,2\n3\n", "found an empty cell"},
           {"b,a\n1,2\n#DIV/0!,3\n", "found '#DIV/0!'"},
           {"a,b\n1,2\n1,2\n3,4,5\n", "line 4: found 3 cells under a header of 2"},
           {"a,b\n1,\"2\n3,4\n", "line 2: a double quote opens here"},
           {"a;b\n0,5;1.234\n", "'1.234' is ambiguous"},
           {"a,b\n0.5,\"1,234\"\n", "'1,234' is ambiguous"},
           {"a,B,b\n1,2,3\n", "two columns are named 'b'"},
           {"a,b\n1,2\ncaf\x81,3\n", "line 3: this is not UTF-8"},
           {"\xEF\xBB\xBF"
            "a,b\n1,2\ncaf\xE9,3\n",
            "line 3: this is not UTF-8"},
           {"PK\x03\x04....", "save the sheet as CSV"}}) {
    const auto read = [&text = text] {
      const Table table = Table::parse(text, "t.csv");
      (void)table.numbers(table.column("b"));
    };
    EXPECT_THAT(error_of(read), HasSubstr(message));
  }
}

TEST(Table, RandomTablesSurviveTheirCanonicalText) {
  std::mt19937 random(1);
  const std::vector<std::string> names{"left, upper", "a;2;b", "say \"ah\"", "#1",  "007",
                                       "1 2",         "x|3",   "größe",      "=1+1"};
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<Table::Row> rows(1 + random() % 5);
    for (Table::Row& row : rows) {
      const double value = std::ldexp(static_cast<double>(random()) - 2e9, static_cast<int>(random() % 80) - 60);
      row.cells = {names[random() % names.size()], format_number(value), std::to_string(random() % 100)};
    }
    const Table table({"t"}, {"name", "value", "count"}, rows);
    (void)table.text(0, 0);
    for (const Table& again : {Table::parse(table.canonical(), "t"), Table::restore(table.canonical(), stored)}) {
      ASSERT_EQ(again.rows(), rows.size()) << table.canonical();
      ASSERT_EQ(again.numbers(1), table.numbers(1)) << table.canonical();
      for (std::size_t row = 0; row < rows.size(); ++row) ASSERT_EQ(again.text(row, 0), rows[row].cells[0]);
    }
  }
}

TEST(Table, DeclaresItsLayoutWhereDetectionWouldErr) {
  const Table table({"t"}, {"note:", "x"}, {{{}, {"1", "2"}}});
  EXPECT_EQ(Table::parse(table.canonical(), "t").header(), table.header());
}

TEST(StoredTable, IsReadByNoGuess) {
  // In a user's file the first row would be one of units, and "1,5" would leave 1.234 in doubt.
  for (const std::string declaration : {"", "sep=,\n"}) {
    const Table table = Table::restore(declaration + "name,x\nm,\n\"1,5\",1.234\nname,x\n", stored);
    ASSERT_EQ(table.rows(), 3);
    EXPECT_EQ(table.text(0, 0), "m");
    EXPECT_FALSE(table.is_number(1, 0));
    EXPECT_EQ(table.number(1, 1), 1.234);
  }
  EXPECT_FALSE(Table::restore("0,1\n2,3\n", stored).has_header());
  EXPECT_EQ(Table::restore("a;b\n1;2\n", stored).columns(), 1);
  for (const char* text : {"a,b\n1,2,3\n", "a,b\n# c\n1,2\n", "a,b\n1,\"2\n"}) {
    EXPECT_THAT(error_of([&] { Table::restore(text, stored); }), HasSubstr("line 2: this is not a row")) << text;
  }
}

TEST(TextReader, GivesTheSameLinesInPiecesOfAnySize) {
  const std::string expected = "a,é\n\nb,€\nlast";
  const std::string wide = "\xFF\xFE" + utf16("a,\xE9\r\n\r\nb,", false) + "\xAC\x20" + utf16("\r\nlast", false);
  for (const std::string& bytes :
       {expected, replace_all(expected, "\n", "\r\r\n"), wide, std::string("a,\xE9\r\rb,\x80\rlast")}) {
    for (std::size_t size = 4; size <= bytes.size() + 1; ++size) {
      std::istringstream stream(bytes);
      TextReader reader(stream, "t", size);
      std::string text;
      while (const auto piece = reader.next()) {
        EXPECT_TRUE(text.empty() || text.ends_with('\n'));
        EXPECT_EQ(piece->first_line, 1 + std::ranges::count(text, '\n'));
        text += piece->text;
      }
      EXPECT_EQ(text, expected) << size;
    }
  }
}

TEST(TextReader, GuessesForOnePieceAlone) {
  std::istringstream stream("\xE9,a\nÁ,\n");  // Windows-1252 has no letter for the second byte of Á
  TextReader reader(stream, "t", 4);
  std::string text;
  while (const auto piece = reader.next()) text += piece->text;
  EXPECT_EQ(text, "é,a\nÁ,\n");
}

TEST(Units, AWordThatIsSeldomAUnitCountsOnlyAfterAQuantitysName) {
  EXPECT_EQ(unit_in("MPA pressure", UnitKind::pressure), std::nullopt);
  EXPECT_EQ(unit_column(Table::parse("p (MPa)\n1\n", "t"), {"p"}, UnitKind::pressure).unit, 1e6);
  EXPECT_EQ(Table::parse("id,wave\nbar,a.csv\nb,b.csv\n", "t").rows(), 2);
}

TEST(CsvCell, KeepsTextText) {
  EXPECT_EQ(csv_cell("Radial"), "Radial");
  EXPECT_EQ(csv_cell("=1+1"), "'=1+1");
  EXPECT_EQ(csv_cell(" @SUM(1,2)"), "\"' @SUM(1,2)\"");
  EXPECT_EQ(csv_cell("a\"b\n"), "\"a\"\"b\n\"");
}

TEST(ConfigNode, ReadsNumbersHoweverTheyAreSpelled) {
  const ConfigNode root =
      ConfigNode::parse("a: &a {x: 1e-13, y: '700.0e3'}\nb: {<<: *a, x: 1e6, on: Yes}\n---\n", "c.yaml");
  EXPECT_EQ(root["a"]["x"].number(), 1e-13);
  EXPECT_EQ(root["b"]["y"].number(), 7e5);
  EXPECT_EQ(root["b"]["x"].integer(), 1'000'000);
  EXPECT_TRUE(root["b"]["on"].boolean());
  EXPECT_EQ(root["absent"]["deeper"].number_or(4), 4);
}

TEST(ConfigNode, NamesTheFileLineKeyAndValue) {
  const ConfigNode map = ConfigNode::parse("\nmap:\n  length_m: -1\n  half: 0,5\n  list: [1, x]\n", "c.yaml")["map"];
  EXPECT_EQ(error_of([&] { (void)map["length_m"].number(Range::positive()); }),
            "c.yaml, line 3: map.length_m: expected a number above 0, found '-1'");
  EXPECT_EQ(error_of([&] { (void)map["width"].integer(); }),
            "c.yaml, line 2: map.width: expected a whole number, found nothing");
  EXPECT_THAT(error_of([&] { (void)map["half"].number(); }), HasSubstr("with a decimal point"));
  EXPECT_THAT(error_of([&] { (void)map["list"].numbers(); }), HasSubstr("line 5: map.list.2"));
  EXPECT_THAT(error_of([&] { map.allow_keys({"length_m", "halve", "list"}); }), HasSubstr("did you mean 'halve'?"));
}

TEST(ConfigNode, RefusesDoubtfulAndOversizedDocuments) {
  std::string laughs = "a0: &a0 [x, x]\n";
  for (int n = 1; n < 40; ++n) {
    const std::string last = "*a" + std::to_string(n - 1), name = "a" + std::to_string(n);
    laughs += join({name, ": &", name, " [", last, ", ", last, "]\n"}, "");
  }
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"a: 1\nb: 2\na: 3\n", "line 3: the key 'a' is given twice"},
           {"a: 1\n---\na: 2\n", "expected one document"},
           {"a:\n\tb: 1\n", "line 2: this line is indented with a tab"},
           {"a: [1, 2\n", "not valid YAML"},
           {", a\n", "c.yaml"},
           {"a: !include b\n", "unknown tag '!include'"},
           {"a: &a [*a]\n", "inside its own anchor"},
           {std::string(100, '[') + std::string(100, ']'), "limit of 64 levels"},
           {std::string(1 << 20, '['), "limit of 64 levels"},
           {laughs, "limit of 2000000 values"}}) {
    EXPECT_THAT(error_of([&text = text] { ConfigNode::parse(text, "c.yaml"); }), HasSubstr(message));
  }
}

}  // namespace
}  // namespace pulsemill
