#include "io/calibration/calibrate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/files/output.hpp"
#include "base/text/words.hpp"
#include "base/yaml/merge.hpp"
#include "io/calibration/cohort_table.hpp"
#include "io/config/config.hpp"
#include "io/config/document.hpp"
#include "io/config/population/read_strata.hpp"

namespace pulsemill::io {
namespace {

namespace calibration = simulation::calibration;
using calibration::Cohort;
using population::CorrelatedAxes, population::Stratum;

std::string list_of(const std::vector<std::string>& items) { return "[" + join(items) + "]"; }

/// "age: [25, 29.5], female: 0".
std::string age_and_sex(const Stratum& stratum) {
  return fmt::format("age: [{:g}, {:g}], female: {:.4g}", stratum.youngest, stratum.oldest, stratum.female);
}

std::string strata_text(const std::vector<Stratum>& strata) {
  double total = 0;
  for (const Stratum& stratum : strata) total += stratum.share;
  std::vector<std::string> items;
  items.reserve(strata.size());
  for (const Stratum& stratum : strata) {
    items.push_back(fmt::format("{{{}, share: {:.3g}}}", age_and_sex(stratum), stratum.share / total));
  }
  return list_of(items);
}

/// The values of `design.correlated.axes` and `.correlations`.
std::string correlated_text(const CorrelatedAxes& design) {
  const auto by_sex = [&](const std::vector<double>& knots, const auto& text_of) {
    std::vector<std::string> sexes, ages;
    for (const double knot : knots) {
      ages.push_back(text_of(knot));
      if (ages.size() == design.ages.size()) sexes.push_back(list_of(std::exchange(ages, {})));
    }
    return design.by_sex ? list_of(sexes) : sexes.front();
  };
  std::vector<std::string> axes, correlations;
  for (std::size_t i = 0; i < design.axes.size(); ++i) {
    const auto& [name, log_median, log_sd] = design.axes[i];
    axes.push_back(fmt::format("{}: {{median: {}, log_sd: {}}}", name,
                               by_sex(log_median, [](double x) { return format_number(std::exp(x), 4); }),
                               by_sex(log_sd, [](double x) { return format_number(x, 3); })));
    std::vector<std::string> row;
    for (std::size_t j = 0; j < i; ++j)
      row.push_back(format_number(std::round(1e3 * design.correlation(i, j)) / 1e3 + 0.0));
    if (i > 0) correlations.push_back(name + ": " + list_of(row));
  }
  return fmt::format("{{axes: {{{}}}, correlations: {{{}}}}}", join(axes), join(correlations));
}

std::string targets_text(const Cohort& cohort) {
  std::vector<std::string> items;
  for (std::size_t s = 0; s < cohort.strata.size(); ++s) {
    std::string item = age_and_sex(cohort.strata[s]);
    for (std::size_t k = 0; k < cohort.quantities.size(); ++k) {
      const auto [n, mean, sd] = cohort.statistics.moments[s][k];
      if (n > 0) item += fmt::format(", {}: [{:.4g}, {:.3g}]", cohort.quantities[k].quantity.name, mean, sd);
    }
    items.push_back("{" + item + "}");
  }
  return list_of(items);
}

YamlPointer with(const YamlPointer& document, const std::string& yaml) {
  return merge(document, parse_yaml(yaml, {"the calibrated design"}, std::nullopt));
}

/// As `extends` in the new config finds it.
std::string name_from(const CalibrateOptions& options) {
  namespace fs = std::filesystem;
  if (built_in_config(options.config)) return options.config;
  const fs::path path = fs::absolute(options.config).lexically_normal();
  if (options.output.empty() || is_stream(options.output)) return path;
  const fs::path folder = fs::absolute(options.output).parent_path();
  const std::string relative =
      fs::weakly_canonical(path.parent_path()).lexically_proximate(fs::weakly_canonical(folder)) / path.filename();
  const std::string plain = fs::path(relative).lexically_normal();
  return built_in_config(plain) ? "./" + plain : plain;
}

/// Refuses a config that is no population to calibrate, and gives its correlated factors.
CorrelatedAxes read_prior_design(const ConfigNode& root) {
  const ConfigNode design = root["design"];
  if (!design["strata"] || !design["correlated"] || !root["ageing"]) {
    design.fail("a calibration needs the age model, design.strata and design.correlated; extend parts/people");
  }
  for (const ConfigNode& node :
       {design["conditions"], design["axes"]["age"], design["axes"]["female"], root["recording"], root["fit"]}) {
    if (node) node.fail("calibrate the population without this, and add it in a config that extends the result");
  }
  CorrelatedAxes prior = read_correlated(design["correlated"]);
  for (const CorrelatedAxes::Axis& axis : prior.axes) {
    if (std::ranges::min(axis.log_sd) == 0)
      design["correlated"]["axes"][axis.name]["log_sd"].expected("spreads above 0");
  }
  return prior;
}

void read_settings(const ConfigNode& settings, calibration::Problem& problem) {
  problem.solves = settings["solves"].integer(Range::between(200, 1e6));
  problem.rounds = settings["rounds"].integer(Range::between(1, 20));
  problem.check_subjects = settings["check_subjects"].integer(Range::between(200, 1e7));
  const ConfigNode weights = settings["weights"];
  weights.allow_keys({"measured", "unmeasured", "correlations", "pooling"});
  constexpr Range people = Range::between(0.01, 1e6);
  problem.weights = {weights["measured"].number(people), weights["unmeasured"].number(people),
                     weights["correlations"].number(people), weights["pooling"].number(Range::between(0, 1e6))};
  for (const CorrelatedAxes::Axis& axis : problem.prior.axes) {
    std::vector<std::string> names = settings["measured_by"][axis.name].texts();
    names.push_back(axis.name);
    problem.is_measured.push_back(std::ranges::any_of(problem.cohort.quantities, [&](const auto& given) {
      return std::ranges::count(names, given.quantity.name) > 0;
    }));
  }
}

}  // namespace

Calibration calibrate(const Table& table, const CalibrateOptions& options) {
  std::vector<std::string> overrides = options.overrides;
  if (options.seed) {
    if (*options.seed < 0 || *options.seed > 1'000'000'000'000) {
      throw InputError({option("seed")}, "expected a whole number from 0 to 1e12");
    }
    overrides.push_back("design.seed=" + std::to_string(*options.seed));
  }
  const Config model = load_config(options.config, overrides);
  Warnings warnings = all_warnings(model), repeated;
  const YamlPointer extended = load_document(options.config, repeated);
  YamlPointer document = extended;
  for (const std::string& assignment : overrides) document = apply_override(document, assignment, repeated);
  const ConfigNode root(document),
      settings = ConfigNode(merge(load_document("parts/calibration", repeated), document))["calibrate"];

  Calibration result;
  calibration::Problem& problem = result.problem;
  problem.prior = read_prior_design(root);
  const Range ages = Range::between(root["ageing"]["youngest"].number(), root["ageing"]["oldest"].number());
  try {
    const auto measurables = calibration::measurables_of(model, problem.prior.axes.size());
    const CohortTable read = read_cohort(table, Vocabulary(measurables, settings), settings, ages, warnings);
    problem.cohort = read.cohort;
    result.people = read.people;
  } catch (const InputError&) {
    options.warn(warnings);  // what was left out may be the cause
    throw;
  }
  read_settings(settings, problem);
  options.warn(warnings);
  if (!options.output.empty()) {  // now that all the inputs are known
    refuse_to_replace(table.file(), options.output);
    require_writable(options.output, options.overwrite);
  }

  const auto with_design = [&](const CorrelatedAxes& design) {
    return with(document, fmt::format("design: {{strata: {}, correlated: {}}}", strata_text(problem.cohort.strata),
                                      correlated_text(design)));
  };
  const std::uint64_t seed = root["design"]["seed"].integer_or(0);
  const auto make_study = [&](const CorrelatedAxes& design, std::uint64_t subjects, std::uint64_t draw) {
    const std::string sample = fmt::format("design: {{subjects: {}, seed: {}}}", subjects, seed + draw);
    Config config = read_config(with(with_design(design), sample), model.name);
    simulation::Study& study = config;  // the rest of a config is for a database
    return std::move(study);
  };
  std::uint64_t solved = 0;
  result.outcome = calibration::calibrate(problem, make_study, options.threads, [&](std::uint64_t more) {
    options.progress(solved += more, problem.rounds * problem.solves + problem.check_subjects);
  });

  YamlPointer calibrated =
      with(with_design(result.outcome.design), "calibrate: {targets: " + targets_text(problem.cohort) + "}");
  if (calibrated->find("description") == extended->find("description")) {
    calibrated = with(calibrated,
                      "description: Virtual people with the statistics of " + count_text(result.people) + " real ones");
  }
  read_config(calibrated, model.name);  // so that a table of an override is written out
  result.config = fmt::format(
      "# Made by `pulsemill calibrate`, with a misfit of {:.2f}. Every number of the design is fitted.\n"
      "# Its lists go by age, for men and then for women. The targets are the people's [mean, SD], for the report.\n{}",
      result.outcome.misfit, overlay_yaml(name_from(options), *extended, *calibrated));
  return result;
}

}  // namespace pulsemill::io
