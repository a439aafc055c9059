#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/table/table.hpp"
#include "base/text/messages.hpp"

namespace pulsemill {

inline constexpr std::size_t max_yaml_bytes = std::size_t{16} << 20;
inline constexpr std::size_t max_yaml_depth = 64;
inline constexpr std::size_t max_yaml_values = 2'000'000;  ///< with every alias written out

struct YamlValue;
using YamlPointer = std::shared_ptr<const YamlValue>;

/// The tree behind a ConfigNode. Documents share their branches, so a branch is never changed once made.
struct YamlValue {
  enum class Kind : std::uint8_t { null, scalar, list, map };
  using Entry = std::pair<std::string, YamlPointer>;

  Kind kind = Kind::null;
  Origin origin;
  std::string text;
  std::vector<YamlPointer> items;
  std::vector<Entry> entries;
  bool replaces = false;                                ///< tagged !replace
  std::shared_ptr<const std::filesystem::path> folder;  ///< where its paths start; none if only built-ins may be named

  /// What readers took it for, so that it can be written in one way for one meaning.
  struct Reading {
    std::optional<std::string> spelling;  ///< as a number, a boolean or a choice
    bool as_text = false;
    bool in_order = false;
    std::optional<Table> table;
  };
  mutable Reading reading;

  /// Nothing if this is not a map with that key.
  [[nodiscard]] YamlPointer find(std::string_view key) const;
};

YamlPointer yaml_scalar(Origin origin, std::string text);
YamlPointer yaml_list(Origin origin, std::vector<YamlPointer> items);
YamlPointer yaml_map(Origin origin, std::vector<YamlValue::Entry> entries = {});

/// The text must be decoded. Refuses repeated keys, unknown tags, several documents and anything past the limits above.
YamlPointer parse_yaml(std::string_view text, const Origin& file, const std::optional<std::filesystem::path>& folder);

/// Adds the warnings of the document's tables that have been read.
void gather_warnings(const YamlValue& value, Warnings& warnings);

/// The document as it has been read: keys sorted where their order has no meaning, and tables written out.
std::string canonical_yaml(const YamlValue& root);

/// A short document for people to read, which `extends` the config `base` of this name and comes to `changed`. That
/// must have been made from it by merging, and have been read.
std::string overlay_yaml(const std::string& name, const YamlValue& base, const YamlValue& changed);

}  // namespace pulsemill
