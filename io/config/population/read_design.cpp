#include "io/config/population/read_design.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "base/text/words.hpp"
#include "io/config/population/fields.hpp"
#include "io/config/population/read_strata.hpp"
#include "population/body/parameters.hpp"
#include "population/design/point_set.hpp"

namespace pulsemill::io {
namespace {

using population::Distribution, population::PointSet, population::Levels, population::Point;

constexpr int max_levels = 1'000'000;
constexpr std::size_t max_axes = 1000, max_conditions = 10'000;

population::Levels read_even_levels(const ConfigNode& axis, Range range) {
  if (axis["distribution"]) {
    axis.fail(
        "a distribution needs a design of the kind random, latin_hypercube, sobol or sensitivity, and cannot be a "
        "case under design.conditions");
  }
  axis.allow_keys({"from", "to", "count"});
  const double from = axis["from"].number(range), to = axis["to"].number(range);
  population::Levels levels(axis["count"].integer(Range::between(2, max_levels)));
  const double last = levels.size() - 1.0;
  for (std::size_t i = 0; i < levels.size(); ++i) levels[i] = from + (to - from) * i / last;
  levels.back() = to;
  return levels;
}

Distribution read_bell(const ConfigNode& axis, Range range, bool logarithmic) {
  const double mean = axis["mean"].number(), sd = axis["sd"].number(Range::positive());
  population::Bounds bounds;
  if (axis["min"]) bounds.min = axis["min"].number(range);
  if (axis["max"]) bounds.max = axis["max"].number(range);
  Distribution result =
      logarithmic ? Distribution::log_normal(mean, sd, bounds) : Distribution::normal(mean, sd, bounds);
  for (const double end : {result.quantile(0), result.quantile(1)}) {
    if (!range.contains(end)) {
      axis.fail("the distribution reaches " + format_number(end, 4) + "; give it a min and a max" + range.text());
    }
  }
  return result;
}

/// A number, a list of different numbers, or {from, to, count}.
population::Levels read_levels(const ConfigNode& axis, Range range) {
  population::Levels levels = axis.is_map() ? read_even_levels(axis, range) : axis.numbers(range);
  if (levels.empty())
    axis.fail("the design factor has no levels; expected a number, a list of numbers, or {from, to, count}");
  population::Levels sorted = levels;
  std::ranges::sort(sorted);
  if (const auto twice = std::ranges::adjacent_find(sorted); twice != sorted.end()) {
    axis.fail("the level " + format_number(*twice) + " is there twice; expected different levels");
  }
  return levels;
}

/// {distribution: NAME, ...}, or levels that are equally likely. The map may have `other_keys` too.
Distribution read_distribution(const ConfigNode& axis, Range range, std::vector<std::string> other_keys = {}) {
  if (!axis.is_map() || axis["count"] || axis["from"]) return Distribution::levels(read_levels(axis, range));
  const std::vector<std::string> names{"uniform", "log_uniform", "triangular", "normal", "log_normal"};
  const std::string& name = names[axis["distribution"].choice(names)];
  std::vector<std::string> keys{"distribution", "min", "max"};
  if (name.ends_with("normal")) keys.insert(keys.begin() + 1, {"mean", "sd"});
  if (name == "triangular") keys.insert(keys.begin() + 2, "mode");
  std::ranges::move(other_keys, std::back_inserter(keys));
  axis.allow_keys(keys);
  return located(axis, [&] {
    if (name.ends_with("normal")) return read_bell(axis, range, name == "log_normal");
    if (name == "triangular") {
      return Distribution::triangular(axis["min"].number(range), axis["mode"].number(), axis["max"].number(range));
    }
    const double min = axis["min"].number(range), max = axis["max"].number(range);
    return name == "uniform" ? Distribution::uniform(min, max) : Distribution::log_uniform(min, max);
  });
}

enum class Kind : std::uint8_t { grid, pwdb_grid, one_at_a_time, table, random, latin_hypercube, sobol, sensitivity };

Kind read_kind(const ConfigNode& node) {
  if (!node) return Kind::grid;
  return static_cast<Kind>(node.choice(
      {"grid", "pwdb_grid", "one_at_a_time", "table", "random", "latin_hypercube", "sobol", "sensitivity"}));
}

/// The level of a design factor at which it changes nothing, or else its first.
double baseline_level(const std::string& name, const Levels& levels) {
  using Form = population::Parameter::Form;
  const population::Parameter* parameter = population::find_parameter(name);
  if (parameter == nullptr || parameter->form == Form::value) return levels.front();
  return parameter->form == Form::factor ? 1 : 0;
}

class DesignReader {
 public:
  DesignReader(ConfigNode section, const std::vector<KnownAxis>& known) : section_(std::move(section)), known_(known) {}

  DesignSection read(const std::vector<AddedAxis>& added) {
    section_.allow_keys(
        {"kind", "axes", "subjects", "samples", "seed", "table", "conditions", "labels", "strata", "correlated"});
    const Kind kind = read_kind(section_["kind"]);
    if (kind == Kind::sensitivity) refuse_beside_sensitivity();
    if (kind != Kind::sensitivity && section_["samples"]) {
      section_["samples"].fail("only a design of the kind sensitivity takes this key; other samples take `subjects`");
    }
    for (const char* key : {"subjects", "seed", "strata", "correlated"}) {
      if (kind < Kind::random && section_[key]) {
        const std::string last = key == std::string_view("seed") ? ", sobol or sensitivity" : " or sobol";
        section_[key].fail("only a design of the kind random, latin_hypercube" + last + " takes this key");
      }
    }
    if (kind != Kind::table && section_["table"])
      section_["table"].fail("only a design of the kind table takes this key");

    return located(section_, [&] {
      auto individuals = kind == Kind::table ? read_table() : kind < Kind::random ? read_grid(kind) : read_sample(kind);
      individuals = add_constants(std::move(individuals), added);
      auto conditions = read_conditions();
      read_labels();
      return DesignSection{
          std::make_shared<population::Design>(quantities_, std::move(individuals), std::move(conditions), saltelli_),
          sources_};
    });
  }

 private:
  [[nodiscard]] std::size_t find_axis(const std::string& name) const {
    return std::ranges::find(sources_, name, &AxisSource::name) - sources_.begin();
  }

  [[nodiscard]] const KnownAxis* find_known(const std::string& name) const {
    const auto found = std::ranges::find_if(known_, [&](const KnownAxis& axis) { return axis.quantity.name == name; });
    return found == known_.end() ? nullptr : &*found;
  }

  [[nodiscard]] Range range_of(const std::string& name) const {
    const KnownAxis* known = find_known(name);
    return known != nullptr ? known->range : Range{};
  }

  Range add_axis(const std::string& name, const ConfigNode& node) {
    if (!is_variable_name(name)) {
      node.fail(quote(name) + " cannot name a design factor; expected a letter, then letters, digits and underscores");
    }
    if (const std::size_t other = find_axis(name); other < sources_.size()) {
      node.fail("the design factor " + quote(name) + " is in " + sources_[other].node.path() +
                " too; remove one with null");
    }
    if (sources_.size() == max_axes)
      node.fail("a design may have " + std::to_string(max_axes) + " design factors at most");
    const KnownAxis* known = find_known(name);
    sources_.push_back({.name = name, .node = node, .known = known != nullptr});
    quantities_.push_back(known != nullptr ? known->quantity : solver::Quantity{name, "1", "design axis " + name});
    return range_of(name);
  }

  void refuse_beside_sensitivity() const {
    for (const char* key : {"correlated", "strata"}) {
      if (!section_[key]) continue;
      section_[key].fail(
          "a sensitivity design cannot have correlated design factors or strata. Sobol indices share out the variance "
          "among independent inputs, and the design swaps one input at a time between two subjects, which would break "
          "the correlations. Start from `healthy`, and give each input its own distribution under design.axes");
    }
    if (section_["conditions"]) {
      section_["conditions"].fail(
          "a sensitivity design has no cases and controls; remove this with null, and give these design factors a "
          "value or a distribution under design.axes");
    }
    if (section_["subjects"]) {
      section_["subjects"].fail(
          "a sensitivity design takes `samples`, its number of base points; remove this with null");
    }
  }

  std::unique_ptr<PointSet> read_grid(Kind kind) {
    std::vector<Levels> axes;
    Point baseline;
    std::vector<std::size_t> varied;
    for (const auto& [name, node] : section_["axes"].entries()) {
      axes.push_back(read_levels(node, add_axis(name, node)));
      baseline.push_back(baseline_level(name, axes.back()));
      if (sources_.back().known && name.ends_with("_sd") && axes.back() == Levels{-1, 0, 1}) {
        varied.push_back(axes.size() - 1);
      }
    }
    if (kind == Kind::one_at_a_time) return population::one_at_a_time(axes, baseline);
    if (kind == Kind::grid) return population::grid(axes);
    const std::size_t age = find_axis(population::age_quantity().name);
    if (age == axes.size()) section_["axes"].fail("a design of the kind pwdb_grid needs the design factor age");
    return population::pwdb_grid(axes, age, varied);
  }

  std::unique_ptr<PointSet> read_sample(Kind kind) {
    std::vector<population::Stratum> strata = read_people();
    const population::CorrelatedAxes correlated = read_correlated(section_["correlated"]);
    for (const auto& [name, node] : section_["correlated"]["axes"].entries()) {
      if (name == "age" || name == "female")
        node.fail("the correlated design factors depend on this one; give it in strata");
      add_axis(name, node);
    }
    std::vector<population::SampledAxis> axes;
    for (const auto& [name, node] : section_["axes"].entries()) {
      if ((name == "age" || name == "female") && !strata.empty()) continue;
      refuse_second_spread(name, node);
      axes.push_back({name, read_distribution(node, add_axis(name, node))});
    }
    if (strata.empty()) require_age_and_sex(correlated, axes);

    const std::uint64_t size = section_[kind == Kind::sensitivity ? "samples" : "subjects"].integer(
        Range::between(1, population::max_subjects));
    const std::uint64_t seed = section_["seed"].integer_or(0, Range::at_least(0));
    if (kind == Kind::sensitivity) {
      return population::saltelli_points(saltelli_.emplace(population::plan_saltelli(axes, size)), axes, seed);
    }
    using population::Sampling;
    const Sampling method = kind == Kind::random  ? Sampling::random
                            : kind == Kind::sobol ? Sampling::sobol
                                                  : Sampling::latin_hypercube;
    if (strata.empty() && correlated.axes.empty()) return population::sampled(method, std::move(axes), size, seed);
    return population::stratified(method, std::move(strata), correlated, std::move(axes), size, seed);
  }

  /// The strata, which add the design factors `age` and `female`. Either factor beside them keeps only the people that
  /// it has.
  std::vector<population::Stratum> read_people() {
    const ConfigNode list = section_["strata"], limit = section_["axes"]["age"];
    std::vector<population::Stratum> strata = read_strata(list, range_of("age"));
    if (strata.empty()) return strata;
    add_axis("age", list);
    add_axis("female", list);
    quantities_.back().long_name = "1 for a woman, 0 for a man";
    if (const ConfigNode sex = section_["axes"]["female"]) strata = of_one_sex(std::move(strata), sex);
    if (!limit) return strata;

    const Distribution ages = read_distribution(limit, range_of("age"));
    std::vector<std::pair<double, double>> spans;
    if (ages.discrete) {
      for (const double age : ages.stated) spans.emplace_back(age, age);
    } else if (lower_case(limit["distribution"].text()) == "uniform") {
      spans.emplace_back(ages.stated.front(), ages.stated.back());
    } else {
      limit.fail("design.strata gives the distribution of age; to limit it, give levels or a uniform distribution");
    }
    for (const auto& span : spans) {
      if (!population::limited_to(strata, {span}).empty()) continue;
      limit.fail("no stratum has people of " + format_number(span.first) +
                 (span.first < span.second ? " to " + format_number(span.second) : "") + " years");
    }
    return population::limited_to(strata, spans);
  }

  /// A cohort that is laid over a population brings its own individuals' spread, which would come on top.
  void refuse_second_spread(const std::string& name, const ConfigNode& node) const {
    if (!name.ends_with("_sd") || !node.is_map() || !node["distribution"]) return;
    const std::string factor = name.substr(0, name.size() - 2) + "factor";
    if (!section_["correlated"]["axes"][factor]) return;
    node.fail("design.correlated already varies this, by " + factor +
              "; in `extends`, name the cohort first and the population last, or remove this design factor with null");
  }

  void require_age_and_sex(const population::CorrelatedAxes& correlated,
                           const std::vector<population::SampledAxis>& axes) const {
    const auto find = [&](const char* name) { return std::ranges::find(axes, name, &population::SampledAxis::name); };
    if (correlated.ages.size() > 1 && find("age") == axes.end()) {
      section_["correlated"]["ages"].fail("the subjects have no age; give design.strata, or a design factor `age`");
    }
    const auto is_sex = [](double level) { return level == 0 || level == 1; };
    if (const auto sex = find("female");
        correlated.by_sex &&
        (sex == axes.end() || !sex->distribution.discrete || !std::ranges::all_of(sex->distribution.stated, is_sex))) {
      section_["correlated"]["by"].fail(
          "the subjects have no sex; give design.strata, or a design factor `female: [0, 1]`");
    }
  }

  std::unique_ptr<PointSet> read_table() {
    if (!section_["axes"].keys().empty()) {
      section_["axes"].fail("the design factors of a table are its columns; write `axes: null` to drop inherited ones");
    }
    const Table table = section_["table"].table();
    if (!table.has_header()) table.fail("expected a header that names the design factors");
    std::vector<Point> points(table.rows());
    for (const std::string& header : table.header()) {
      const std::string name = column_axis(header);
      const std::size_t column = table.column(name);
      if (find_known(name) == nullptr && !section_["labels"][name] && table.holds_remarks(column)) continue;
      const Range range = name == "subject" ? Range{} : add_axis(name, section_["table"]);
      for (std::size_t row = 0; row < table.rows(); ++row) {
        const double value = table.number(row, column, range);
        if (name != "subject") {
          points[row].push_back(value);
        } else if (value != row + 1.0) {
          table.fail(row, column,
                     "expected " + std::to_string(row + 1) + ", as subjects are numbered by their rows; " +
                         "for numbers of your own, rename the column and list it under design.labels");
        }
      }
    }
    return population::listed(std::move(points));
  }

  std::unique_ptr<PointSet> add_constants(std::unique_ptr<PointSet> individuals, const std::vector<AddedAxis>& added) {
    Point constants;
    for (const auto& [name, node, value] : added) {
      if (find_axis(name) < sources_.size()) continue;
      add_axis(name, node);
      constants.push_back(value);
    }
    return constants.empty() ? std::move(individuals) : with_constants(std::move(individuals), std::move(constants));
  }

  /// A header in any letter case, as the config spells it.
  [[nodiscard]] std::string column_axis(const std::string& header) const {
    for (const std::string& label : section_["labels"].keys()) {
      if (fold_name(label) == fold_name(header)) return label;
    }
    return fold_name(header);
  }

  /// Each item is a small grid. The first names every design factor, and gives the values that later ones leave out.
  std::unique_ptr<PointSet> read_conditions() {
    const ConfigNode node = section_["conditions"];
    if (!node) return nullptr;
    const std::vector<ConfigNode> items = node.is_map() ? std::vector{node} : node.items();
    if (items.empty()) node.expected("a map of design factors, or a list of such maps");
    std::vector<std::string> names;
    for (const auto& [name, axis] : items.front().entries()) {
      add_axis(name, axis);
      names.push_back(name);
    }

    std::vector<Point> points;
    for (const ConfigNode& item : items) {
      item.allow_keys(names);
      std::vector<Levels> axes;
      axes.reserve(names.size());
      for (const std::string& name : names) {
        axes.push_back(item[name] ? read_levels(item[name], range_of(name)) : Levels{points.at(0)[axes.size()]});
      }
      const auto part = population::grid(std::move(axes));
      if (points.size() + part->size() > max_conditions) {
        node.fail("expected " + std::to_string(max_conditions) + " cases at most; move a design factor to design.axes");
      }
      for (std::uint64_t index = 0; index < part->size(); ++index) points.push_back(part->point(index));
    }
    return population::listed(std::move(points));
  }

  /// A label whose design factor a later config dropped is of no further use, and no error.
  void read_labels() {
    for (const std::string& name : section_["labels"].keys()) {
      const ConfigNode label = section_["labels"][name];
      label.allow_keys({"units", "long_name"});
      const std::string units = label["units"].text_or("1"), long_name = label["long_name"].text_or(name);
      const std::size_t axis = find_axis(name);
      if (axis == sources_.size()) continue;
      if (sources_[axis].known && !find_known(name)->may_be_labelled) {
        label.fail("the model reads this design factor, which has its own units and long name");
      }
      sources_[axis].labelled = true;
      quantities_[axis] = {name, units, long_name};
    }
  }

  ConfigNode section_;
  const std::vector<KnownAxis>& known_;
  std::vector<AxisSource> sources_;
  std::vector<solver::Quantity> quantities_;
  std::optional<population::Saltelli> saltelli_;
};

std::function<double(double)> read_prior(const ConfigNode& node) {
  if (!node.is_map() || !(node["log_sd"] || node["distribution"])) {
    node.expected("a prior, such as {log_sd: 0.2} or {distribution: uniform, min: 25, max: 75}");
  }
  if (node["distribution"]) {
    return [quantile = read_distribution(node, {}, {"range", "nearest_for"}).quantile](double z) {
      return quantile(population::normal_share_below(z));
    };
  }
  node.allow_keys({"log_sd", "median", "range"});
  return [median = node["median"].number_or(1, Range::positive()),
          sd = node["log_sd"].number(Range::positive_up_to(10))](double z) { return median * std::exp(sd * z); };
}

}  // namespace

DesignSection read_design(const ConfigNode& section, const std::vector<KnownAxis>& known,
                          const std::vector<AddedAxis>& added) {
  return DesignReader(section, known).read(added);
}

std::vector<Prior> read_priors(const ConfigNode& section) {
  std::vector<Prior> priors;
  for (const auto& [name, node] : section.entries()) {
    const auto at = read_prior(node);
    priors.push_back({name, node, at, node["range"].range()});
    if (node["nearest_for"]) priors.back().nearest_for = node["nearest_for"].range();
  }
  return priors;
}

}  // namespace pulsemill::io
