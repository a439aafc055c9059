#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "base/text/messages.hpp"
#include "base/text/number.hpp"

/// The input files of SimVascular's svOneDSolver.
namespace pulsemill::io::svonedsolver {

/// One command: a line of words, of which the first is its kind.
struct Card {
  /// Of a DATATABLE.
  struct Row {
    Origin origin;
    double time = 0, value = 0;
  };

  Origin origin;
  std::vector<std::string> words;
  std::vector<Row> rows;

  /// A word in capitals, since keywords may be in any case.
  [[nodiscard]] std::string keyword(std::size_t place) const;

  /// `what` names it in a message.
  [[nodiscard]] double number(std::size_t place, const std::string& what, Range range = {}) const;
  [[nodiscard]] long integer(std::size_t place, const std::string& what) const;

  /// Throws "FILE, line N: KIND 'NAME': message".
  [[noreturn]] void fail(const std::string& message) const;
};

struct Cards {
  Origin origin;
  std::map<std::string, std::vector<Card>> by_kind;  ///< every kind is there, and each card has enough words

  [[nodiscard]] const std::vector<Card>& all(const std::string& kind) const { return by_kind.at(kind); }
};

/// Whether a text starts with a card, as no YAML does.
bool is_input(std::string_view text);

/// Throws InputError for an unknown card, or one with too few or too many words.
Cards read_cards(std::string_view text, const std::string& file);

}  // namespace pulsemill::io::svonedsolver
