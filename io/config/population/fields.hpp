#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "base/formula.hpp"
#include "base/text/messages.hpp"
#include "base/yaml/config_node.hpp"
#include "population/anatomy/anatomy.hpp"

namespace pulsemill::io {

/// What `make` returns. If it finds its arguments bad, the message gets the node's file, line and key.
template <typename Make>
auto located(const ConfigNode& node, Make make) {
  try {
    return make();
  } catch (const InputError&) {
    throw;
  } catch (const solver::InvalidInput& error) {
    node.fail(error.what());
  }
}

/// A number, or a formula of these variables.
Formula read_formula(const ConfigNode& node, const std::vector<std::string>& variables);

/// The arteries of one number, name or group; there is at least one.
std::vector<std::size_t> read_arteries(const ConfigNode& word, const population::Anatomy& anatomy);

/// The one artery of a number or name.
std::size_t read_artery(const ConfigNode& word, const population::Anatomy& anatomy);

/// The arteries that feed the bed of this name, or else those of this number, name or group that have an outlet.
std::vector<std::size_t> read_outlets(const ConfigNode& word, const population::Anatomy& anatomy);

/// The key, of these alternatives, that the map has. Throws unless it has exactly one.
std::string one_key_of(const ConfigNode& map, const std::vector<std::string>& keys);

}  // namespace pulsemill::io
