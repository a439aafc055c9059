#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace pulsemill {

/// How a table lies in its file.
struct TableLayout {
  char delimiter = ',';             ///< as RecordReader takes it
  std::vector<std::string> header;  ///< empty if there is none
  std::size_t first_line = 1;       ///< of the rows; titles and the header come before it
};

/// Works the layout out from the first records of decoded text.
TableLayout detect_layout(std::string_view text);

}  // namespace pulsemill
