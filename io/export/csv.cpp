#include <algorithm>
#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "base/threads.hpp"
#include "io/export/five_digits.hpp"
#include "io/export/formats.hpp"
#include "io/export/output_file.hpp"
#include "io/export/source.hpp"

namespace pulsemill::io::exporting {
namespace {

namespace fs = std::filesystem;

std::string geometry_text(const population::Anatomy& anatomy, const std::vector<SegmentRow>& segments) {
  std::string text =
      "seg_no, inlet_node, outlet_node, length, inlet_radius, outlet_radius, peripheral_c, peripheral_r\n";
  for (std::size_t i = 0; i < segments.size(); ++i) {
    SegmentRow row = segments[i];
    for (double& value : row) value = std::isnan(value) ? 0 : value;
    text += std::to_string(anatomy.arteries[i].number);
    for (const double node : std::span(row).first(2)) text.append(",").append(std::to_string(std::lround(node)));
    append_cells(text, std::span(row).subspan(2));
    text += '\n';
  }
  return text;
}

void write_geometry(const Source& source, const fs::path& folder) {
  const population::Anatomy& anatomy = source.config.population.anatomy();
  source.for_each_block(anatomy.arteries.size() * sizeof(SegmentRow), [&](SubjectBlock& block) {
    std::vector<fs::path> paths;
    std::vector<std::vector<SegmentRow>> networks;
    for (std::size_t row = 0; row < block.size(); ++row) {
      paths.push_back(folder / ("pwdb_geo_" + padded(block.subject(row)) + ".csv"));
      networks.push_back(geometry_of(source, block.subject(row)));
    }
    in_parallel(source.threads, paths.size(),
                [&](std::size_t i) { write_whole(paths[i], geometry_text(anatomy, networks[i])); });
  });
}

/// A line for each subject, padded to `longest` samples.
std::string wave_lines(const Waves& waves, const Channel& channel, std::size_t longest) {
  constexpr std::size_t usual_cell = 12;  // bytes
  std::string padding, text;
  for (std::size_t n = 0; n < longest; ++n) padding.append(",NaN");
  text.reserve((waves.rows() + 1) * longest * usual_cell);
  for (std::size_t row = 0; row < waves.rows(); ++row) {
    text += std::to_string(waves.subject(row));
    append_cells(text, waves.at(channel.site, channel.signal, row));
    text.append(padding, waves.samples(row) * std::string_view(",NaN").size()) += '\n';
  }
  return text;
}

void write_waves(const Source& source, std::span<const Channel> channels, const fs::path& folder) {
  std::size_t longest = 0;
  source.for_each_row([&](SubjectBlock& block, std::size_t row) { longest = std::max(longest, block.samples(row)); });
  std::string header = "Subject Number";
  for (std::size_t n = 1; n <= longest; ++n) header.append(", pt").append(std::to_string(n));
  header += '\n';
  std::vector<OutputFile> files;
  for (const auto& [site, signal] : channels) {
    files.emplace_back(folder / ("PWs_" + site.identifier + "_" + signal.code + ".csv")).write(header);
  }
  Waves::for_each_block(source, source.signals, [&](SubjectBlock&, const Waves& waves) {
    in_parallel(source.threads, channels.size(),
                [&](std::size_t i) { files[i].write(wave_lines(waves, channels[i], longest)); });
    source.advance(waves.rows() * channels.size());
  });
  for (OutputFile& file : files) file.close();
}

}  // namespace

void write_csv(const Source& source, const fs::path& folder) {
  if (source.config.plan.has_vessels()) write_geometry(source, folder / "geo");
  for (const std::span<const Channel> channels : batches_of_files(source.all.channels)) {
    write_waves(source, channels, folder / "PWs" / "csv");
  }
}

}  // namespace pulsemill::io::exporting
