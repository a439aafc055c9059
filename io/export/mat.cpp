#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <mutex>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "base/threads.hpp"
#include "io/export/formats.hpp"
#include "io/export/mat_fields.hpp"
#include "io/export/mat_subjects.hpp"
#include "io/export/source.hpp"

namespace pulsemill::io::exporting {
namespace {

using namespace mat;

/// Where each channel's beats start in a file, by the indices of its site and its signal.
using Rooms = std::map<std::pair<std::size_t, std::size_t>, std::uint64_t>;

/// The room that all subjects' beats take, which is the same for every channel.
std::uint64_t channel_bytes(const Source& source) {
  std::uint64_t bytes = 0;
  source.for_each_row(
      [&](SubjectBlock& block, std::size_t row) { bytes += MatFile::column_bytes(block.samples(row)); });
  return bytes;
}

/// `with_site` names a channel P_Radial; otherwise it is P.
Fields wave_fields(const Source& source, std::span<const Channel> channels, bool with_site, Rooms& rooms) {
  const std::uint64_t bytes = channel_bytes(source);
  Fields fields, onsets, units;
  for (const Channel& channel : channels) {
    const std::string name = channel.signal.code + (with_site ? "_" + channel.site.identifier : "");
    fields.push_back(
        {name, [&source, &channel, &rooms, bytes](MatFile& file) {
           rooms[{channel.site.index, channel.signal.index}] = file.add_room(source.subjects.size(), bytes);
         }});
    onsets.push_back(column(source, onset_time(name, channel, source.config.plan)));
  }
  for (const Signal& signal : source.signals) units.push_back(text(signal.code, signal.mat_units));
  fields.insert(fields.end(), {group("onset_times", onsets), number("fs", source.config.plan.sample_rate),
                               group("units", units), column(source, subject_numbers())});
  return fields;
}

void write_beats_at(const Source& source, std::span<const Site> sites, MatFile& data, const Rooms& data_rooms,
                    const std::filesystem::path& folder) {
  const std::size_t signals = source.signals.size();
  std::vector<MatFile> files;
  Rooms rooms;
  for (const Site& site : sites) {
    const auto channels = std::span(source.all.channels).subspan(site.index * signals, signals);
    files.emplace_back(folder / ("PWs_" + site.identifier + ".mat"), "PWs")
        .add_struct(wave_fields(source, channels, false, rooms));
  }

  std::mutex data_mutex;
  std::uint64_t filled = 0;  // bytes of each room
  Waves::for_each_block(source, source.signals, [&](SubjectBlock&, const Waves& waves) {
    std::size_t block_bytes = 0;
    for (std::size_t row = 0; row < waves.rows(); ++row) block_bytes += MatFile::column_bytes(waves.samples(row));
    in_parallel(source.threads, sites.size(), [&](std::size_t i) {
      std::string bytes;
      bytes.reserve(block_bytes);
      for (const Signal& signal : source.signals) {
        bytes.clear();
        for (std::size_t row = 0; row < waves.rows(); ++row) {
          MatFile::encode_column(bytes, waves.at(sites[i], signal, row));
        }
        const std::pair channel{sites[i].index, signal.index};
        files[i].fill(rooms.at(channel) + filled, bytes);
        if (!data_rooms.contains(channel)) continue;
        const std::scoped_lock lock(data_mutex);
        data.fill(data_rooms.at(channel) + filled, bytes);
      }
    });
    filled += block_bytes;
    source.advance(waves.rows() * sites.size() * signals);
  });
  for (MatFile& file : files) file.close();
}

/// The field `waves` of pwdb_data.mat. When it is written, it notes in `rooms` where its beats belong.
Field waves_field(const Source& source, std::span<const Channel> channels, Rooms& rooms) {
  return group("waves", wave_fields(source, channels, true, rooms));
}

/// Fills the rooms of pwdb_data.mat, and writes each site's file into the folder. Advances once a wave of the database.
void write_beats(const Source& source, MatFile& data, const Rooms& data_rooms, const std::filesystem::path& folder) {
  if (source.signals.empty()) return;
  for (const std::span<const Site> sites : batches_of_files(source.all.sites)) {
    write_beats_at(source, sites, data, data_rooms, folder);
  }
}

/// One of the published files `pwdb_data_w_aorta_<x>.mat`: some signals at every point of a path.
struct PathFile {
  std::string name;
  std::string path;
  std::vector<Site> points;  ///< from the inlet on
  std::vector<Signal> signals;
};

struct PublishedPathFile {
  const char *ending, *path;
  std::string_view codes;  ///< of its signals, a letter each
};

constexpr PublishedPathFile published_path_files[] = {{"finger_path", "aorta_finger", "PUA"},
                                                      {"brain_path", "aorta_brain", "PUA"},
                                                      {"rsubclavian_path", "aorta_r_subclavian", "PUA"},
                                                      {"foot_path_p", "aorta_foot", "P"},
                                                      {"foot_path_u", "aorta_foot", "U"},
                                                      {"foot_path_a", "aorta_foot", "A"}};

/// Scripts pick points by their number, and the published arm also has one at the brachial site.
std::vector<Site> points_of(const Source& source, const std::vector<std::size_t>& path) {
  const std::vector<analysis::Site>& sites = source.config.plan.sites;
  const std::optional<std::size_t> brachial = source.find_site("Brachial");
  std::vector<Site> points;
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (brachial && i > 0) {
      const solver::Location &before = sites[path[i - 1]].location, &here = sites[path[i]].location;
      const auto [segment, fraction] = sites[*brachial].location;
      if (before.segment == segment && here.segment == segment && before.fraction < fraction &&
          fraction < here.fraction) {
        points.push_back(source.all.sites[*brachial]);
      }
    }
    points.push_back(source.all.sites[path[i]]);
  }
  return points;
}

/// Adds the fields of one subject's struct.
void add_path_of_subject(const Source& source, const PathFile& contents, SubjectBlock& block, const Waves& waves,
                         std::size_t row, MatFile& file) {
  const std::size_t count = contents.points.size();
  for (const Signal& signal : contents.signals) {
    std::string beats;
    for (const Site& point : contents.points) MatFile::encode_column(beats, waves.at(point, signal, row));
    file.add_cells(1, count, [&] { file.add_encoded(beats); });
  }
  source.advance(count * contents.signals.size());
  std::vector<double> distances, into_artery, onsets, numbers;
  std::vector<std::string> names;
  double artery_start = 0;
  for (const Site& point : contents.points) {
    const std::size_t segment = source.config.plan.sites[point.index].location.segment;
    const population::Artery& artery = source.config.population.anatomy().arteries.at(segment);
    distances.push_back(block.value("distance", row, point.index));
    if (numbers.empty() || numbers.back() != artery.number) artery_start = distances.back();
    into_artery.push_back(distances.back() - artery_start);
    onsets.push_back(onset_time("", {point, contents.signals.front()}, source.config.plan).value(block, row));
    numbers.push_back(artery.number);
    names.push_back(artery.name);
  }
  file.add_column(distances);
  file.add_texts(names);
  file.add_cells(count, 1, [&] {
    for (const double segment : numbers) file.add_number(segment);
  });
  file.add_column(into_artery);
  file.add_column(onsets);
}

void add_path_of_each_subject(const Source& source, const PathFile& contents, MatFile& file) {
  std::vector<std::string> names(contents.signals.size());
  std::ranges::transform(contents.signals, names.begin(), &Signal::code);
  names.insert(names.end(), {"dist", "artery", "segment_no", "artery_dist", "onset_time"});
  file.add_structs(source.subjects.size(), names, [&] {
    Waves::for_each_block(source, contents.signals, [&](SubjectBlock& block, const Waves& waves) {
      for (std::size_t row = 0; row < block.size(); ++row)
        add_path_of_subject(source, contents, block, waves, row, file);
    });
  });
}

/// The files of the published paths that the database holds.
std::vector<PathFile> path_files(const Source& source) {
  std::vector<PathFile> files;
  for (const auto& [ending, path, codes] : published_path_files) {
    const auto found = source.config.plan.paths.find(path);
    if (found == source.config.plan.paths.end()) continue;
    PathFile file{"pwdb_data_w_aorta_" + std::string(ending) + ".mat", path, points_of(source, found->second)};
    for (const Signal& signal : source.signals) {
      if (signal.code.size() == 1 && codes.find(signal.code) != codes.npos) file.signals.push_back(signal);
    }
    if (!file.signals.empty()) files.push_back(std::move(file));
  }
  return files;
}

/// The field `path_waves`. Writing it advances once a wave.
Field path_waves_field(const Source& source, const PathFile& contents) {
  Fields units;
  for (const Signal& signal : contents.signals) units.push_back(text(signal.code, signal.mat_units));
  units.push_back(text("dist", "m"));
  const Field subjects = {contents.path, [&](MatFile& file) { add_path_of_each_subject(source, contents, file); }};
  return group("path_waves", {subjects, number("fs", source.config.plan.sample_rate), group("units", units)});
}

/// An estimate of a file with so many waves and sites' indices for each subject. MatFile checks the true size.
double estimate_bytes(const Source& source, std::size_t waves, std::size_t sites) {
  constexpr double per_array = 64, per_number = 8, numbers_per_site = 56, haemodynamic_arrays = 110;
  const double per_subject = per_array * haemodynamic_arrays + per_number * numbers_per_site * sites +
                             sizeof(SegmentRow) * source.config.population.anatomy().arteries.size();
  double bytes = 0;
  source.for_each_row([&](SubjectBlock& block, std::size_t row) {
    bytes += per_subject + waves * (per_array + per_number * block.value("samples", row));
  });
  return bytes;
}

void refuse_if_too_large(const Source& source, const std::string& name, std::size_t waves, std::size_t sites) {
  const double bytes = estimate_bytes(source, waves, sites);
  if (bytes <= MatFile::max_bytes) return;
  const auto fitting = static_cast<std::uint64_t>(0.9 * MatFile::max_bytes / bytes * source.subjects.size());
  throw InputError(name + " would take " + size_text(bytes) + ", and a MAT file holds at most 2 GB: export about " +
                   std::to_string(fitting) + " subjects at a time with " + option("subjects") +
                   ", or use another format");
}

/// What pwdb_data.mat holds: every site, or if that is too much, those that are not in a path's file.
Group contents_of_data(const Source& source) {
  Group contents{source.main.sites, source.all.channels};
  contents.sites.insert(contents.sites.end(), source.extra.sites.begin(), source.extra.sites.end());
  if (estimate_bytes(source, contents.channels.size(), contents.sites.size()) <= MatFile::max_bytes) return contents;
  for (const PathFile& file : path_files(source)) {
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
  for (const PathFile& file : path_files(source)) waves += file.points.size() * file.signals.size();
  return waves;
}

void write_mat(const Source& source, const std::filesystem::path& folder) {
  const Group contents = contents_of_data(source);
  const std::vector<PathFile> paths = path_files(source);
  refuse_if_too_large(source, "pwdb_data.mat", contents.channels.size(), contents.sites.size());
  for (const PathFile& path : paths) {
    refuse_if_too_large(source, path.name, path.points.size() * path.signals.size(), source.main.sites.size());
  }

  Rooms rooms;
  Fields fields = subject_fields(source, contents.sites);
  if (!contents.channels.empty()) fields.insert(fields.begin(), waves_field(source, contents.channels, rooms));
  MatFile data(folder / "pwdb_data.mat", "data");
  data.add_struct(fields);
  write_beats(source, data, rooms, folder / "PWs" / "mat");
  data.close();

  for (const PathFile& path : paths) {
    fields = subject_fields(source, source.main.sites);
    fields.insert(fields.begin(), path_waves_field(source, path));
    MatFile file(folder / path.name, "data");
    file.add_struct(fields);
    file.close();
  }
}

}  // namespace pulsemill::io::exporting
