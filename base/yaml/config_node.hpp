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
#include "base/text/number.hpp"

namespace pulsemill {

struct YamlValue;

/// A place in a YAML document, read strictly. It may be absent (no such key, or null): it is then false, looking inside
/// it gives absent nodes and empty lists, the `_or` getters give their fallback, and the others throw.
/// All errors are InputError, with file, line, key, value and what was expected. Copies are cheap.
///
///     const ConfigNode blood = root["blood"];
///     blood.allow_keys({"density_kg_m3", "profile_order"});
///     const double density = blood["density_kg_m3"].number(Range::positive());
///     const double order = blood["profile_order"].number_or(2, Range::positive());
class ConfigNode {
 public:
  ConfigNode() = default;
  explicit ConfigNode(std::shared_ptr<const YamlValue> root);

  /// A document on its own: `extends` is not followed. Its tables are looked for beside `file`.
  static ConfigNode parse(std::string_view text, const std::string& file);

  explicit operator bool() const;
  [[nodiscard]] bool is_map() const;
  [[nodiscard]] bool is_list() const;
  [[nodiscard]] bool is_scalar() const;
  [[nodiscard]] bool is_number() const;

  /// Throws if this is present and not a map.
  ConfigNode operator[](std::string_view key) const;

  /// Throws for any other key, and suggests the nearest. Call it on every map whose keys are fixed.
  void allow_keys(const std::vector<std::string>& keys) const;

  /// The keys of a map, alone or with their values, in the order written; inherited ones come first. The resolved
  /// config keeps the order of maps that were read in this way, and sorts the others.
  [[nodiscard]] std::vector<std::string> keys() const;
  [[nodiscard]] std::vector<std::pair<std::string, ConfigNode>> entries() const;

  /// The items of a list. A lone scalar counts as a list of one.
  [[nodiscard]] std::vector<ConfigNode> items() const;

  [[nodiscard]] double number(Range range = {}) const;
  [[nodiscard]] std::int64_t integer(Range range = {}) const;  ///< "1e6" is one
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] std::string text() const;  ///< of any scalar
  [[nodiscard]] std::vector<double> numbers(Range range = {}) const;
  [[nodiscard]] std::vector<std::string> texts() const;
  [[nodiscard]] Range range() const;  ///< from [lowest, highest]; any number if it is absent

  /// The position of this word among the options, whatever its case.
  [[nodiscard]] std::size_t choice(const std::vector<std::string>& options) const;

  [[nodiscard]] double number_or(double fallback, Range range = {}) const;
  [[nodiscard]] std::int64_t integer_or(std::int64_t fallback, Range range = {}) const;
  [[nodiscard]] bool boolean_or(bool fallback) const;
  [[nodiscard]] std::string text_or(const std::string& fallback) const;

  /// The table given here, in one of three ways: a path, from the folder of the file that set this key or else among
  /// the built-ins ("tables/network-116.csv"); CSV text of several lines; or a list of maps, one for each row.
  /// The resolved config holds the table itself.
  [[nodiscard]] Table table() const;

  /// Where the paths in the cells of that table start. Nothing if it is built in or stored, and so may name no file.
  [[nodiscard]] std::optional<std::filesystem::path> table_folder() const;

  /// Has the resolved config hold this table in place of the one that was given here.
  void resolve_to(Table table) const;

  /// "design.axes.hr", or "modifiers.2.factor" within a list, counting from 1: the KEY of --set.
  [[nodiscard]] const std::string& path() const { return path_; }

  /// Where it was written or, if absent, where its parent was.
  [[nodiscard]] const Origin& origin() const { return origin_; }

  /// Whether it is there, and by a built-in config's word rather than the user's.
  [[nodiscard]] bool is_built_in() const { return *this && origin_.author == Author::built_in; }

  /// "FILE, line N: PATH: message", for a warning.
  [[nodiscard]] std::string describe(const std::string& message) const;

  /// Throws describe(message).
  [[noreturn]] void fail(const std::string& message) const;

  /// Throws "FILE, line N: PATH: expected WHAT, found VALUE".
  [[noreturn]] void expected(const std::string& what) const;

 private:
  [[nodiscard]] ConfigNode child(std::shared_ptr<const YamlValue> value, std::string_view key) const;

  std::shared_ptr<const YamlValue> value_;
  std::string path_;
  Origin origin_;
};

}  // namespace pulsemill
