#include "analysis/narrow_plan.hpp"

#include <map>
#include <utility>

#include "analysis/analyser.hpp"

namespace pulsemill::analysis {
namespace {

/// Copies sites and indices from one plan to another as they are first needed, and gives their new places.
class Narrower {
 public:
  explicit Narrower(const Plan& whole) : narrow(whole), whole_(whole), built_in_(built_in_quantities(whole).size()) {
    narrow.sites.clear();
    narrow.stored_sites = 0;
    narrow.paths.clear();
    narrow.signals.clear();
    narrow.indices.clear();
    narrow.filters.clear();
    narrow.inlet_site = site(whole.inlet_site);
  }

  Term term(const Term& old) {
    if (old.site) return {site(*old.site), old.column};
    return {std::nullopt, old.column < built_in_ ? old.column : built_in_ + index(old.column - built_in_)};
  }

  Plan narrow;

 private:
  std::size_t site(std::size_t old) {
    const auto [place, is_new] = sites_.try_emplace(old, narrow.sites.size());
    if (is_new) narrow.sites.push_back(whole_.sites[old]);
    return place->second;
  }

  std::size_t index(std::size_t old) {
    if (const auto place = indices_.find(old); place != indices_.end()) return place->second;
    Index copy = whole_.indices[old];
    for (Term& read : copy.terms) read = term(read);
    for (std::size_t& read : copy.sites) read = site(read);
    narrow.indices.push_back(std::move(copy));
    return indices_[old] = narrow.indices.size() - 1;
  }

  const Plan& whole_;
  std::size_t built_in_;
  std::map<std::size_t, std::size_t> sites_, indices_;
};

}  // namespace

Plan narrow_plan(const Plan& plan, const std::vector<Term>& terms) {
  Narrower narrower(plan);
  std::vector<Index> wanted;
  wanted.reserve(terms.size());
  for (const Term& term : terms) wanted.push_back({.terms = {narrower.term(term)}});
  narrower.narrow.indices.insert(narrower.narrow.indices.end(), wanted.begin(), wanted.end());
  return std::move(narrower.narrow);
}

}  // namespace pulsemill::analysis
