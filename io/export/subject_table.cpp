#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/table/records.hpp"
#include "base/threads.hpp"
#include "io/export/formats.hpp"
#include "io/export/output_file.hpp"
#include "simulation/columns.hpp"

namespace pulsemill::io::exporting {
namespace {

std::vector<simulation::Column> table_columns(const Schema& schema) {
  std::vector<simulation::Column> columns = columns_of(schema);
  std::erase_if(columns, [](const simulation::Column& column) {
    const std::string role = role_of(*column.variable);
    return role == "wave" || role == "solver";
  });
  return columns;
}

/// The shortest text that reads back as the same number, or an empty cell for NaN.
void append_cell(std::string& line, double value) {
  std::array<char, 32> cell{','};
  char* end = std::isnan(value) ? &cell[1] : fmt::format_to(&cell[1], FMT_COMPILE("{}"), value);
  line.append(cell.data(), end);
}

/// The lines of the exported subjects in these rows, in one text for each thread.
std::vector<std::string> table_lines(const Source& source, const std::vector<simulation::Column>& columns,
                                     Interval rows) {
  std::map<const Variable*, std::vector<double>> variables;
  std::vector<const std::vector<double>*> values;
  for (const simulation::Column& column : columns) {
    std::vector<double>& held = variables[column.variable];
    if (held.empty()) held = source.reader.read(column.variable->quantity.name, rows);
    values.push_back(&held);
  }
  const std::vector<std::string> ids = source.has_ids() ? source.reader.texts("id", rows) : std::vector<std::string>();
  std::vector<std::string> parts(source.threads);
  in_parallel(source.threads, parts.size(), [&](std::size_t part) {
    std::string text;
    for (std::size_t row = rows.count * part / parts.size(); row < rows.count * (part + 1) / parts.size(); ++row) {
      const std::uint64_t subject = source.reader.subjects().at(rows.first + row);
      if (!source.subjects.row_of(subject)) continue;
      text += std::to_string(subject);
      if (!ids.empty()) text.append(",").append(csv_cell(ids[row]));
      for (std::size_t i = 0; i < columns.size(); ++i) append_cell(text, columns[i].at(*values[i], row));
      text += '\n';
    }
    parts[part] = std::move(text);
  });
  return parts;
}

}  // namespace

void write_subject_table(const Source& source, const std::filesystem::path& folder) {
  constexpr std::size_t values_at_once = 1 << 21;
  const std::vector<simulation::Column> columns = table_columns(source.reader.schema());
  std::string header = source.has_ids() ? "subject,id" : "subject", legend = "column,role,units,description\n";
  for (const simulation::Column& column : columns) {
    const solver::Quantity& quantity = column.variable->quantity;
    header.append(",").append(csv_cell(column.name));
    legend += fmt::format("{},{},{},{}\n", csv_cell(column.name), csv_cell(role_of(*column.variable)),
                          csv_cell(quantity.units), csv_cell(quantity.long_name));
  }
  write_whole(folder / "columns.csv", legend);

  OutputFile file(folder / "subjects.csv");
  file.write(header + '\n');
  for (const Interval rows : source.reader.blocks(source.subjects, 1 + values_at_once / (1 + columns.size()))) {
    for (const std::string& lines : table_lines(source, columns, rows)) file.write(lines);
    source.advance(source.subjects.within(source.reader.subjects().slice(rows)).size());
  }
  file.close();
}

}  // namespace pulsemill::io::exporting
