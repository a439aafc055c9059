#include "io/config/analysis/indices.hpp"

#include <algorithm>
#include <cctype>
#include <functional>
#include <limits>
#include <memory>
#include <set>

#include "analysis/analyser.hpp"
#include "analysis/indices/defined.hpp"
#include "analysis/indices/derived_indices.hpp"
#include "base/text/words.hpp"
#include "population/model.hpp"
#include "simulation/beat/adaptation.hpp"

namespace pulsemill::io {
namespace {

using IndexKind = analysis::Index::Kind;

constexpr std::size_t max_depth = 100;

/// In the order of Index::Kind.
std::vector<std::string> kind_keys() {
  return {"value",
          "ratio",
          "difference",
          "absolute_difference",
          "highest",
          "transit_time",
          "wave_speed",
          "theoretical_wave_speed",
          "diastolic_wave_speed",
          "peak_diameter",
          "mean_diameter",
          "length",
          "reflection_coefficient",
          "formula"};
}

std::vector<std::string> names_of(const std::vector<solver::Quantity>& quantities) {
  std::vector<std::string> names(quantities.size());
  std::ranges::transform(quantities, names.begin(), &solver::Quantity::name);
  return names;
}

std::size_t column_of(const std::vector<solver::Quantity>& quantities, const std::string& name) {
  return std::ranges::find(quantities, name, &solver::Quantity::name) - quantities.begin();
}

class IndexReader {
 public:
  IndexReader(ConfigNode indices, SiteReader& sites, const std::vector<solver::Quantity>& inputs, analysis::Plan& plan)
      : indices_(std::move(indices)),
        sites_(sites),
        inputs_(inputs),
        plan_(plan),
        of_sites_(analysis::site_quantities(plan)),
        of_subject_(analysis::built_in_quantities(plan)) {
    for (const auto* quantities : {&of_sites_, &of_subject_}) {
      for (const solver::Quantity& quantity : *quantities) taken_.insert(quantity.name);
    }
    std::vector<std::string> names = indices_.keys();
    std::ranges::sort(names);  // as in the resolved config
    for (const std::string& name : names) claim(name, indices_[name]);
    for (const std::string& name : names) {
      if (column_of(of_subject_, name) == of_subject_.size()) read_index(name, indices_[name]);
    }
  }

  analysis::Filter read_filter(const std::string& name, const ConfigNode& rules) {
    claim(name, rules);
    claim(name + "_reason", rules);
    if (!rules.is_list()) rules.expected("a list of rules such as {index: SBP_b, max: 200}");
    analysis::Filter filter{name};
    for (const ConfigNode& rule : rules.items()) filter.rules.push_back(read_rule(rule));
    return filter;
  }

  analysis::Term read_term(const std::string& text, const ConfigNode& node) {
    if (const std::size_t dot = text.rfind('.'); dot != std::string::npos) {
      const std::string name = text.substr(dot + 1);
      if (!plan_.has_derived_signals && analysis::derived_index_names().contains(name)) add_derived_indices(node);
      const std::size_t column = column_of(of_sites_, name);
      if (column == of_sites_.size()) {
        node.fail("a site has no index " + quote(name) + "; " + suggest(name, names_of(of_sites_)));
      }
      return {sites_.site(text.substr(0, dot), node), column};
    }
    if (column_of(of_subject_, text) == of_subject_.size()) {
      if (column_of(of_sites_, text) < of_sites_.size()) node.fail(quote(text) + " needs a site: write SITE." + text);
      if (!indices_[text]) {
        std::vector<std::string> known = names_of(of_subject_);
        std::ranges::copy(indices_.keys(), std::back_inserter(known));
        node.fail("there is no index " + quote(text) + "; " + suggest(text, known));
      }
      read_index(text, indices_[text]);
    }
    return {std::nullopt, column_of(of_subject_, text)};
  }

 private:
  /// They exist only in a plan that asks for one of them, or for one of their signals.
  void add_derived_indices(const ConfigNode& where) {
    if (!plan_.has_vessels()) where.fail("a Windkessel has no vessels for this index");
    plan_.has_derived_signals = true;
    of_sites_ = analysis::site_quantities(plan_);
    for (const std::string& name : analysis::derived_index_names()) claim(name, where);
  }

  void claim(const std::string& name, const ConfigNode& where) {
    const auto in_word = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
    constexpr std::size_t longest = 63;  // of a MATLAB field
    if (name.empty() || name.size() > longest || std::isalpha(static_cast<unsigned char>(name[0])) == 0 ||
        !std::ranges::all_of(name, in_word)) {
      where.fail(quote(name) + " cannot name a variable: use a letter, then up to 62 letters, digits or underscores");
    }
    if (!taken_.insert(name).second) where.fail("the name " + quote(name) + " is taken by another stored variable");
  }

  analysis::Term read_term(const ConfigNode& node) { return read_term(node.text(), node); }

  [[nodiscard]] const std::string& units_of(const analysis::Term& term) const {
    return (term.site ? of_sites_ : of_subject_)[term.column].units;
  }

  void read_terms(const ConfigNode& list, analysis::Index& index) {
    for (const ConfigNode& item : list.items()) index.terms.push_back(read_term(item));
    const std::size_t count = index.terms.size();
    if (index.kind == IndexKind::value && count != 1) list.expected("one index");
    if (index.kind == IndexKind::highest && count == 0) list.expected("a list of indices");
    if (index.kind != IndexKind::value && index.kind != IndexKind::highest && count != 2) list.expected("two indices");
    for (const analysis::Term& term : index.terms) {
      if (index.kind != IndexKind::ratio && units_of(term) != units_of(index.terms[0])) {
        list.fail("the units differ: " + units_of(index.terms[0]) + " and " + units_of(term));
      }
    }
  }

  analysis::Term read_variable(const std::string& name, const ConfigNode& formula) {
    if (name == population::resistance_input)
      formula.fail("a formula cannot read " + name + "; use peripheral_resistance");
    const std::size_t input = column_of(inputs_, name);
    return input < inputs_.size() ? analysis::Term{.column = input, .is_input = true} : read_term(name, formula);
  }

  void read_formula(const ConfigNode& node, analysis::Index& index) {
    const auto lookup = [&](const std::string& name) {
      index.terms.push_back(read_variable(name, node));
      return index.terms.size() - 1;
    };
    try {
      index.formula = Formula(node.text(), lookup);
    } catch (const FormulaError& error) {
      node.fail(quote(node.text()) + " is not a formula: " + error.what());
    }
    if (index.long_name.empty()) index.long_name = trim(node.text());
  }

  void read_operands(const ConfigNode& list, analysis::Index& index) {
    if (index.kind == IndexKind::formula) return read_formula(list, index);
    if (index.kind <= IndexKind::highest) return read_terms(list, index);
    if (!plan_.has_vessels()) list.fail("a Windkessel has no vessels for this index");
    if (index.kind <= IndexKind::diastolic_wave_speed) {
      for (const ConfigNode& item : list.items()) index.sites.push_back(sites_.site(item.text(), item));
      if (index.sites.size() != 2 || index.sites[0] == index.sites[1]) list.expected("two different sites");
    } else if (index.kind == IndexKind::reflection_coefficient) {
      index.segments = {sites_.segment_before_junction(list)};
    } else {
      index.segments = sites_.segments(list);
    }
  }

  void read_index(const std::string& name, const ConfigNode& node) {
    if (!open_.insert(name).second) node.fail(quote(name) + " is defined by way of itself");
    if (open_.size() > max_depth) node.fail("indices are nested more than " + std::to_string(max_depth) + " deep");
    analysis::Index index{name};
    ConfigNode operands = node;
    if (node.is_map()) {
      std::vector<std::string> keys = kind_keys();
      const auto given = [&](const std::string& key) { return static_cast<bool>(node[key]); };
      std::vector<std::string> allowed = keys;
      allowed.insert(allowed.end(), {"long_name", "units"});
      node.allow_keys(allowed);
      if (std::ranges::count_if(keys, given) != 1) node.fail("give exactly one of " + join(keys));
      const auto key = std::ranges::find_if(keys, given);
      index.kind = static_cast<IndexKind>(key - keys.begin());
      index.long_name = node["long_name"].text_or("");
      if (node["units"] && index.kind != IndexKind::formula) node["units"].fail("only a formula is given its units");
      index.units = node["units"].text_or("");
      operands = node[*key];
    }
    read_operands(operands, index);
    of_subject_.push_back(analysis::describe(index, plan_, of_sites_, of_subject_));
    plan_.indices.push_back(std::move(index));
    open_.erase(name);
  }

  analysis::Rule read_rule(const ConfigNode& node) {
    node.allow_keys({"index", "name", "ages", "min", "max"});
    analysis::Rule rule{node["name"].text_or(node["index"].text()), read_term(node["index"])};
    if (!node["min"] && !node["max"]) node.fail("a rule needs a min or a max");
    if (node["ages"]) rule.ages = node["ages"].numbers();
    if (std::ranges::adjacent_find(rule.ages, std::greater_equal()) != rule.ages.end()) {
      node["ages"].expected("ages that rise");
    }
    const std::size_t count = std::max<std::size_t>(rule.ages.size(), 1);
    const auto limits = [&](const ConfigNode& given, double fallback) {
      if (!given.is_list()) return std::vector<double>(count, given.number_or(fallback));
      if (given.items().size() != count) given.expected("one number, or one for each of the rule's ages");
      return given.numbers();
    };
    rule.min = limits(node["min"], -std::numeric_limits<double>::infinity());
    rule.max = limits(node["max"], std::numeric_limits<double>::infinity());
    if (!std::ranges::equal(rule.min, rule.max, std::less_equal())) node["max"].expected("no less than the min");
    return rule;
  }

  ConfigNode indices_;
  SiteReader& sites_;
  const std::vector<solver::Quantity>& inputs_;
  analysis::Plan& plan_;
  std::vector<solver::Quantity> of_sites_, of_subject_;
  std::set<std::string> taken_;
  std::set<std::string> open_;  // indices that are being read
};

}  // namespace

TermReader read_indices(const ConfigNode& analysis, SiteReader& sites, const std::vector<solver::Quantity>& inputs,
                        analysis::Plan& plan) {
  const auto reader = std::make_shared<IndexReader>(analysis["indices"], sites, inputs, plan);
  const ConfigNode filters = analysis["filters"];
  std::vector<std::string> names = filters.keys();
  std::ranges::sort(names);
  for (const std::string& name : names) plan.filters.push_back(reader->read_filter(name, filters[name]));
  return [reader](const std::string& text, const ConfigNode& where) { return reader->read_term(text, where); };
}

std::optional<std::set<std::string>> read_chosen_indices(const ConfigNode& list, const TermReader& term,
                                                         const analysis::Plan& plan) {
  if (!list) return std::nullopt;
  for (const ConfigNode& item : list.items()) {
    const std::string name = item.text();
    const bool is_own = std::ranges::count(plan.indices, name, &analysis::Index::name) +
                            std::ranges::count(plan.filters, name, &analysis::Filter::name) >
                        0;
    if (!is_own && analysis::derived_index_names().contains(name)) term(plan.sites[0].name + "." + name, item);
  }
  const analysis::Analyser analyser(plan);
  std::vector<std::string> known = names_of(analyser.subject_quantities());
  std::ranges::copy(names_of(analyser.site_quantities()), std::back_inserter(known));
  if (plan.has_ventricle) {
    std::ranges::copy(names_of(simulation::PhysiologicalAdaptation::ventricle_quantities()), std::back_inserter(known));
  }
  std::set<std::string> chosen;
  for (const ConfigNode& item : list.items()) {
    const std::string name = item.text();
    if (const std::size_t dot = name.rfind('.'); dot != std::string::npos) {
      item.fail("list " + quote(name.substr(dot + 1)) + " to store it at every stored site, or give " + quote(name) +
                " a name under analysis.indices and list that");
    }
    if (std::ranges::count(known, name) == 0)
      item.fail("there is no index " + quote(name) + "; " + suggest(name, known));
    if (!chosen.insert(name).second) item.fail("this index is listed twice");
  }
  for (const analysis::Filter& filter : plan.filters) {  // its flag and its reason go together
    const std::string reason = filter.name + "_reason";
    if (chosen.contains(filter.name) || chosen.contains(reason)) chosen.insert({filter.name, reason});
  }
  return chosen;
}

}  // namespace pulsemill::io
