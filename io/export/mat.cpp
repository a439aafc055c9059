#include <algorithm>
#include <string>
#include <vector>

#include "io/export/formats.hpp"
#include "io/export/geometry.hpp"
#include "io/export/mat_paths.hpp"
#include "io/export/mat_subjects.hpp"
#include "io/export/mat_waves.hpp"

namespace pulsemill::io::exporting {
namespace {

using mat::PathFile;

/// An estimate of a file with so many waves and sites' indices for each subject. MatFile checks the true size.
double estimate_bytes(const Source& source, std::size_t waves, std::size_t sites) {
  constexpr double per_array = 64, per_number = 8, numbers_per_site = 56, haemodynamic_arrays = 110;
  const double per_subject = per_array * haemodynamic_arrays + per_number * numbers_per_site * sites +
                             sizeof(SegmentRow) * source.config.population.anatomy().arteries.size();
  double bytes = 0;
  source.for_each_row([&](Block& block, std::size_t row) {
    bytes += per_subject + waves * (per_array + per_number * block.value("samples", row));
  });
  return bytes;
}

void refuse_if_too_large(const Source& source, const std::string& name, std::size_t waves, std::size_t sites) {
  const double bytes = estimate_bytes(source, waves, sites);
  if (bytes <= MatFile::max_bytes) return;
  const auto fitting = static_cast<std::uint64_t>(0.9 * MatFile::max_bytes / bytes * source.subjects.size());
  throw InputError(name + " would take " + size_text(bytes) + ", and a MAT file holds at most 2 GB: export about " +
                   std::to_string(fitting) + " subjects at a time with --subjects, or use another format");
}

/// What pwdb_data.mat holds: every site, or if that is too much, those that are not in a path's file.
Group contents_of_data(const Source& source) {
  Group contents{source.main.sites, source.all.channels};
  contents.sites.insert(contents.sites.end(), source.extra.sites.begin(), source.extra.sites.end());
  if (estimate_bytes(source, contents.channels.size(), contents.sites.size()) <= MatFile::max_bytes) return contents;
  for (const PathFile& file : mat::path_files(source)) {
    const std::vector<std::size_t>& path = source.config.plan.paths.at(file.path);
    const auto is_on_path = [&](const Site& site) { return std::ranges::binary_search(path, site.index); };
    std::erase_if(contents.sites, is_on_path);
    std::erase_if(contents.channels, [&](const Channel& channel) { return is_on_path(channel.site); });
  }
  return contents;
}

}  // namespace

std::size_t mat_waves(const Source& source) {
  std::size_t waves = source.all.channels.size();
  for (const PathFile& file : mat::path_files(source)) waves += file.points.size() * file.signals.size();
  return waves;
}

void write_mat(const Source& source, const std::filesystem::path& folder) {
  const Group contents = contents_of_data(source);
  const std::vector<PathFile> paths = mat::path_files(source);
  refuse_if_too_large(source, "pwdb_data.mat", contents.channels.size(), contents.sites.size());
  for (const PathFile& path : paths) {
    refuse_if_too_large(source, path.name, path.points.size() * path.signals.size(), source.main.sites.size());
  }

  mat::Rooms rooms;
  mat::Fields fields = mat::subject_fields(source, contents.sites);
  if (!contents.channels.empty()) fields.insert(fields.begin(), mat::waves_field(source, contents.channels, rooms));
  MatFile data(folder / "pwdb_data.mat", "data");
  data.add_struct(fields);
  mat::write_beats(source, data, rooms, folder / "PWs" / "mat");
  data.close();

  for (const PathFile& path : paths) {
    fields = mat::subject_fields(source, source.main.sites);
    fields.insert(fields.begin(), mat::path_waves_field(source, path));
    MatFile file(folder / path.name, "data");
    file.add_struct(fields);
    file.close();
  }
}

}  // namespace pulsemill::io::exporting
