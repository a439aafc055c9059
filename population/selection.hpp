#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "population/anatomy.hpp"

namespace pulsemill::population {

/// The indices of the arteries that a word stands for: a number, a name or a group, in that order of preference, or
/// "all". Letter case does not matter. Empty if there is none.
std::vector<std::size_t> select_arteries(const Anatomy& anatomy, std::string_view word);

/// The names and groups, for a suggestion.
std::vector<std::string> artery_words(const Anatomy& anatomy);

}  // namespace pulsemill::population
