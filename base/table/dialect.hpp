#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace pulsemill {

/// How a table lies in its file.
struct TableDialect {
  char delimiter = ',';             ///< as RecordReader takes it
  std::vector<std::string> header;  ///< empty if there is none
  std::size_t first_line = 1;       ///< of the rows; titles and the header come before it
};

/// Works the dialect out from the first records of decoded text.
TableDialect detect_dialect(std::string_view text);

}  // namespace pulsemill
