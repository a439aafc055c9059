#include "population/anatomy/anatomy.hpp"

#include <algorithm>
#include <cctype>

namespace pulsemill::population {
namespace {

bool same_word(std::string_view a, std::string_view b) {
  const auto fold = [](unsigned char letter) { return letter == '_' ? ' ' : std::tolower(letter); };
  return std::ranges::equal(a, b, {}, fold, fold);
}

}  // namespace

std::vector<std::size_t> select_arteries(const Anatomy& anatomy, std::string_view word) {
  std::vector<std::size_t> found;
  const auto is_word = [word](const std::string& other) { return same_word(word, other); };
  const auto collect = [&](const auto& matches) {
    for (std::size_t i = 0; i < anatomy.arteries.size(); ++i) {
      if (matches(anatomy.arteries[i])) found.push_back(i);
    }
  };
  collect([&](const Artery& artery) { return std::to_string(artery.number) == word; });
  if (found.empty()) collect([&](const Artery& artery) { return is_word(artery.name); });
  if (found.empty()) {
    collect([&](const Artery& artery) { return is_word("all") || std::ranges::any_of(artery.groups, is_word); });
  }
  return found;
}

std::map<int, std::vector<std::size_t>> arteries_at_nodes(const Anatomy& anatomy) {
  std::map<int, std::vector<std::size_t>> meeting;
  for (std::size_t i = 0; i < anatomy.arteries.size(); ++i) {
    meeting[anatomy.arteries[i].from_node].push_back(i);
    meeting[anatomy.arteries[i].to_node].push_back(i);
  }
  return meeting;
}

std::vector<std::string> artery_words(const Anatomy& anatomy) {
  std::vector<std::string> words{"all"};
  for (const Artery& artery : anatomy.arteries) {
    for (const std::string& group : artery.groups) {
      if (std::ranges::count(words, group) == 0) words.push_back(group);
    }
  }
  for (const Artery& artery : anatomy.arteries) words.push_back(artery.name);
  return words;
}

}  // namespace pulsemill::population
