#include "io/config/population/fields.hpp"

#include <algorithm>
#include <set>

#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "population/anatomy/anatomy.hpp"
#include "population/body/body.hpp"

namespace pulsemill::io {

Formula read_formula(const ConfigNode& node, const std::vector<std::string>& variables) {
  if (node.is_number()) return Formula(node.number());
  if (!node.is_scalar()) node.expected("a number or a formula (for several levels, name a design factor here)");
  const auto lookup = [&](const std::string& name) {
    const auto found = std::ranges::find(variables, name);
    if (found == variables.end()) {
      node.fail("unknown name " + quote(name) + " in " + quote(node.text()) + "; " +
                (variables.empty() ? "expected a number, as there are no design factors (design.axes)"
                                   : suggest(name, variables)));
    }
    return static_cast<std::size_t>(found - variables.begin());
  };
  try {
    return {node.text(), lookup};
  } catch (const FormulaError& error) {
    node.fail(quote(node.text()) + " is neither a number nor a formula: " + error.what());
  }
}

std::vector<std::size_t> read_arteries(const ConfigNode& word, const population::Anatomy& anatomy) {
  const std::string text = word.is_number() ? format_number(word.number()) : word.text();
  std::vector<std::size_t> found = population::select_arteries(anatomy, text);
  if (!found.empty()) return found;
  if (!word.is_number())
    word.fail("unknown segment or group " + quote(text) + "; " + suggest(text, artery_words(anatomy)));
  const auto [first, last] = std::ranges::minmax(anatomy.arteries, {}, &population::Artery::number);
  word.fail("there is no segment " + text + "; the network's numbers lie from " + std::to_string(first.number) +
            " to " + std::to_string(last.number));
}

std::size_t read_artery(const ConfigNode& word, const population::Anatomy& anatomy) {
  const std::vector<std::size_t> found = read_arteries(word, anatomy);
  if (found.size() > 1) word.expected("one segment, not a group of " + std::to_string(found.size()));
  return found.front();
}

std::vector<std::size_t> read_outlets(const ConfigNode& word, const population::Anatomy& anatomy) {
  std::vector<std::size_t> found;
  std::set<std::string> beds;
  for (std::size_t index = 0; index < anatomy.arteries.size(); ++index) {
    const std::string& bed = anatomy.arteries[index].bed;
    if (bed.empty()) continue;
    beds.insert(bed);
    if (fold_name(bed) == fold_name(word.text())) found.push_back(index);
  }
  if (found.empty() && !word.is_number() && population::select_arteries(anatomy, word.text()).empty()) {
    std::vector<std::string> words(beds.begin(), beds.end());
    std::ranges::copy(artery_words(anatomy), std::back_inserter(words));
    word.fail("unknown bed, segment or group " + quote(word.text()) + "; " + suggest(word.text(), words));
  }
  if (found.empty()) found = read_arteries(word, anatomy);
  std::erase_if(found, [&](std::size_t index) { return !has_outlet(anatomy.arteries[index].vessel); });
  if (found.empty()) word.expected("a bed, or a segment or group that has an outlet");
  return found;
}

std::string one_key_of(const ConfigNode& map, const std::vector<std::string>& keys) {
  const auto present = [&](const std::string& key) { return static_cast<bool>(map[key]); };
  if (std::ranges::count_if(keys, present) != 1) map.fail("expected exactly one of the keys " + join(keys, " and "));
  return *std::ranges::find_if(keys, present);
}

}  // namespace pulsemill::io
