#include "io/export/mat_paths.hpp"

#include <algorithm>

#include "io/export/waves.hpp"

namespace pulsemill::io::exporting::mat {
namespace {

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
void add_path_of_subject(const Source& source, const PathFile& contents, Block& block, const Waves& waves,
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
    Waves::for_each_block(source, contents.signals, [&](Block& block, const Waves& waves) {
      for (std::size_t row = 0; row < block.size(); ++row)
        add_path_of_subject(source, contents, block, waves, row, file);
    });
  });
}

}  // namespace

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

Field path_waves_field(const Source& source, const PathFile& contents) {
  Fields units;
  for (const Signal& signal : contents.signals) units.push_back(text(signal.code, signal.mat_units));
  units.push_back(text("dist", "m"));
  const Field subjects = {contents.path, [&](MatFile& file) { add_path_of_each_subject(source, contents, file); }};
  return group("path_waves", {subjects, number("fs", source.config.plan.sample_rate), group("units", units)});
}

}  // namespace pulsemill::io::exporting::mat
