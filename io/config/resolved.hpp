#pragma once

#include <cstdint>
#include <optional>
#include <string>

/// Compares the resolved configs that databases store, to tell whether their subjects are of one run.
namespace pulsemill::io {

/// A resolved config without its line `network.wall_coupling`, if that has this value.
std::string without_wall_coupling(std::string config, const std::string& value);

/// Whether two resolved configs mean the same. One that does not name its wall coupling has the standard one.
bool same_config(const std::string& a, const std::string& b);

/// A resolved config without those definitions under `analysis.indices` that the other lacks. An index changes no
/// other value, so the two may still be of one run.
std::string without_further_indices(std::string config, const std::string& other);

/// Where two resolved configs first differ, for a message: "under 'solver' it has 'x' in place of 'y'".
std::string first_difference(const std::string& found, const std::string& expected);

/// The `design.subjects` or `design.samples` of a design whose earlier subjects stay as they are when that is raised.
std::optional<std::uint64_t> growing_size(const std::string& config);

/// The config with the other's `growing_size`, if both have one.
std::string with_size_of(std::string config, const std::string& other);

/// The config of two files together: with the indices that both define, and the larger sample.
/// Throws InputError with the first difference of `other`, if their subjects are not of one run.
std::string common_config(const std::string& config, const std::string& other);

}  // namespace pulsemill::io
