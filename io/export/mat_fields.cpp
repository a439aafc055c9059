#include "io/export/mat_fields.hpp"

#include <algorithm>
#include <utility>

namespace pulsemill::io::exporting::mat {

Column subject_numbers() {
  return {"subj_no", [](SubjectBlock& block, std::size_t row) -> double { return block.subject(row); }};
}

std::vector<Column> variations(const std::vector<std::string>& inputs) {
  std::vector<Column> columns(inputs.size());
  std::ranges::transform(inputs, columns.begin(), variation);
  return columns;
}

Values read_column(const Source& source, const Column& column) {
  Values values;
  source.for_each_row([&](SubjectBlock& block, std::size_t row) { values.push_back(column.value(block, row)); });
  return values;
}

Field group(std::string name, Fields fields) {
  return {std::move(name), [fields = std::move(fields)](MatFile& file) { file.add_struct(fields); }};
}

Field number(std::string name, double value) {
  return {std::move(name), [value](MatFile& file) { file.add_number(value); }};
}

Field text(std::string name, std::string value) {
  return {std::move(name), [value = std::move(value)](MatFile& file) { file.add_text(value); }};
}

Field texts(std::string name, std::vector<std::string> values) {
  return {std::move(name), [values = std::move(values)](MatFile& file) { file.add_texts(values); }};
}

Field flags(const Source& source, const Column& from) {
  return {from.name, [&source, from](MatFile& file) { file.add_flags(read_column(source, from)); }};
}

Field column(const Source& source, const Column& from) { return matrix(source, from.name, {from}); }

Field matrix(const Source& source, std::string name, std::vector<Column> columns, Values wanted) {
  return {std::move(name), [&source, columns = std::move(columns), wanted = std::move(wanted)](MatFile& file) {
            Values values;
            for (const Column& from : columns) {
              const Values all = read_column(source, from);
              for (std::size_t i = 0; i < all.size(); ++i) {
                if (wanted.empty() || wanted[i] != 0) values.push_back(all[i]);
              }
            }
            file.add_matrix(values, values.size() / std::max<std::size_t>(1, columns.size()), columns.size());
          }};
}

}  // namespace pulsemill::io::exporting::mat
