#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "analysis/analyser.hpp"
#include "analysis/indices/filters.hpp"
#include "io/export/columns.hpp"
#include "io/export/formats.hpp"
#include "io/export/geometry.hpp"
#include "io/export/mat_file.hpp"
#include "io/export/mat_paths.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io::exporting {
namespace {

using Field = MatFile::Field;
using Fields = std::vector<Field>;
using Values = std::vector<double>;
using analysis::Verdict;

Column subject_numbers() {
  return {"subj_no", [](Block& block, std::size_t row) -> double { return block.subject(row); }};
}

/// Makes the fields of the published structs. Each reads its data only when it is written.
class Layout {
 public:
  Layout(const Source& source, MatFile& file) : source_(source), file_(file) {}

  /// `signal_first` names a channel P_Radial; otherwise it is P.
  Fields waves(std::span<const Channel> channels, bool signal_first) {
    const double rate = source_.config.plan.sample_rate;
    Fields fields, onsets, units;
    for (const Channel& channel : channels) {
      const Signal& signal = channel.signal;
      const std::string name = signal_first ? signal.code + "_" + channel.site.identifier : signal.code;
      fields.push_back({name, [this, &channel] { add_beats(channel); }});
      onsets.push_back(column(onset_time(name, channel, source_.config.plan)));
      if (channel.site.index == channels[0].site.index) units.push_back(text(signal.code, signal.mat_units));
    }
    fields.push_back(group("onset_times", onsets));
    fields.push_back({"fs", [this, rate] { file_.add_number(rate); }});
    fields.push_back(group("units", units));
    fields.push_back(column(subject_numbers()));
    return fields;
  }

  /// The struct `data`, with the indices of these sites, after the `fields` that hold its waves.
  Fields data(Fields fields, const std::vector<Site>& sites) {
    fields.push_back({"haemods", [this] { add_haemodynamics(); }});
    Fields indices = {column(subject_numbers()), column(stored("age", "age"))};
    for (Column& index : pulse_wave_indices(sites, &Site::identifier, source_.config.plan)) {
      indices.push_back(column(std::move(index)));
    }
    fields.push_back(group("pw_inds", indices));
    for (const analysis::Filter& filter : source_.config.plan.filters) {
      if (filter.name == "plausible") fields.push_back(group("plausibility", plausibility(filter)));
    }
    fields.push_back(group("config", config()));
    return fields;
  }

 private:
  [[nodiscard]] Values read(const Column& column) const {
    Values values;
    source_.for_each_row([&](Block& block, std::size_t row) { values.push_back(column.value(block, row)); });
    return values;
  }

  Field group(std::string name, Fields fields) {
    return {std::move(name), [this, fields = std::move(fields)] { file_.add_struct(fields); }};
  }
  Field text(std::string name, std::string value) {
    return {std::move(name), [this, value = std::move(value)] { file_.add_text(value); }};
  }
  Field texts(std::string name, std::vector<std::string> values) {
    return {std::move(name), [this, values = std::move(values)] { file_.add_texts(values); }};
  }
  Field flags(const Column& from) {
    return {from.name, [this, from] { file_.add_flags(read(from)); }};
  }
  Field column(Column from) {
    std::string name = from.name;
    return matrix(std::move(name), {std::move(from)});
  }

  /// A row for each subject, or for each for which `wanted` is not 0.
  Field matrix(std::string name, std::vector<Column> columns, Values wanted = {}) {
    return {std::move(name), [this, columns = std::move(columns), wanted = std::move(wanted)] {
              Values values;
              for (const Column& column : columns) {
                const Values all = read(column);
                for (std::size_t i = 0; i < all.size(); ++i) {
                  if (wanted.empty() || wanted[i] != 0) values.push_back(all[i]);
                }
              }
              file_.add_matrix(values, values.size() / std::max<std::size_t>(1, columns.size()), columns.size());
            }};
  }

  void add_beats(const Channel& channel) {
    file_.add_cells(1, source_.subjects.size(), [&] {
      source_.for_each_row([&](Block& block, std::size_t row) {
        const std::span<const float> wave = block.wave(channel, row, true);
        file_.add_column(Values(wave.begin(), wave.end()));
        source_.advance();
      });
    });
  }

  void add_haemodynamics() {
    const std::vector<Column> columns = haemodynamic_fields(source_);
    std::vector<std::string> names(columns.size());
    std::ranges::transform(columns, names.begin(), &Column::name);
    file_.add_structs(source_.subjects.size(), names, [&] {
      source_.for_each_row([&](Block& block, std::size_t row) {
        for (const Column& column : columns) file_.add_number(column.value(block, row));
      });
    });
  }

  static std::vector<Column> variations(const std::vector<std::string>& inputs) {
    std::vector<Column> columns(inputs.size());
    std::ranges::transform(inputs, columns.begin(), variation);
    return columns;
  }

  /// −1 below a rule's limits, 1 above them, and otherwise 0.
  [[nodiscard]] Column side_of(const analysis::Rule& rule, const analysis::Analyser& analyser) const {
    const auto& [site, index] = rule.term;
    const std::string variable = (site ? analyser.site_quantities() : analyser.subject_quantities())[index].name;
    const bool is_stored = site.value_or(0) < source_.all.sites.size();
    return {rule.name,
            [&rule, value = stored("", is_stored ? variable : "", 1, site.value_or(0)).value](
                Block& block, std::size_t row) -> double {
              const Verdict verdict = analysis::judge(rule, value(block, row), block.value("age", row));
              return verdict == Verdict::too_low ? -1 : verdict == Verdict::too_high ? 1 : 0;
            }};
  }

  [[nodiscard]] Values where(const Column& column, double wanted) const {
    Values values = read(column);
    for (double& value : values) value = value == wanted ? 1 : 0;
    return values;
  }

  Fields plausibility(const analysis::Filter& filter) {
    const analysis::Analyser analyser(source_.config.plan);
    const std::vector<std::string> inputs = {"hr", "sv", "lvet", "dia", "pwv", "mbp"};
    std::vector<std::string> names = {"var_names"};
    for (const analysis::Rule& rule : filter.rules) names.push_back(rule.name);
    names = identifiers(names);
    Fields criteria;
    std::vector<Column> sides;
    for (const analysis::Rule& rule : filter.rules) {
      sides.push_back(side_of(rule, analyser));
      const Values low = where(sides.back(), -1), high = where(sides.back(), 1);
      criteria.push_back(
          group(names[sides.size()],
                {matrix("low_els", {subject_numbers()}, low), matrix("high_els", {subject_numbers()}, high),
                 matrix("low_vars", variations(inputs), low), matrix("high_vars", variations(inputs), high)}));
    }
    criteria.push_back(texts("var_names", inputs));
    const Column flag = stored("plausibility_log", filter.name);
    const Values rejected = where(flag, 0);
    return {flags(flag), group("implaus_sims", criteria),
            group("all_implaus_sims", {matrix("els", {subject_numbers()}, rejected), matrix("params", sides, rejected),
                                       matrix("vars", variations(inputs), rejected),
                                       matrix("age", {stored("", "age")}, rejected), texts("var_names", inputs)})};
  }

  void add_network() {
    const population::Population& population = source_.config.population;
    const std::size_t subjects = source_.subjects.size(), segments = population.anatomy().arteries.size();
    const std::vector<std::string> names = {"inlet_node",    "outlet_node", "length", "inlet_radius",
                                            "outlet_radius", "wk_c",        "wk_r",   "segment_name"};
    std::vector<Values> matrices(SegmentRow().size(), Values(subjects * segments));
    for (std::size_t i = 0; i < subjects; ++i) {
      const std::vector<SegmentRow> rows = geometry_of(population, source_.subjects.at(i));
      for (std::size_t k = 0; k < matrices.size(); ++k) {
        for (std::size_t j = 0; j < segments; ++j) matrices[k][j * subjects + i] = rows[j][k];
      }
    }
    file_.add_structs(1, names, [&] {
      for (const Values& values : matrices) file_.add_matrix(values, subjects, segments);
      file_.add_cells(1, segments, [&] {
        for (const population::Artery& artery : population.anatomy().arteries) file_.add_text(artery.name);
      });
    });
  }

  /// The column of pwdb_model_configs.csv whose header starts with this word, under another name.
  static Column prescribed(const std::string& word, std::string name) {
    const std::vector<Column> all = model_configs();
    return {std::move(name),
            std::ranges::find_if(all, [&](const Column& c) { return c.name.starts_with(word + " "); })->value};
  }

  Fields config() {
    Fields fields = {flags(baseline("baseline_sim_for_all", false)), flags(baseline("baseline_sim_for_age", true)),
                     column(stored("age", "age"))};
    const auto add_input = [&](const Column& value) {
      fields.push_back(column(value));
      fields.push_back(matrix(value.name + "_SD", {variation(value.name == "pvr" ? "mbp" : value.name)}));
    };
    for (const char* name : {"hr", "sv", "lvet", "pft", "rfv", "mbp", "pvr", "pvc"}) add_input(prescribed(name, name));
    add_input(stored("dbp", "input_reference_pressure", units::mmhg));
    add_input(stored("p_out", "input_outflow_pressure", units::mmhg));
    add_input(stored("len", "input_aortic_length"));
    add_input(stored("dia", "input_diameter"));
    add_input(stored("pwv", "input_wave_speed"));

    const std::vector<std::string> inputs = {"hr", "sv", "lvet", "pft", "rfv", "len", "dia", "pwv", "mbp", "pvc"};
    fields.push_back(group("variations", {matrix("params", variations(inputs)), texts("param_names", inputs)}));
    // The model has no targets for the limbs, so their theoretical speeds stand in.
    Fields desired = {column(stored("pwv_cf", "input_wave_speed")), column(stored("pwv_fa", "PWVt_fa")),
                      column(stored("pwv_br", "PWVt_br"))};
    for (const char* name : {"dia_asc_a", "dia_desc_thor_a", "dia_abd_a", "dia_car", "len_prox_a"}) {
      desired.push_back(column(stored(name, name)));
    }
    fields.push_back(group("desired_chars", desired));
    if (source_.config.plan.has_vessels()) fields.push_back({"network", [this] { add_network(); }});

    Fields constants = {matrix("k", {prescribed("k1", ""), prescribed("k2", ""), prescribed("k3", "")})};
    for (const auto& [word, name] : {std::pair{"density", "rho"},
                                     {"b0", "gamma_b0"},
                                     {"b1", "gamma_b1"},
                                     {"viscosity", "mu"},
                                     {"alpha", "alpha"},
                                     {"p_drop", "p_drop"}}) {
      constants.push_back(column(prescribed(word, name)));
    }
    fields.push_back(group("constants", constants));
    fields.push_back(group("system_chars", system_characteristics()));
    return fields;
  }

  /// As published, these are the last subject's alone.
  Fields system_characteristics() {
    const std::vector<Column> all = haemodynamic_fields(source_);
    Fields fields, units;
    for (const auto& [name, unit] : {std::pair{"pvr", "Pa s/m3"},
                                     {"pvc", "m3/Pa"},
                                     {"pvc_iw", "m3/Pa"},
                                     {"ac", "m3/Pa"},
                                     {"c", "m3/Pa"},
                                     {"tau", "s"}}) {
      const double last = read(*std::ranges::find(all, name, &Column::name)).back();
      fields.push_back({name, [this, last] { file_.add_number(last); }});
      units.push_back(text(name, unit));
    }
    fields.push_back(group("units", units));
    return fields;
  }

  const Source& source_;
  MatFile& file_;
};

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
  std::size_t waves = contents_of_data(source).channels.size() + source.all.channels.size();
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

  MatFile data(folder / "pwdb_data.mat", "data");
  Layout layout(source, data);
  Fields waves;
  if (!contents.channels.empty()) waves = {{"waves", [&] { data.add_struct(layout.waves(contents.channels, true)); }}};
  data.add_struct(layout.data(waves, contents.sites));
  data.close();

  for (const PathFile& path : paths) {
    MatFile file(folder / path.name, "data");
    Layout rest(source, file);
    file.add_struct(rest.data({{"path_waves", [&] { add_path_waves(source, path, file); }}}, source.main.sites));
    file.close();
  }

  const std::span<const Channel> channels = source.all.channels;
  const std::size_t signals = channels.size() / source.all.sites.size();
  for (std::size_t first = 0; first < channels.size(); first += signals) {
    MatFile file(folder / "PWs" / "mat" / ("PWs_" + channels[first].site.identifier + ".mat"), "PWs");
    Layout site(source, file);
    file.add_struct(site.waves(channels.subspan(first, signals), false));
    file.close();
  }
}

}  // namespace pulsemill::io::exporting
