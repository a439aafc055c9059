#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "io/export/columns.hpp"
#include "io/export/five_digits.hpp"
#include "io/export/formats.hpp"
#include "io/export/geometry.hpp"
#include "io/export/output_file.hpp"
#include "io/text/csv_cell.hpp"

namespace pulsemill::io::exporting {
namespace {

namespace fs = std::filesystem;

/// Published headers have a space after each comma. Quotes work only straight after the comma.
std::string header_line(std::string line, const std::vector<Column>& columns) {
  for (const Column& column : columns) {
    const std::string cell = csv_cell(column.name);
    line.append(cell == column.name ? ", " : ",").append(cell);
  }
  return line + '\n';
}

struct Sheet {
  OutputFile file;
  std::vector<Column> columns;
  bool published = true;  ///< or ours, with a plain header and every digit

  void add_row(Block& block, std::size_t row) {
    std::string line = std::to_string(block.subject(row));
    for (const Column& column : columns) {
      const double value = column.value(block, row);
      line += ',';
      if (published || !std::isfinite(value)) {
        append_five_digits(line, value);
      } else {
        line += format_number(value);
      }
    }
    file.write(line += '\n');
  }
};

Sheet every_variable(const Source& source, const fs::path& path) {
  Sheet sheet{OutputFile(path), {}, false};
  std::string header = "subject";
  for (const Variable& variable : source.reader.schema().variables) {
    if (!variable.dimensions.empty()) continue;
    sheet.columns.push_back(stored(variable.quantity.name, variable.quantity.name));
    header.append(",").append(csv_cell(variable.quantity.name));
  }
  sheet.file.write(header + '\n');
  return sheet;
}

void write_sites(const Source& source, const fs::path& path) {
  std::string text = "site,in_file_names,segment,segment_name,position\n";
  for (const Site& site : source.all.sites) {
    const solver::Location& where = source.config.plan.sites.at(site.index).location;
    const population::Artery& artery = source.config.population.anatomy().arteries.at(where.segment);
    text += csv_cell(site.name) + ',' + site.identifier + ',' + std::to_string(artery.number) + ',' +
            csv_cell(artery.name) + ',' + format_number(where.fraction) + '\n';
  }
  write_whole(path, text);
}

void write_geometry(const Source& source, std::uint64_t subject, const fs::path& folder) {
  std::string text =
      "seg_no, inlet_node, outlet_node, length, inlet_radius, outlet_radius, peripheral_c, peripheral_r\n";
  const population::Population& population = source.config.population;
  const std::vector<SegmentRow> rows = geometry_of(population, subject);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    text += std::to_string(population.anatomy().arteries[i].number);
    const std::span<const double> row = rows[i];
    for (const double node : row.first(2)) text.append(",").append(std::to_string(std::lround(node)));
    for (const double value : row.subspan(2)) append_five_digits(text += ',', std::isnan(value) ? 0 : value);
    text += '\n';
  }
  write_whole(folder / "geo" / ("pwdb_geo_" + padded(subject) + ".csv"), text);
}

void write_waves(const Source& source, std::span<const Channel> channels, std::size_t longest, const fs::path& folder) {
  std::string line = "Subject Number";
  for (std::size_t n = 1; n <= longest; ++n) line.append(", pt").append(std::to_string(n));
  line += '\n';
  std::vector<OutputFile> files;
  for (const auto& [site, signal] : channels) {
    files.emplace_back(folder / "PWs" / "csv" / ("PWs_" + site.identifier + "_" + signal.code + ".csv")).write(line);
  }
  source.for_each_row([&](Block& block, std::size_t row) {
    for (std::size_t i = 0; i < channels.size(); ++i) {
      const std::span<const float> wave = block.wave(channels[i], row);
      line.assign(std::to_string(block.subject(row)));
      for (const float value : wave) append_five_digits(line += ',', value);
      for (std::size_t n = wave.size(); n < longest; ++n) line += ",NaN";
      files[i].write(line += '\n');
      source.advance();
    }
  });
  for (OutputFile& file : files) file.close();
}

}  // namespace

void write_tables(const Source& source, const fs::path& folder) {
  const analysis::Plan& plan = source.config.plan;
  std::vector<Sheet> sheets;
  const auto add = [&](const std::string& name, std::vector<Column> columns, const char* first = "Subject Number") {
    sheets.push_back({OutputFile(folder / name), std::move(columns)});
    sheets.back().file.write(header_line(first, sheets.back().columns));
  };
  const auto add_group = [&](const std::string& prefix, const Group& group) {
    std::vector<Column> onsets, indices = pulse_wave_indices(group.sites, &Site::name, plan);
    for (const Channel& channel : group.channels) {
      onsets.push_back(onset_time(channel.site.name + "_" + channel.signal.code, channel, plan));
    }
    indices.insert(indices.begin(), stored("Age", "age"));
    if (!group.channels.empty()) add(prefix + "_onset_times.csv", onsets);
    if (!group.sites.empty()) add(prefix + "_pw_indices.csv", indices);
  };
  add("pwdb_model_configs.csv", model_configs());
  add("pwdb_model_variations.csv", model_variations(source), "SUBJECT NUMBER");
  add("pwdb_haemod_params.csv", haemodynamic_parameters());
  add_group("pwdb", source.main);
  add_group("pulsemill_extra", source.extra);
  sheets.push_back(every_variable(source, folder / "pulsemill_subjects.csv"));
  write_sites(source, folder / "pulsemill_sites.csv");

  source.for_each_row([&](Block& block, std::size_t row) {
    for (Sheet& sheet : sheets) sheet.add_row(block, row);
    source.advance();
  });
  for (Sheet& sheet : sheets) sheet.file.close();
}

void write_omitted(const Reader& reader, const SubjectList& omitted, const fs::path& folder) {
  OutputFile file(folder / "pulsemill_omitted.csv");
  file.write("subject,status,reason\n");
  for (std::uint64_t i = 0; i < omitted.size(); ++i) {
    const std::uint64_t subject = omitted.at(i), row = reader.subjects().row_of(subject).value_or(0);
    const bool failed = reader.status()[row] == Status::failed;
    file.write(std::to_string(subject) + (failed ? ",failed," + csv_cell(reader.failure_reason(row)) : ",pending,") +
               '\n');
  }
  file.close();
}

void write_csv(const Source& source, const fs::path& folder) {
  std::size_t longest = 0;
  source.for_each_row([&](Block& block, std::size_t row) {
    if (!source.all.channels.empty()) longest = std::max(longest, block.wave(source.all.channels[0], row, true).size());
    if (source.config.plan.has_vessels()) write_geometry(source, block.subject(row), folder);
  });
  constexpr std::size_t open_files = 200;  // well within the usual limit of 1,024
  for (std::span<const Channel> left = source.all.channels; !left.empty();) {
    const std::size_t count = std::min(open_files, left.size());
    write_waves(source, left.first(count), longest, folder);
    left = left.subspan(count);
  }
}

}  // namespace pulsemill::io::exporting
