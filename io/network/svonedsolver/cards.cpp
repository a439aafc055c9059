#include "io/network/svonedsolver/cards.hpp"

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <sstream>

#include "base/text/words.hpp"

namespace pulsemill::io::svonedsolver {
namespace {

/// How many words may follow each kind.
const std::map<std::string, Range>& card_lengths() {
  static const std::map<std::string, Range> lengths{
      {"MODEL", Range::at_least(1)},       {"NODE", Range::between(4, 4)},      {"JOINT", Range::between(4, 4)},
      {"JOINTINLET", Range::at_least(2)},  {"JOINTOUTLET", Range::at_least(2)}, {"SEGMENT", Range::between(16, 16)},
      {"DATATABLE", Range::between(2, 2)}, {"MATERIAL", Range::between(7, 9)},  {"SOLVEROPTIONS", Range::at_least(6)},
      {"OUTPUT", Range::at_least(0)}};
  return lengths;
}

/// The next line with words before any "#". It has none at the end.
Card next_card(std::istream& lines, Origin& place) {
  Card card;
  for (std::string line; card.words.empty() && std::getline(lines, line);) {
    ++place.line;
    std::istringstream words(replace_all(line, ",", " "));
    for (std::string word; words >> word && !word.starts_with('#');) card.words.push_back(word);
  }
  card.origin = place;
  return card;
}

/// Times and values alternate, however they are spread over the lines.
void read_rows(Card& table, std::istream& lines, Origin& place) {
  std::size_t count = 0;
  for (Card line = next_card(lines, place);; line = next_card(lines, place)) {
    if (line.words.empty() || card_lengths().contains(line.keyword(0))) table.fail("there is no ENDDATATABLE");
    if (line.keyword(0) == "ENDDATATABLE") break;
    for (const std::string& word : line.words) {
      const std::optional<double> number = parse_number(word);
      if (!number)
        throw InputError(line.origin,
                         "expected a number in the table " + quote(table.words[1]) + ", found " + quote(word));
      (count++ % 2 == 0 ? table.rows.emplace_back(Card::Row{line.origin}).time : table.rows.back().value) = *number;
    }
  }
  if (table.keyword(2) == "LIST" && count % 2 != 0) table.fail("expected pairs of a time and a value");
}

}  // namespace

std::string Card::keyword(std::size_t place) const {
  return boost::to_upper_copy(words.at(place), std::locale::classic());
}

double Card::number(std::size_t place, const std::string& what, Range range) const {
  const std::optional<double> value = place < words.size() ? parse_number(words[place]) : std::nullopt;
  if (!value || !range.contains(*value)) {
    fail("expected a number" + range.text() + " for " + what + ", found " +
         (place < words.size() ? quote(words[place]) : "nothing"));
  }
  return *value;
}

long Card::integer(std::size_t place, const std::string& what) const {
  const std::optional<std::int64_t> whole = whole_number(number(place, what, Range::between(0, 1e9)));
  if (!whole) fail("expected a whole number for " + what + ", found " + quote(words[place]));
  return *whole;
}

void Card::fail(const std::string& message) const {
  const bool is_named = words.size() > 1 && keyword(0) != "SOLVEROPTIONS";
  throw InputError(origin, keyword(0) + (is_named ? " " + quote(words[1]) : "") + ": " + message);
}

bool is_input(std::string_view text) {
  std::istringstream lines{std::string(text)};
  Origin place;
  const Card first = next_card(lines, place);
  return first.words.size() > 1 && card_lengths().contains(first.keyword(0)) && !first.words[1].starts_with(':');
}

Cards read_cards(std::string_view text, const std::string& file) {
  Cards cards{.origin = {.file = file, .author = Author::translated}};
  std::vector<std::string> kinds;
  for (const auto& [kind, length] : card_lengths()) cards.by_kind[kinds.emplace_back(kind)];
  std::istringstream lines{std::string(text)};
  Origin place = cards.origin;
  for (Card card = next_card(lines, place); !card.words.empty(); card = next_card(lines, place)) {
    const std::string kind = card.keyword(0);
    if (!card_lengths().contains(kind)) {
      throw InputError(card.origin, "the card " + quote(card.words[0]) + " is not supported; " + suggest(kind, kinds));
    }
    if (const Range length = card_lengths().at(kind); !length.contains(card.words.size() - 1)) {
      card.fail("it has " + count_text(card.words.size() - 1, "field") + "; expected " +
                (length.low == length.high ? format_number(length.low) : "a count" + length.text()));
    }
    if (kind == "DATATABLE") read_rows(card, lines, place);
    cards.by_kind[kind].push_back(std::move(card));
  }
  return cards;
}

}  // namespace pulsemill::io::svonedsolver
