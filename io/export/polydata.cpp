#include "io/export/polydata.hpp"

#include <fmt/format.h>

#include <bit>
#include <span>

#include "io/export/output_file.hpp"

namespace pulsemill::io::exporting {

std::string vtp_of(const Polydata& data) {
  std::string appended;
  const auto array = [&]<class Value>(const std::string& name, const std::vector<Value>& values, int components = 1) {
    const std::array size{static_cast<std::uint64_t>(values.size() * sizeof(Value))};
    const std::size_t offset = appended.size();
    appended.append(bytes_of(std::span(size))).append(bytes_of(std::span(values)));
    return fmt::format(
        "<DataArray type=\"{}\" Name=\"{}\" NumberOfComponents=\"{}\" format=\"appended\" offset=\"{}\"/>\n",
        std::is_same_v<Value, float> ? "Float32" : "Int32", name, components, offset);
  };
  std::string xml = fmt::format(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"PolyData\" version=\"1.0\" byte_order=\"{}Endian\" "
      "header_type=\"UInt64\">\n<PolyData>\n<FieldData>\n",
      std::endian::native == std::endian::little ? "Little" : "Big");
  for (const auto& [name, texts] : data.field_texts) {
    xml +=
        fmt::format("<Array type=\"String\" Name=\"{}\" NumberOfTuples=\"{}\" format=\"ascii\">", name, texts.size());
    for (const std::string& text : texts) {  // as the numbers of its bytes, and a 0
      for (const char byte : text) xml += std::to_string(static_cast<signed char>(byte)) + ' ';
      xml += "0\n";
    }
    xml += "</Array>\n";
  }
  xml += fmt::format(
      "</FieldData>\n<Piece NumberOfPoints=\"{}\" NumberOfLines=\"{}\" NumberOfPolys=\"{}\">\n<PointData "
      "Scalars=\"{}\">\n",
      data.coordinates.size() / 3, data.lines.ends.size(), data.polygons.ends.size(), data.point_data.at(0).first);
  for (const auto& [name, values] : data.point_data) xml += array(name, values);
  xml += "</PointData>\n<Points>\n" + array("Points", data.coordinates, 3) + "</Points>\n";
  for (const auto& [tag, cells] : {std::pair{"Lines", &data.lines}, {"Polys", &data.polygons}}) {
    xml += fmt::format("<{}>\n{}", tag, array("connectivity", cells->points));
    xml += fmt::format("{}</{}>\n", array("offsets", cells->ends), tag);
  }
  return xml + "</Piece>\n</PolyData>\n<AppendedData encoding=\"raw\">\n_" + appended +
         "\n</AppendedData>\n</VTKFile>\n";
}

}  // namespace pulsemill::io::exporting
