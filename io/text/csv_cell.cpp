#include "io/text/csv_cell.hpp"

#include "io/text/words.hpp"

namespace pulsemill::io {

std::string csv_quoted(std::string_view text) {
  const bool plain = text.find_first_of(",;|\t\"\r\n") == std::string_view::npos && !text.starts_with('#');
  return plain ? std::string(text) : '"' + replace_all(text, "\"", "\"\"") + '"';
}

std::string csv_cell(std::string_view text) {
  const bool formula = trim(text).find_first_of("=+-@") == 0 || text.find_first_of("\t\r") == 0;
  return formula ? csv_quoted("'" + std::string(text)) : csv_quoted(text);
}

}  // namespace pulsemill::io
