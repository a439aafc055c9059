#include "io/export/mat_subjects.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "analysis/analyser.hpp"
#include "analysis/indices/defined.hpp"
#include "io/export/source.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io::exporting::mat {
namespace {

using analysis::Verdict;

void add_haemodynamics(const Source& source, MatFile& file) {
  const std::vector<Column> columns = haemodynamic_fields(source);
  std::vector<std::string> names(columns.size());
  std::ranges::transform(columns, names.begin(), &Column::name);
  file.add_structs(source.subjects.size(), names, [&] {
    source.for_each_row([&](SubjectBlock& block, std::size_t row) {
      for (const Column& from : columns) file.add_number(from.value(block, row));
    });
  });
}

std::string variable_of(const analysis::Rule& rule, const analysis::Analyser& analyser) {
  return (rule.term.site ? analyser.site_quantities() : analyser.subject_quantities())[rule.term.column].name;
}

/// Whether `output.indices` has kept the filter and all that it judges.
bool is_chosen(const analysis::Filter& filter, const analysis::Plan& plan) {
  const analysis::Analyser analyser(plan);
  const auto is_judged = [&](const analysis::Rule& rule) { return plan.has_chosen(variable_of(rule, analyser)); };
  return plan.has_chosen(filter.name) && std::ranges::all_of(filter.rules, is_judged);
}

/// −1 below a rule's limits, 1 above them, and otherwise 0.
Column side_of(const Source& source, const analysis::Rule& rule, const analysis::Analyser& analyser) {
  const std::optional<std::size_t> site = rule.term.site;
  const std::string variable = variable_of(rule, analyser);
  const bool is_stored = site.value_or(0) < source.all.sites.size();
  return {rule.name,
          [&rule, value = stored("", is_stored ? variable : "", 1, site.value_or(0)).value](SubjectBlock& block,
                                                                                            std::size_t row) -> double {
            const Verdict verdict = analysis::judge(rule, value(block, row), block.value("age", row));
            return verdict == Verdict::too_low ? -1 : verdict == Verdict::too_high ? 1 : 0;
          }};
}

Values where(const Source& source, const Column& from, double wanted) {
  Values values = read_column(source, from);
  for (double& value : values) value = value == wanted ? 1 : 0;
  return values;
}

Fields plausibility(const Source& source, const analysis::Filter& filter) {
  const analysis::Analyser analyser(source.config.plan);
  const std::vector<std::string> inputs = {"hr", "sv", "lvet", "dia", "pwv", "mbp"};
  std::vector<std::string> names = {"var_names"};
  for (const analysis::Rule& rule : filter.rules) names.push_back(rule.name);
  names = identifiers(names);
  Fields criteria;
  std::vector<Column> sides;
  for (const analysis::Rule& rule : filter.rules) {
    sides.push_back(side_of(source, rule, analyser));
    const Values low = where(source, sides.back(), -1), high = where(source, sides.back(), 1);
    criteria.push_back(group(
        names[sides.size()],
        {matrix(source, "low_els", {subject_numbers()}, low), matrix(source, "high_els", {subject_numbers()}, high),
         matrix(source, "low_vars", variations(inputs), low), matrix(source, "high_vars", variations(inputs), high)}));
  }
  criteria.push_back(texts("var_names", inputs));
  const Column flag = stored("plausibility_log", filter.name);
  const Values rejected = where(source, flag, 0);
  return {flags(source, flag), group("implaus_sims", criteria),
          group("all_implaus_sims",
                {matrix(source, "els", {subject_numbers()}, rejected), matrix(source, "params", sides, rejected),
                 matrix(source, "vars", variations(inputs), rejected),
                 matrix(source, "age", {stored("", "age")}, rejected), texts("var_names", inputs)})};
}

void add_network(const Source& source, MatFile& file) {
  const population::Population& population = source.config.population;
  const std::size_t subjects = source.subjects.size(), segments = population.anatomy().arteries.size();
  const std::vector<std::string> names = {"inlet_node",    "outlet_node", "length", "inlet_radius",
                                          "outlet_radius", "wk_c",        "wk_r",   "segment_name"};
  std::vector<Values> matrices(SegmentRow().size(), Values(subjects * segments));
  for (std::size_t i = 0; i < subjects; ++i) {
    const std::vector<SegmentRow> rows = geometry_of(source, source.subjects.at(i));
    for (std::size_t k = 0; k < matrices.size(); ++k) {
      for (std::size_t j = 0; j < segments; ++j) matrices[k][j * subjects + i] = rows[j][k];
    }
  }
  file.add_structs(1, names, [&] {
    for (const Values& values : matrices) file.add_matrix(values, subjects, segments);
    file.add_cells(1, segments, [&] {
      for (const population::Artery& artery : population.anatomy().arteries) file.add_text(artery.name);
    });
  });
}

/// The column of pwdb_model_configs.csv whose header starts with this word, under another name.
Column prescribed(const std::string& word, std::string name) {
  const std::vector<Column> all = model_configs();
  return {std::move(name),
          std::ranges::find_if(all, [&](const Column& c) { return c.name.starts_with(word + " "); })->value};
}

/// As published, these are the last subject's alone.
Fields system_characteristics(const Source& source) {
  const std::vector<Column> all = haemodynamic_fields(source);
  Fields fields, units;
  for (const auto& [name, unit] : {std::pair{"pvr", "Pa s/m3"},
                                   {"pvc", "m3/Pa"},
                                   {"pvc_iw", "m3/Pa"},
                                   {"ac", "m3/Pa"},
                                   {"c", "m3/Pa"},
                                   {"tau", "s"}}) {
    const double last = read_column(source, *std::ranges::find(all, name, &Column::name)).back();
    fields.push_back(number(name, last));
    units.push_back(text(name, unit));
  }
  fields.push_back(group("units", units));
  return fields;
}

Fields config(const Source& source) {
  Fields fields = {flags(source, baseline("baseline_sim_for_all", false)),
                   flags(source, baseline("baseline_sim_for_age", true)), column(source, stored("age", "age"))};
  const auto add_input = [&](const Column& value) {
    fields.push_back(column(source, value));
    fields.push_back(matrix(source, value.name + "_SD", {variation(value.name == "pvr" ? "mbp" : value.name)}));
  };
  for (const char* name : {"hr", "sv", "lvet", "pft", "rfv", "mbp", "pvr", "pvc"}) add_input(prescribed(name, name));
  add_input(stored("dbp", "input_reference_pressure", units::mmhg));
  add_input(stored("p_out", "input_outflow_pressure", units::mmhg));
  add_input(stored("len", "input_aortic_length"));
  add_input(stored("dia", "input_diameter"));
  add_input(stored("pwv", "input_wave_speed"));

  const std::vector<std::string> inputs = {"hr", "sv", "lvet", "pft", "rfv", "len", "dia", "pwv", "mbp", "pvc"};
  fields.push_back(group("variations", {matrix(source, "params", variations(inputs)), texts("param_names", inputs)}));
  // The model has no targets for the limbs, so their theoretical speeds stand in.
  Fields desired = {column(source, stored("pwv_cf", "input_wave_speed")), column(source, stored("pwv_fa", "PWVt_fa")),
                    column(source, stored("pwv_br", "PWVt_br"))};
  for (const char* name : {"dia_asc_a", "dia_desc_thor_a", "dia_abd_a", "dia_car", "len_prox_a"}) {
    desired.push_back(column(source, stored(name, name)));
  }
  fields.push_back(group("desired_chars", desired));
  if (source.config.plan.has_vessels())
    fields.push_back({"network", [&source](MatFile& file) { add_network(source, file); }});

  Fields constants = {matrix(source, "k", {prescribed("k1", ""), prescribed("k2", ""), prescribed("k3", "")})};
  for (const auto& [word, name] : {std::pair{"density", "rho"},
                                   {"b0", "gamma_b0"},
                                   {"b1", "gamma_b1"},
                                   {"viscosity", "mu"},
                                   {"alpha", "alpha"},
                                   {"p_drop", "p_drop"}}) {
    constants.push_back(column(source, prescribed(word, name)));
  }
  fields.push_back(group("constants", constants));
  fields.push_back(group("system_chars", system_characteristics(source)));
  return fields;
}

}  // namespace

Fields subject_fields(const Source& source, const std::vector<Site>& sites) {
  Fields indices = {column(source, subject_numbers()), column(source, stored("age", "age"))};
  for (const Column& index : pulse_wave_indices(sites, &Site::identifier, source.config.plan)) {
    indices.push_back(column(source, index));
  }
  Fields fields = {{"haemods", [&source](MatFile& file) { add_haemodynamics(source, file); }},
                   group("pw_inds", indices)};
  for (const analysis::Filter& filter : source.config.plan.filters) {
    if (filter.name == "plausible" && is_chosen(filter, source.config.plan))
      fields.push_back(group("plausibility", plausibility(source, filter)));
  }
  fields.push_back(group("config", config(source)));
  return fields;
}

}  // namespace pulsemill::io::exporting::mat
