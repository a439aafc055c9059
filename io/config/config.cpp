#include "io/config/config.hpp"

#include <filesystem>
#include <set>
#include <utility>

#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "base/yaml/merge.hpp"
#include "base/yaml/yaml_value.hpp"
#include "io/config/analysis/plan.hpp"
#include "io/config/analysis/sensors.hpp"
#include "io/config/document.hpp"
#include "io/config/fit/outlets.hpp"
#include "io/config/fit/read_fit.hpp"
#include "io/config/key_suggestion.hpp"
#include "io/config/population/read_population.hpp"
#include "io/config/population/read_strata.hpp"
#include "io/config/population/read_ventricle.hpp"
#include "io/config/solver_settings.hpp"
#include "io/format.hpp"
#include "io/network/anatomy.hpp"
#include "io/network/inflow.hpp"
#include "io/network/narrowings.hpp"
#include "io/network/unit_warnings.hpp"
#include "population/design/design.hpp"
#include "solver/model/failure.hpp"
#include "solver/petsc/options.hpp"

namespace pulsemill::io {
namespace {

population::Population read_subjects(const ConfigNode& root, Config& config) {
  if (root["windkessel"]) {
    for (const char* key : {"blood", "network", "inflow"}) {
      if (root[key]) root[key].fail("a `windkessel` model has no use for this; remove one of the two");
    }
    return read_population(root, {}, {});
  }
  if (!root["network"]) root.fail("there is no `network`; give one, or start from a config with `extends: healthy`");
  Inlets inlets;
  population::Anatomy anatomy = read_anatomy(root, has_ventricle(root["heart"]), inlets, config.warnings);
  if (root["inflow"] || !(root["ageing"] || inlets.flow || inlets.pressure_period || has_ventricle(root["heart"]))) {
    solver::Inflow& inflow = inlets.flow.emplace(read_inflow(root["inflow"], config.warnings));
    config.inflow_beats =
        find_inflow_beats(inflow, !root["inflow"]["period_s"] && !root["recording"] && inlets.ports.empty());
    if (config.inflow_beats.count > 1) config.warnings.push_back(root["inflow"].describe(config.inflow_beats.text()));
  }
  return read_population(root, std::move(anatomy), inlets);
}

/// Looks at one subject for what only a whole model shows.
void inspect(const ConfigNode& root, Config& config) {
  const std::optional<Example> example = first_possible_subject(config.population);
  if (!example || example->model.lumped) return;
  solver::validate(example->model.network);
  // A file whose first subject was too large may hold others.
  if (!root.origin().is_stored()) check_problem_size(root["solver"], config.settings, example->model);
  const auto warn = [&](Warnings more) { std::ranges::move(more, std::back_inserter(config.warnings)); };
  const Author author = root["network"]["table"].origin().author;
  if (author != Author::translated) warn(unit_warnings(config.population.anatomy(), example->model));
  if (author != Author::built_in) warn(narrowing_warnings(config.population.anatomy()));
}

YamlPointer with_measurements(const YamlPointer& document, const std::string& name, const Measurements& measurements) {
  if (!ConfigNode(document)["fit"]) {
    throw InputError(
        {name}, "there is no `fit` section to name the parameters (fit.unknowns); `pulsemill list twin` shows one");
  }
  const auto file =
      std::make_shared<YamlValue>(YamlValue{.kind = YamlValue::Kind::list,
                                            .origin = {measurements.table.file()},
                                            .folder = std::make_shared<std::filesystem::path>(measurements.folder)});
  file->reading.table = measurements.table;
  const YamlPointer fit = yaml_map(document->find("fit")->origin, {{"measurements", file}});
  return merge(document, yaml_map(document->origin, {{"fit", fit}}));
}

/// The document over the constants of configs/parts/ventricle.yaml, if it has a ventricle; so it stores them.
YamlPointer with_ventricle_defaults(const YamlPointer& document) {
  if (!has_ventricle(ConfigNode(document)["heart"])) return document;
  Warnings none;
  auto whole = std::make_shared<YamlValue>(*document);
  for (auto& [key, value] : whole->entries) {
    if (key != "heart") continue;
    auto own = std::make_shared<YamlValue>(*value);
    own->replaces = false;
    value = merge(load_document("parts/ventricle", none)->find("heart"), own);
  }
  return whole;
}

/// With all that its short forms stand for.
YamlPointer written_out(const YamlPointer& written, Warnings& warnings) {
  YamlPointer document = with_sensor_presets(with_ventricle_defaults(written), warnings);
  const ConfigNode root(document);
  if (!root["fit"]["outlets"]) return document;
  if (!root["network"]) root["fit"]["outlets"].fail("there is no `network`, and so no outlet");
  Inlets inlets;
  Warnings repeated;  // they come again
  return with_outlet_unknowns(document, read_anatomy(root, has_ventricle(root["heart"]), inlets, repeated));
}

YamlPointer parse_resolved(const std::string& resolved) {
  return parse_yaml(resolved, {.file = "the stored config", .author = Author::stored}, std::nullopt);
}

/// Only `calibrate` itself reads the section's settings. Its targets are for the report.
void check_calibration(const ConfigNode& section) {
  section.allow_keys({"targets", "solves", "rounds", "check_subjects", "age_bands", "small_cohort", "measured_by",
                      "weights", "columns", "ranges"});
  for (const ConfigNode& target : section["targets"].items()) {
    read_age_and_sex(target, {});
    for (const auto& [name, moments] : target.entries()) {
      if (name != "age" && name != "female" && moments.numbers().size() != 2) moments.expected("[mean, SD]");
    }
  }
}

/// PAT is timed on the sensor's copy, so a response that each subject drew would pass for the effect of every input.
void check_sensitivity_sensors(const ConfigNode& sensors, const Config& config) {
  if (!config.population.design().saltelli()) return;
  for (const simulation::Sensor& sensor : config.sensors) {
    for (const auto& [least, most] : {sensor.lag, sensor.high_pass, sensor.low_pass}) {
      if (sensor.signal == analysis::Signal::ppg && least != most) {
        sensors["ppg"].fail(
            "in a sensitivity design, give lag_s, high_pass_hz and low_pass_hz one value each, since PAT rests on "
            "them");
      }
    }
  }
}

}  // namespace

Config read_config(const YamlPointer& written, const std::string& default_name, Warnings warnings,
                   const WavesInMemory& waves) {
  const YamlPointer document = written_out(written, warnings);
  const ConfigNode root(document);
  root.allow_keys({"extends", "name",      "description", "blood",      "network",    "inflow", "ageing",
                   "design",  "modifiers", "recording",   "windkessel", "solver",     "output", "analysis",
                   "sensors", "heart",     "inlets",      "outlets",    "myocardium", "fit",    "calibrate"});
  check_calibration(root["calibrate"]);
  Config config{.name = root["name"].text_or(default_name),
                .description = root["description"].text_or(""),
                .warnings = std::move(warnings)};
  config.settings = read_solver_settings(root["solver"]);
  config.population = read_subjects(root, config);
  config.plan = read_plan(root, config.population, [&](const PlanNames& names) {
    read_fit(root, names, read_solver_settings(root["fit"]["solver"], config.settings), waves, config, config.warnings);
  });
  config.sensors = read_sensors(root["sensors"], config.plan);
  config.plan.has_filtered_ppg = std::ranges::any_of(config.sensors, [](const simulation::Sensor& sensor) {
    return sensor.signal == analysis::Signal::ppg && sensor.filters();
  });
  check_sensitivity_sensors(root["sensors"], config);
  if (config.fit && config.plan.chosen) {  // a prediction may be stored as the index of its name
    for (const auto& prediction : config.fit->predictions) config.plan.chosen->insert(prediction.reading.quantity.name);
  }
  config.settings.sample_rate = config.plan.analysis_rate;
  config.inherits_published_wall = root["network"]["wall_coupling"].is_built_in();
  for (const analysis::Index& index : config.plan.indices) {
    if (!root["analysis"]["indices"][index.name].is_built_in()) config.own_indices.push_back(index.name);
  }
  inspect(root, config);
  gather_warnings(*document, config.warnings);
  config.resolved = canonical_yaml(*document);
  return config;
}

Config load_config(const std::string& name_or_path, const std::vector<std::string>& overrides,
                   const std::optional<Measurements>& measurements) {
  Warnings warnings;
  const YamlPointer written = load_document(name_or_path, warnings);
  YamlPointer document = written;
  for (const std::string& assignment : overrides) document = apply_override(document, assignment, warnings);
  if (measurements) document = with_measurements(document, name_or_path, *measurements);
  const std::string name =
      built_in_config(name_or_path) ? name_or_path : std::filesystem::path(name_or_path).stem().string();
  try {
    return read_config(document, name, std::move(warnings), measurements ? measurements->waves : WavesInMemory{});
  } catch (const UnknownKey& unknown) {
    const auto read = [&](const YamlPointer& trial) { read_config(trial, name, {}); };
    for (const std::string& assignment : overrides) {
      if (origin_of_override(assignment).file != unknown.origin.file) continue;
      const std::string meant = suggest_override(written, assignment, read);
      if (!meant.empty()) throw InputError(unknown.origin, "unknown key; " + meant);
    }
    throw;
  }
}

Warnings all_warnings(const Config& config) {
  Warnings warnings = config.warnings;
  const std::string unused = solver::try_petsc_options(config.settings.petsc_options);
  if (!unused.empty()) warnings.push_back("solver.petsc_options: PETSc does not seem to know" + unused);
  return warnings;
}

Config load_resolved(const std::string& resolved) { return read_config(parse_resolved(resolved), "unnamed", {}); }

Config with_one_subject(const Config& config, const std::vector<std::pair<std::string, double>>& axes) {
  YamlPointer document = parse_resolved(config.resolved);
  Warnings warnings;
  const YamlPointer design = document->find("design");
  auto kept = std::make_shared<YamlValue>(YamlValue{.kind = YamlValue::Kind::map, .replaces = true});
  if (design && design->find("labels")) kept->entries.emplace_back("labels", design->find("labels"));
  document = merge(document, yaml_map({}, {{"design", kept}, {"fit", std::make_shared<YamlValue>()}}));
  for (const auto& [axis, value] : axes)
    document = apply_override(document, "design.axes." + axis + "=" + format_number(value), warnings);
  return read_config(document, config.name, warnings);
}

std::optional<Example> first_possible_subject(const population::Population& population) {
  constexpr std::uint64_t most_tried = 20;
  for (std::uint64_t subject = 1; subject <= std::min(population.size(), most_tried); ++subject) {
    try {
      return Example{subject, population.model(subject)};
    } catch (const solver::SubjectFailure&) {  // the run records it, with its reason
    }
  }
  return std::nullopt;
}

simulation::Layout layout_for(const Config& config) {
  simulation::Layout layout = simulation::layout_of(config, config.population.longest_duration());
  layout.attributes["description"] = config.description;
  std::set<std::string> taken{"subject", "status", "site", "sample", "beat", "character", checksum_name};
  if (config.fit) taken.insert("phase");
  for (const simulation::Variable& variable : layout.variables) {
    const std::string& name = variable.quantity.name;
    if (name.empty() || name == "." || name.find('/') != std::string::npos) {
      throw InputError(quote(name) + " cannot name a variable of the database; rename that design factor or index");
    }
    if (!taken.insert(name).second) {
      throw InputError("the database already has a variable " + quote(name) + "; rename that design factor or index");
    }
  }
  return layout;
}

}  // namespace pulsemill::io
