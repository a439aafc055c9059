#include "base/yaml/merge.hpp"

#include <algorithm>
#include <map>

#include "base/files/input.hpp"
#include "base/text/number.hpp"
#include "base/text/words.hpp"

namespace pulsemill {
namespace {

using YamlKind = YamlValue::Kind;

/// The first key on a path: up to the first dot, unless the map has a key with dots in it that fits.
std::string_view first_key(const YamlPointer& map, std::string_view path) {
  std::string_view longest = path.substr(0, path.find('.'));
  if (!map) return longest;
  for (const auto& [key, value] : map->entries) {
    if (key.size() > longest.size() && (path == key || path.starts_with(key + '.'))) longest = key;
  }
  return longest;
}

YamlPointer assign(const YamlPointer& base, std::string_view path, const YamlPointer& value) {
  if (path.empty()) return merge(base, value);
  const std::string_view key = first_key(base, path);
  const std::string_view rest = path.substr(std::min(path.size(), key.size() + 1));

  if (base && base->kind == YamlKind::list) {
    const auto position = whole_number(parse_number(key).value_or(0)).value_or(0);
    if (position < 1 || position > std::ssize(base->items)) {
      throw InputError(value->origin, quote(key) + " is not in the list there; expected a position from 1 to " +
                                          std::to_string(base->items.size()));
    }
    auto list = std::make_shared<YamlValue>(*base);
    YamlPointer& item = list->items[position - 1];
    item = assign(item, rest, value);
    if (item->kind == YamlKind::null) list->items.erase(list->items.begin() + position - 1);
    return list;
  }
  if (base && base->kind == YamlKind::scalar) {
    throw InputError(value->origin, "there is no " + quote(key) + " inside the single value " + quote(base->text));
  }
  const YamlPointer old = base ? base->find(key) : nullptr;
  if (!old && rest.empty() && value->kind == YamlKind::null) {
    std::vector<std::string> keys;
    for (const auto& entry : base ? base->entries : std::vector<YamlValue::Entry>{}) keys.push_back(entry.first);
    throw InputError(value->origin, "there is no " + quote(key) + " to remove; " + suggest(key, keys));
  }
  auto map = std::make_shared<YamlValue>(
      base && base->kind == YamlKind::map ? *base : YamlValue{.kind = YamlKind::map, .origin = value->origin});
  const auto entry = std::find_if(map->entries.begin(), map->entries.end(),
                                  [&](const YamlValue::Entry& other) { return other.first == key; });
  (old ? *entry : map->entries.emplace_back(key, nullptr)).second = assign(old, rest, value);
  return map;
}

}  // namespace

YamlPointer from_origin(const YamlValue& value, const Origin& origin) {
  auto copy = std::make_shared<YamlValue>(value);
  copy->origin = origin;
  for (YamlPointer& item : copy->items) item = from_origin(*item, origin);
  for (auto& entry : copy->entries) entry.second = from_origin(*entry.second, origin);
  return copy;
}

YamlPointer merge(const YamlPointer& base, const YamlPointer& over) {
  if (!base || base->kind != YamlKind::map || over->kind != YamlKind::map || over->replaces) return over;
  auto merged = std::make_shared<YamlValue>(*base);
  merged->origin = over->origin;
  std::map<std::string_view, std::size_t> positions;
  for (std::size_t n = 0; n < base->entries.size(); ++n) positions.emplace(base->entries[n].first, n);
  for (const auto& [key, value] : over->entries) {
    if (const auto found = positions.find(key); found != positions.end()) {
      YamlPointer& inherited = merged->entries[found->second].second;
      inherited = merge(inherited, value);
    } else {
      merged->entries.emplace_back(key, value);
    }
  }
  return merged;
}

Origin origin_of_override(const std::string& assignment) {
  return {option("set") + " " + std::string(trim(assignment.substr(0, assignment.find('='))))};
}

YamlPointer apply_override(const YamlPointer& root, const std::string& assignment, Warnings& warnings) {
  const std::size_t equals = assignment.find('=');
  const std::string path(trim(assignment.substr(0, equals)));
  const std::string text(equals == std::string::npos ? "" : trim(std::string_view(assignment).substr(equals + 1)));
  if (text.empty() || ("." + path + ".").find("..") != std::string::npos ||
      static_cast<std::size_t>(std::count(path.begin(), path.end(), '.')) >= max_yaml_depth) {
    throw InputError({option("set")}, "expected KEY=VALUE, such as solver.harmonics=256, found " + quote(assignment));
  }
  const Origin origin = origin_of_override(assignment);
  if (path == "extends") throw InputError(origin, "this key can only be given in a file");
  return assign(root, path, from_origin(*parse_yaml(decode_text(text, origin.file, warnings), origin, "."), origin));
}

}  // namespace pulsemill
