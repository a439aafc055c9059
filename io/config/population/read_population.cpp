#include "io/config/population/read_population.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "base/text/words.hpp"
#include "base/yaml/config_node.hpp"
#include "io/config/population/read_ageing.hpp"
#include "io/config/population/read_design.hpp"
#include "io/config/population/read_modifiers.hpp"
#include "io/config/population/read_recording.hpp"
#include "io/config/population/read_ventricle.hpp"
#include "population/arterial_recipe.hpp"
#include "population/windkessel_recipe.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io {
namespace {

void read_ejection_time(const ConfigNode& node, population::EjectionLaw& law) {
  node.allow_keys({"time_s", "at_stroke_volume_ml", "at_heart_rate_bpm", "s_per_ml", "s_per_bpm"});
  law.duration = node["time_s"].number(Range::positive());
  law.stroke_volume = node["at_stroke_volume_ml"].number(Range::positive()) * units::ml;
  law.heart_rate = node["at_heart_rate_bpm"].number(Range::positive()) / units::minute;
  law.per_volume = node["s_per_ml"].number() / units::ml;
  law.per_rate = node["s_per_bpm"].number() * units::minute;
}

void read_shape(const ConfigNode& node, population::EjectionLaw& law) {
  node.allow_keys(
      {"rise_time", "rise_flow", "peak_time", "fall_time", "fall_flow", "join_time", "trough_time", "trough_flow"});
  double latest = 0;
  const auto next_time = [&](const char* key) { return latest = node[key].number({latest, 1, true, true}); };
  law.rise = {next_time("rise_time"), node["rise_flow"].number(Range::between(0, 1))};
  law.peak_time = next_time("peak_time");
  law.fall = {next_time("fall_time"), node["fall_flow"].number(Range::between(0, 1))};
  law.join_time = next_time("join_time");
  law.trough = {next_time("trough_time"), node["trough_flow"].number(Range::between(-1, 0))};
}

/// Reads the `windkessel` section of a config.
population::WindkesselLaw read_windkessel(const ConfigNode& section) {
  section.allow_keys({"ejection", "shape", "time_step_s", "root_radius_m"});
  population::WindkesselLaw law;
  read_ejection_time(section["ejection"], law.ejection);
  read_shape(section["shape"], law.ejection);
  law.ejection.time_step = section["time_step_s"].number(Range::between(1e-5, 0.01));
  law.root_radius = section["root_radius_m"].number(Range::between(1e-4, 0.1));
  return law;
}

using population::Anatomy, population::ArterialRecipe, population::Parameter, population::Population;

std::vector<std::string> names_of(const DesignSection& section) {
  std::vector<std::string> names;
  names.reserve(section.axes.size());
  for (const AxisSource& axis : section.axes) names.push_back(axis.name);
  return names;
}

/// Until they are fitted, a fit's parameters stand at the centres of their priors.
std::vector<AddedAxis> axes_of(const std::vector<Prior>& priors) {
  std::vector<AddedAxis> axes;
  axes.reserve(priors.size());
  for (const Prior& prior : priors) axes.push_back({prior.name, prior.node, prior.at(0)});
  return axes;
}

/// A design factor that nothing reads is most likely a misspelt parameter.
void refuse_idle_axes(const DesignSection& section, const std::vector<KnownAxis>& known,
                      const std::vector<std::size_t>& read_by_modifiers) {
  std::vector<std::string> names;
  names.reserve(known.size());
  for (const KnownAxis& axis : known) names.push_back(axis.quantity.name);
  for (std::size_t index = 0; index < section.axes.size(); ++index) {
    const AxisSource& axis = section.axes[index];
    if (axis.known || axis.labelled || std::ranges::count(read_by_modifiers, index) > 0) continue;
    if (axis.name == "female") continue;  // strata, exports and the report read it
    if (std::ranges::count(ventricle_axes(), axis.name, &solver::Quantity::name) > 0) {
      axis.node.fail(quote(axis.name) + " acts on a ventricle; set heart.model to elastance");
    }
    axis.node.fail("unknown parameter " + quote(axis.name) +
                   ", which no modifier reads and design.labels does not list; " + suggest(axis.name, names));
  }
}

void check_parameters(const DesignSection& section, bool has_ageing, bool has_ventricle) {
  std::map<population::Property, std::string> set_by;
  for (const AxisSource& axis : section.axes) {
    const Parameter* parameter = population::find_parameter(axis.name);
    const bool needs_ageing =
        parameter != nullptr ? parameter->needs_ageing : axis.name == population::age_quantity().name;
    if (needs_ageing && !has_ageing) {
      axis.node.fail(quote(axis.name) + " is a parameter of the age model, and there is no `ageing` section; " +
                     "extend `healthy`, or give the design factor another name and use it in a modifier");
    }
    if (has_ventricle && parameter != nullptr && parameter->property == population::Property::pre_ejection_period) {
      axis.node.fail("a ventricle finds its own pre-ejection period; remove " + axis.name + " with null");
    }
    if (parameter == nullptr || parameter->form == Parameter::Form::factor) continue;
    if (const auto [other, added] = set_by.emplace(parameter->property, axis.name); !added) {
      axis.node.fail(axis.name + " and " + other->second + " set the same property; remove one with null");
    }
  }
}

void refuse_parts_left_to_ageing(const ConfigNode& network, const Anatomy& anatomy) {
  for (const population::Artery& artery : anatomy.arteries) {
    const bool wall = std::holds_alternative<population::AgeingWall>(artery.vessel.wall);
    if (wall || std::holds_alternative<population::BedOutlet>(artery.vessel.outlet)) {
      network.fail("segment " + std::to_string(artery.number) + " (" + quote(artery.name) + ") has no " +
                   (wall ? "wall stiffness" : "numbers for its outlet") +
                   ", and there is no `ageing` section to set that");
    }
  }
}

/// Tries the modifiers wherever the config's own numbers can make them wrong.
void try_modifiers(const ArterialRecipe& recipe, const DesignSection& section, const ModifiersSection& modifiers) {
  if (modifiers.nodes.empty()) return;
  constexpr std::size_t work = 500'000;  // arteries to build: a twentieth of a second
  const std::size_t budget = std::max<std::size_t>(work / recipe.anatomy().arteries.size(), 64);
  for (const population::Point& point : section.design->probe({.axes = modifiers.axes, .budget = budget})) {
    try {
      recipe.check_modifiers(point);
    } catch (const population::BadModifier& bad) {
      std::vector<std::string> levels;
      levels.reserve(modifiers.axes.size());
      for (const std::size_t axis : modifiers.axes) {
        levels.push_back(section.axes[axis].name + " = " + format_number(point[axis], 6));
      }
      modifiers.nodes.at(bad.key).fail(bad.problem + (levels.empty() ? "" : " (with " + join(levels) + ")"));
    }
  }
}

/// Where the flow is found and not given, it has no numbers to set.
void refuse_axes_of_flow(const DesignSection& section) {
  using enum population::Property;
  for (const AxisSource& axis : section.axes) {
    const Parameter* parameter = population::find_parameter(axis.name);
    if (parameter == nullptr || axis.name == "stroke_volume_factor") continue;
    if (std::ranges::count(std::array{ejection_time, stroke_volume, peak_flow_time, reverse_volume},
                           parameter->property) > 0) {
      axis.node.fail(quote(axis.name) + " shapes a prescribed flow, and this inlet has none");
    }
  }
}

Population read_arterial(const ConfigNode& root, Anatomy anatomy, const Inlets& inlets) {
  const std::optional<solver::Inflow>& measured = inlets.flow;
  const std::optional<population::VentricleModel> ventricle = read_ventricle(root["heart"]);
  std::optional<population::AgeModel> ageing;
  std::optional<population::InflowShape> inflow;
  if (const ConfigNode section = root["ageing"]) {
    ageing = read_ageing(section, anatomy);
    if (section["inflow"] || !measured) inflow = read_inflow_shape(section["inflow"]);
  } else {
    refuse_parts_left_to_ageing(root["network"], anatomy);
  }
  if (measured) inflow.emplace(*measured);
  if (inlets.pressure_period) {
    if (ventricle) root["heart"].fail("the pressure at the inlet is prescribed, so no ventricle can eject there");
    inflow = population::InflowShape::without_flow(*inlets.pressure_period);
  }
  if (const ConfigNode rate = root["heart"]["heart_rate_bpm"]; ventricle && inflow && rate) {
    rate.fail(
        "the inflow or the age model sets the rate; to change it, use the design factor design.axes.heart_rate_bpm");
  } else if (ventricle && !inflow) {
    if (ventricle->is_fitted) {
      root["heart"].fail(
          "there is no inflow to fit the ventricle to; give one, or give max_elastance_mmhg_ml, min_elastance_mmhg_ml, "
          "contraction_time_ms and heart_rate_bpm");
    }
    inflow = population::InflowShape::without_flow(units::minute / rate.number(Range::between(20, 1000)));
  }
  if (!inflow) root["inflow"].expected("an inflow, as there is no `ageing` section to make one");
  for (const PortWave& port : inlets.ports) {
    if (!ageing) port.require_period(inflow->measured_heart().period);
    using enum population::PortWave::Kind;
    const bool is_flow = port.port.kind == solver::Port::Kind::inflow;
    inflow->add_port({port.wave, port.is_constant ? constant : is_flow ? flow : pressure});
  }

  std::vector<KnownAxis> known{
      {population::age_quantity(), ageing ? Range::between(ageing->youngest, ageing->oldest) : Range{}}};
  known.push_back({.quantity = {"height_m", "m", "body height"}, .may_be_labelled = true});
  for (const Parameter& parameter : population::parameters()) known.push_back({parameter.quantity, {}});
  for (const solver::Quantity& axis : ventricle ? ventricle_axes() : std::vector<solver::Quantity>{})
    known.push_back({axis, {}});
  const DesignSection section = read_design(root["design"], known, axes_of(read_priors(root["fit"]["unknowns"])));
  if (!inflow->has_flow()) refuse_axes_of_flow(section);
  check_parameters(section, ageing.has_value(), ventricle.has_value());
  const ModifiersSection modifiers = read_modifiers(root["modifiers"], root["recording"]["changes"], anatomy,
                                                    names_of(section), ventricle.has_value());
  refuse_idle_axes(section, known, modifiers.axes);

  std::optional<population::RecordingPlan> recording;
  if (root["recording"]) {
    if (section.design->saltelli()) {
      root["recording"].fail(
          "a sensitivity design needs periodic beats. Each subject has a random rhythm of its own, whose effect would "
          "be "
          "counted as that of every input; remove this section with null");
    }
    recording = read_recording(root["recording"]);
    recording->changes = modifiers.changes;
    if (measured) recording->shortest_period = std::min(recording->shortest_period, measured->period / 2);
  }
  const auto recipe = std::make_shared<ArterialRecipe>(
      ArterialRecipe::Parts{std::move(anatomy), *inflow, ageing, modifiers.modifiers, recording, ventricle},
      section.design->axes());
  try_modifiers(*recipe, section, modifiers);
  return {section.design, recipe};
}

Population read_lumped(const ConfigNode& root) {
  for (const char* key : {"ageing", "modifiers", "recording", "heart", "inlets", "outlets", "myocardium"}) {
    if (root[key]) root[key].fail("this section needs a network, and cannot stand beside `windkessel`");
  }
  const population::WindkesselLaw law = read_windkessel(root["windkessel"]);
  std::vector<KnownAxis> known;
  for (const solver::Quantity& parameter : population::windkessel_parameters()) known.push_back({parameter, {}});
  const DesignSection section = read_design(root["design"], known, axes_of(read_priors(root["fit"]["unknowns"])));
  refuse_idle_axes(section, known, {});

  const std::vector<std::string> names = names_of(section);
  std::vector<std::size_t> axes;
  for (const KnownAxis& axis : known) {
    axes.push_back(std::ranges::find(names, axis.quantity.name) - names.begin());
    if (axes.back() == names.size()) root["design"].fail("a Windkessel needs the design factor " + axis.quantity.name);
  }
  return {section.design, std::make_shared<population::WindkesselRecipe>(law, axes)};
}

}  // namespace

Population read_population(const ConfigNode& root, Anatomy anatomy, const Inlets& inlets) {
  return root["windkessel"] ? read_lumped(root) : read_arterial(root, std::move(anatomy), inlets);
}

}  // namespace pulsemill::io
