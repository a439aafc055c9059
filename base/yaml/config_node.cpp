#include "base/yaml/config_node.hpp"

#include <algorithm>

#include "base/files/input.hpp"
#include "base/table/cell_number.hpp"
#include "base/text/words.hpp"
#include "base/yaml/yaml_value.hpp"

namespace pulsemill {
namespace {

using YamlKind = YamlValue::Kind;

Table table_of_maps(const ConfigNode& list) {
  constexpr std::size_t max_columns = 200;
  std::vector<std::string> header;
  std::vector<Table::Row> rows;
  for (const ConfigNode& item : list.items()) {
    Table::Row& row = rows.emplace_back(Table::Row{item.origin(), {}});
    for (const auto& [key, cell] : item.entries()) {
      const std::size_t column = std::find(header.begin(), header.end(), key) - header.begin();
      if (column == max_columns) cell.fail("more than the limit of " + std::to_string(max_columns) + " columns");
      if (column == header.size()) header.push_back(key);
      row.cells.resize(header.size());
      row.cells[column] = trim(cell.is_list() ? join(cell.texts(), " ") : cell.text());
    }
  }
  return {list.origin(), header, rows};
}

Table table_at_path(const ConfigNode& node, const YamlValue& value) {
  const std::string path = replace_all(value.text, "\\", "/");
  std::error_code unreadable;
  if (value.folder && std::filesystem::exists(*value.folder / path, unreadable)) {
    return Table::read(*value.folder / path);
  }
  if (const auto found = built_in_files().find(path); found != built_in_files().end()) {
    return Table::parse(found->second, path);
  }
  if (!value.folder) node.fail("there is no built-in table " + quote(path));
  node.fail("there is no file '" + (*value.folder / path).string() + "', and no built-in table of that name");
}

}  // namespace

ConfigNode::ConfigNode(std::shared_ptr<const YamlValue> root)
    : value_(std::move(root)), origin_(value_->origin.at_line(0)) {}

ConfigNode ConfigNode::parse(std::string_view text, const std::string& file) {
  return ConfigNode(parse_yaml(text, {file}, std::filesystem::path(file).parent_path()));
}

ConfigNode::operator bool() const { return value_ && value_->kind != YamlKind::null; }
bool ConfigNode::is_map() const { return value_ && value_->kind == YamlKind::map; }
bool ConfigNode::is_list() const { return value_ && value_->kind == YamlKind::list; }
bool ConfigNode::is_scalar() const { return value_ && value_->kind == YamlKind::scalar; }
bool ConfigNode::is_number() const { return is_scalar() && parse_number(value_->text); }

ConfigNode ConfigNode::child(std::shared_ptr<const YamlValue> value, std::string_view key) const {
  ConfigNode node;
  node.origin_ = value ? value->origin : origin_;
  node.value_ = std::move(value);
  node.path_ = path_ + (path_.empty() ? "" : ".") + std::string(key);
  return node;
}

ConfigNode ConfigNode::operator[](std::string_view key) const {
  if (*this && !is_map()) expected("a map of keys and values");
  return child(value_ ? value_->find(key) : nullptr, key);
}

void ConfigNode::allow_keys(const std::vector<std::string>& keys) const {
  if (!*this) return;
  if (!is_map()) expected("a map with the keys " + join(keys));
  for (const auto& [key, value] : value_->entries) {
    if (std::find(keys.begin(), keys.end(), key) != keys.end()) continue;
    const bool split_at_comma = value->kind == YamlKind::null && parse_number(key);
    const ConfigNode unknown = child(value, key);
    throw UnknownKey(
        unknown.describe("unknown key; " + (split_at_comma ? "write decimals with a point" : suggest(key, keys))),
        unknown.origin());
  }
}

std::vector<std::string> ConfigNode::keys() const {
  std::vector<std::string> names;
  for (const auto& entry : entries()) names.push_back(entry.first);
  return names;
}

std::vector<std::pair<std::string, ConfigNode>> ConfigNode::entries() const {
  if (!*this) return {};
  if (!is_map()) expected("a map of keys and values");
  value_->reading.in_order = true;
  std::vector<std::pair<std::string, ConfigNode>> pairs;
  for (const auto& [key, value] : value_->entries) {
    if (value->kind != YamlKind::null) pairs.emplace_back(key, child(value, key));
  }
  return pairs;
}

std::vector<ConfigNode> ConfigNode::items() const {
  if (!*this) return {};
  if (is_scalar()) return {*this};
  if (!is_list()) expected("a list");
  std::vector<ConfigNode> nodes;
  nodes.reserve(value_->items.size());
  for (const YamlPointer& item : value_->items) nodes.push_back(child(item, std::to_string(nodes.size() + 1)));
  return nodes;
}

double ConfigNode::number(Range range) const {
  const auto value = is_scalar() ? parse_number(value_->text) : std::nullopt;
  if (!value && is_scalar() && looks_numeric(value_->text)) {
    expected("a number with a decimal point and no thousands separators");
  }
  if (!value || !range.contains(*value)) expected("a number" + range.text());
  value_->reading.spelling = format_number(*value);
  return *value;
}

std::int64_t ConfigNode::integer(Range range) const {
  const auto value = is_scalar() ? parse_number(value_->text) : std::nullopt;
  const auto whole = value && range.contains(*value) ? whole_number(*value) : std::nullopt;
  if (!whole) expected("a whole number" + range.text());
  value_->reading.spelling = std::to_string(*whole);
  return *whole;
}

bool ConfigNode::boolean() const {
  const std::string word = is_scalar() ? lower_case(trim(value_->text)) : "";
  const bool truth = word == "true" || word == "yes" || word == "on";
  if (!truth && word != "false" && word != "no" && word != "off") expected("true or false");
  value_->reading.spelling = truth ? "true" : "false";
  return truth;
}

std::string ConfigNode::text() const {
  if (!is_scalar()) expected("text");
  value_->reading.as_text = true;
  return value_->text;
}

std::vector<double> ConfigNode::numbers(Range range) const {
  std::vector<double> values;
  for (const ConfigNode& item : items()) values.push_back(item.number(range));
  return values;
}

Range ConfigNode::range() const {
  if (!*this) return {};
  const std::vector<double> ends = numbers();
  if (ends.size() != 2 || !(ends[0] < ends[1])) expected("[lowest, highest]");
  return Range::between(ends[0], ends[1]);
}

std::vector<std::string> ConfigNode::texts() const {
  std::vector<std::string> values;
  for (const ConfigNode& item : items()) values.push_back(item.text());
  return values;
}

std::size_t ConfigNode::choice(const std::vector<std::string>& options) const {
  if (!is_scalar()) expected("one of " + join(options));
  auto found = std::find(options.begin(), options.end(), value_->text);
  if (found == options.end()) {
    const std::string word = lower_case(trim(value_->text));
    found = std::find_if(options.begin(), options.end(),
                         [&](const std::string& option) { return lower_case(option) == word; });
  }
  if (found == options.end()) fail("unknown value " + quote(value_->text) + "; " + suggest(value_->text, options));
  value_->reading.spelling = *found;
  return found - options.begin();
}

double ConfigNode::number_or(double fallback, Range range) const { return *this ? number(range) : fallback; }
std::int64_t ConfigNode::integer_or(std::int64_t fallback, Range range) const {
  return *this ? integer(range) : fallback;
}
bool ConfigNode::boolean_or(bool fallback) const { return *this ? boolean() : fallback; }
std::string ConfigNode::text_or(const std::string& fallback) const { return *this ? text() : fallback; }

Table ConfigNode::table() const {
  if (!is_list() && !is_scalar()) expected("a table: the path of a CSV file, or a list of rows");
  std::optional<Table>& table = value_->reading.table;
  if (table) return *table;
  if (is_list()) return table.emplace(table_of_maps(*this));
  if (value_->text.find('\n') == std::string::npos) return table.emplace(table_at_path(*this, *value_));
  if (origin_.is_stored()) return table.emplace(Table::restore(value_->text, origin_));
  // Blank lines in front make the table's line numbers those of the YAML file.
  return table.emplace(Table::parse(std::string(origin_.line, '\n') + value_->text, origin_.file));
}

std::optional<std::filesystem::path> ConfigNode::table_folder() const {
  if (!value_->folder) return std::nullopt;
  const bool is_path = is_scalar() && value_->text.find('\n') == std::string::npos;
  return is_path ? std::filesystem::path(table().file()).parent_path() : *value_->folder;
}

void ConfigNode::resolve_to(Table table) const { value_->reading.table = std::move(table); }

std::string ConfigNode::describe(const std::string& message) const {
  return origin_.text() + ": " + (path_.empty() ? "" : path_ + ": ") + message;
}

void ConfigNode::fail(const std::string& message) const { throw InputError(describe(message)); }

void ConfigNode::expected(const std::string& what) const {
  const std::string found = is_scalar() ? quote(value_->text) : is_list() ? "a list" : is_map() ? "a map" : "nothing";
  fail("expected " + what + ", found " + found);
}

}  // namespace pulsemill
