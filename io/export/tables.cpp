#include <fmt/format.h>

#include <cmath>
#include <string>
#include <vector>

#include "base/table/records.hpp"
#include "base/text/words.hpp"
#include "io/export/columns.hpp"
#include "io/export/five_digits.hpp"
#include "io/export/formats.hpp"
#include "io/export/output_file.hpp"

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

void append_every_digit(std::string& text, double value) {
  if (!std::isfinite(value)) return append_five_digits(text, value);
  text += format_number(value);
}

struct Sheet {
  OutputFile file;
  std::vector<Column> columns;
  bool published = true;  ///< or ours, with a plain header and every digit
  bool has_ids = false;

  void add_row(SubjectBlock& block, std::size_t row) {
    std::string line = std::to_string(block.subject(row));
    if (has_ids) line.append(",").append(csv_cell(block.id(row)));
    std::vector<double> values(columns.size());
    for (std::size_t i = 0; i < columns.size(); ++i) values[i] = columns[i].value(block, row);
    if (published) {
      append_cells(line, values);
    } else {
      for (const double value : values) append_every_digit(line += ',', value);
    }
    file.write(line += '\n');
  }
};

Sheet every_variable(const Source& source, const fs::path& path) {
  Sheet sheet{.file = OutputFile(path), .published = false, .has_ids = source.has_ids()};
  std::string header = sheet.has_ids ? "subject,id" : "subject";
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

/// A row for each beat of a multi-beat simulation at each site.
void write_beat_labels(const Source& source, const fs::path& path) {
  std::vector<std::string> labels, of_heart;
  for (const Variable& variable : source.reader.schema().variables) {
    if (variable.dimensions == std::vector<std::string>{"site", "beat"}) labels.push_back(variable.quantity.name);
    const bool is_start = variable.quantity.name == "beat_start";
    if (variable.dimensions == std::vector<std::string>{"beat"} && !is_start)
      of_heart.push_back(variable.quantity.name);
  }
  OutputFile file(path);
  file.write("subject,site,beat,beat_start" + (labels.empty() ? "" : "," + join(labels, ",")) +
             (of_heart.empty() ? "" : "," + join(of_heart, ",")) + '\n');
  const std::size_t room = source.reader.schema().dimension("beat").size;
  source.for_each_row([&](SubjectBlock& block, std::size_t row) {
    std::string lines;
    for (const Site& site : source.all.sites) {
      for (std::size_t beat = 0; beat < room && !std::isnan(block.value("beat_start", row, beat)); ++beat) {
        lines += fmt::format("{},{},{},", block.subject(row), csv_cell(site.name), beat + 1);
        append_every_digit(lines, block.value("beat_start", row, beat));
        for (const std::string& label : labels)
          append_every_digit(lines += ',', block.value(label, row, site.index * room + beat));
        for (const std::string& label : of_heart) append_every_digit(lines += ',', block.value(label, row, beat));
        lines += '\n';
      }
    }
    file.write(lines);
  });
  file.close();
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
  if (source.reader.has("beat_start")) write_beat_labels(source, folder / "pulsemill_beats.csv");

  source.for_each_row([&](SubjectBlock& block, std::size_t row) {
    for (Sheet& sheet : sheets) sheet.add_row(block, row);
    source.advance(1);
  });
  for (Sheet& sheet : sheets) sheet.file.close();
}

void write_omitted(const Shards& reader, const SubjectList& omitted, const fs::path& path) {
  OutputFile file(path);
  file.write("subject,status,reason\n");
  for (const Interval rows : reader.blocks(omitted, 1 << 14)) {
    const std::vector<std::string> reasons = reader.texts(failure_reason_name, rows);
    for (std::uint64_t row = rows.first; row < rows.end(); ++row) {
      const std::uint64_t subject = reader.subjects().at(row);
      if (!omitted.row_of(subject)) continue;
      const bool failed = reader.status()[row] == Status::failed;
      file.write(std::to_string(subject) + (failed ? ",failed," + csv_cell(reasons[row - rows.first]) : ",pending,") +
                 '\n');
    }
  }
  file.close();
}

}  // namespace pulsemill::io::exporting
