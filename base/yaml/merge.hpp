#pragma once

#include <string>

#include "base/yaml/yaml_value.hpp"

namespace pulsemill {

/// `over` laid on `base`. Maps merge key by key unless `over` is tagged !replace; anything else takes the place of
/// what was there, so that null removes it.
YamlPointer merge(const YamlPointer& base, const YamlPointer& over);

/// The document with one "KEY=VALUE" merged in. KEY is a path with dots, on which a list's items count from 1.
/// VALUE is YAML, and its paths start from the working folder.
YamlPointer apply_override(const YamlPointer& root, const std::string& assignment, Warnings& warnings);

/// A copy in which everything comes from `origin`.
YamlPointer from_origin(const YamlValue& value, const Origin& origin);

/// Where an assignment's value is said to come from.
Origin origin_of_override(const std::string& assignment);

}  // namespace pulsemill
