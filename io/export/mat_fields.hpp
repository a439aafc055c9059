#pragma once

#include <string>
#include <vector>

#include "io/export/columns.hpp"
#include "io/export/mat_file.hpp"

/// Makes the fields of the published structs. Each reads its data only when it is written.
namespace pulsemill::io::exporting::mat {

using Field = MatFile::Field;
using Fields = std::vector<Field>;
using Values = std::vector<double>;

Column subject_numbers();
std::vector<Column> variations(const std::vector<std::string>& inputs);

/// A value for each subject.
Values read_column(const Source& source, const Column& column);

Field group(std::string name, Fields fields);
Field number(std::string name, double value);
Field text(std::string name, std::string value);
Field texts(std::string name, std::vector<std::string> values);
Field flags(const Source& source, const Column& from);
Field column(const Source& source, const Column& from);

/// A row for each subject, or for each for which `wanted` is not 0.
Field matrix(const Source& source, std::string name, std::vector<Column> columns, Values wanted = {});

}  // namespace pulsemill::io::exporting::mat
