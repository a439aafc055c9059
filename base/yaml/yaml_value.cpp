#include "base/yaml/yaml_value.hpp"

#include <yaml-cpp/emitter.h>
#include <yaml-cpp/emitterstyle.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>
#include <stdexcept>

#include "base/files/input.hpp"
#include "base/text/words.hpp"

namespace pulsemill {
namespace {

using YamlKind = YamlValue::Kind;

[[noreturn]] void refuse_depth(const Origin& origin) {
  throw InputError(origin, "nested deeper than the limit of " + std::to_string(max_yaml_depth) + " levels");
}

/// Builds the tree from the parser's events, which show repeated keys and aliases where yaml-cpp's own tree does not.
class TreeBuilder : public YAML::EventHandler {
 public:
  TreeBuilder(Origin file, const std::optional<std::filesystem::path>& folder)
      : file_(std::move(file)), folder_(folder ? std::make_shared<std::filesystem::path>(*folder) : nullptr) {}

  [[nodiscard]] YamlPointer root() const {
    return root_ ? root_ : std::make_shared<YamlValue>(YamlValue{.origin = file_});
  }

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (++documents_ > 2) fail(mark, "expected one document, but another starts here");  // the second may be empty
  }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override { add(start(YamlKind::null, mark, "", anchor)); }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& text) override {
    Branch scalar = start(YamlKind::scalar, mark, tag, anchor);
    scalar.value->text = text;
    scalar.bytes = text.size();
    add(scalar);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) fail(mark, "an alias stands inside its own anchor");
    add(found->second);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open_.push_back(start(YamlKind::list, mark, tag, anchor));
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open_.push_back(start(YamlKind::map, mark, tag, anchor));
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override {
    pair_up(*open_.back().value);
    close();
  }

 private:
  struct Branch {
    std::shared_ptr<YamlValue> value;
    YAML::anchor_t anchor = 0;
    std::size_t values = 1, bytes = 0, depth = 1;  // with its aliases written out
  };

  [[noreturn]] void fail(const YAML::Mark& mark, const std::string& message) const {
    throw InputError(file_.at_line(mark.line + 1), message);
  }

  void check_depth(std::size_t depth, const Origin& origin) const {
    if (open_.size() + depth > max_yaml_depth) refuse_depth(origin);
  }

  [[nodiscard]] Branch start(YamlKind kind, const YAML::Mark& mark, const std::string& tag,
                             YAML::anchor_t anchor) const {
    if (tag.size() > 1 && tag != "!replace" && !tag.starts_with("tag:yaml.org,2002:")) {
      fail(mark, "unknown tag " + quote(tag) + "; the only one is !replace");
    }
    const Origin origin = file_.at_line(mark.line + 1);
    check_depth(1, origin);
    return {std::make_shared<YamlValue>(
                YamlValue{.kind = kind, .origin = origin, .replaces = tag == "!replace", .folder = folder_}),
            anchor};
  }

  void close() {
    const Branch branch = std::move(open_.back());
    open_.pop_back();
    add(branch);
  }

  void add(const Branch& branch) {
    if (branch.anchor != YAML::NullAnchor) anchors_.emplace(branch.anchor, branch);
    if (open_.empty()) {
      if (branch.value->kind == YamlKind::null) return;
      if (root_) throw InputError(branch.value->origin, "expected one document, but another starts here");
      root_ = branch.value;
      return;
    }
    Branch& parent = open_.back();
    check_depth(branch.depth, parent.value->origin);
    parent.values += branch.values;
    parent.bytes += branch.bytes;
    parent.depth = std::max(parent.depth, branch.depth + 1);
    if (parent.values > max_yaml_values || parent.bytes > 2 * max_file_bytes) {
      throw InputError(parent.value->origin, "with its aliases written out, this is past the limit of " +
                                                 std::to_string(max_yaml_values) + " values or " +
                                                 std::to_string(2 * max_file_bytes >> 20) + " MiB");
    }
    parent.value->items.push_back(branch.value);
  }

  /// Turns the keys and values collected as items into entries. "<<" brings in those of other maps.
  static void pair_up(YamlValue& map) {
    const std::vector<YamlPointer> items = std::exchange(map.items, {});
    std::set<std::string_view> seen;
    std::vector<YamlPointer> merged;
    for (std::size_t n = 0; n + 1 < items.size(); n += 2) {
      const YamlValue& key = *items[n];
      YamlPointer value = items[n + 1];
      if (key.kind != YamlKind::scalar) throw InputError(key.origin, "expected a word as the key");
      if (!seen.insert(key.text).second) throw InputError(key.origin, "the key " + quote(key.text) + " is given twice");
      if (key.text == "<<") {
        merged = value->kind == YamlKind::list ? value->items : std::vector{value};
        continue;
      }
      if (value->origin.line != key.origin.line) {  // messages about a value give the line of its key
        auto moved = std::make_shared<YamlValue>(*value);
        moved->origin = key.origin;
        value = moved;
      }
      map.entries.emplace_back(trim(key.text), value);
    }
    for (const YamlPointer& other : merged) {
      if (other->kind != YamlKind::map) throw InputError(map.origin, "expected a map or a list of maps after <<");
      for (const YamlValue::Entry& entry : other->entries) {
        if (seen.insert(entry.first).second) map.entries.push_back(entry);
      }
    }
  }

  Origin file_;
  std::shared_ptr<const std::filesystem::path> folder_;
  std::vector<Branch> open_;
  std::map<YAML::anchor_t, Branch> anchors_;
  YamlPointer root_;
  int documents_ = 0;
};

/// yaml-cpp takes some wrong indentation for part of a key or a value, so it is refused here by name.
void check_indentation(std::string_view text, const std::string& file) {
  std::istringstream lines{std::string(text)};
  Origin origin{file};
  for (std::string line; std::getline(lines, line);) {
    ++origin.line;
    const std::string_view content = trim(line);
    if (content.empty() || content.starts_with('#') || content.find(':') == std::string_view::npos) continue;
    if (line.find_first_not_of(' ') < static_cast<std::size_t>(content.data() - line.data())) {
      throw InputError(origin, "this line is indented with a tab or a no-break space; YAML needs plain spaces");
    }
  }
}

/// yaml-cpp scans to the closing bracket before it reports anything, which takes gigabytes if millions are open.
/// This count includes brackets in comments and quotes, so it leaves the exact limit to the builder.
void check_brackets(std::string_view text, const std::string& file) {
  Origin origin{file, 1};
  std::size_t open = 0;
  for (const char byte : text) {
    if (byte == '\n') ++origin.line;
    if ((byte == ']' || byte == '}') && open > 0) --open;
    if ((byte == '[' || byte == '{') && ++open > 1000 * max_yaml_depth) refuse_depth(origin);
  }
}

void emit(YAML::Emitter& out, const YamlValue& value) {
  using Kind = YamlValue::Kind;
  const YamlValue::Reading& reading = value.reading;
  if (reading.table) {
    const std::string csv = reading.table->canonical();
    const bool plain = std::none_of(csv.begin(), csv.end(), [](char byte) { return is_control(byte) && byte != '\n'; });
    out << (plain ? YAML::Literal : YAML::DoubleQuoted) << csv;
  } else if (value.kind == Kind::scalar) {
    out << (reading.spelling && !reading.as_text ? *reading.spelling : value.text);
  } else if (value.kind == Kind::list) {
    const auto is_word = [](const YamlPointer& item) { return item->kind == Kind::scalar && !item->reading.table; };
    if (std::all_of(value.items.begin(), value.items.end(), is_word)) out << YAML::Flow;
    out << YAML::BeginSeq;
    for (const YamlPointer& item : value.items) emit(out, *item);
    out << YAML::EndSeq;
  } else if (value.kind == Kind::map) {
    std::vector<YamlValue::Entry> entries = value.entries;
    std::erase_if(entries, [](const YamlValue::Entry& entry) { return entry.second->kind == Kind::null; });
    if (!reading.in_order) std::sort(entries.begin(), entries.end());
    if (entries.empty()) out << YAML::Flow;
    out << YAML::BeginMap;
    for (const auto& [key, child] : entries) emit(out << YAML::Key << key << YAML::Value, *child);
    out << YAML::EndMap;
  } else {
    out << YAML::Null;
  }
}

/// The entries of a map that are not the base's. An item of a list, and a list of lists, take one line.
void emit_changes(YAML::Emitter& out, const YamlValue* base, const YamlValue& changed) {
  using Kind = YamlValue::Kind;
  const auto is_map = [](const YamlPointer& value) { return value && value->kind == Kind::map; };
  for (const auto& [key, value] : changed.entries) {
    const YamlPointer old = base != nullptr ? base->find(key) : nullptr;
    if (old == value) continue;
    out << YAML::Key << key << YAML::Value;
    if (is_map(value)) {
      if (value->entries.empty()) out << YAML::Flow;
      emit_changes(out << YAML::BeginMap, is_map(old) ? old.get() : nullptr, *value);
      out << YAML::EndMap;
    } else if (value->kind == Kind::list && !value->reading.table) {
      if (std::ranges::none_of(value->items, is_map)) out << YAML::Flow;
      out << YAML::BeginSeq;
      for (const YamlPointer& item : value->items) emit(is_map(item) ? out << YAML::Flow : out, *item);
      out << YAML::EndSeq;
    } else {
      emit(out, *value);
    }
  }
  for (const auto& [key, value] : base != nullptr ? base->entries : std::vector<YamlValue::Entry>{}) {
    if (!changed.find(key)) out << YAML::Key << key << YAML::Value << YAML::Null;
  }
}

}  // namespace

std::string overlay_yaml(const std::string& name, const YamlValue& base, const YamlValue& changed) {
  YAML::Emitter out;
  out << YAML::BeginMap << YAML::Key << "extends" << YAML::Value << name;
  YamlValue headed = changed;  // single values, such as the description, go first
  std::stable_partition(headed.entries.begin(), headed.entries.end(),
                        [](const auto& entry) { return entry.second->entries.empty(); });
  emit_changes(out, &base, headed);
  out << YAML::EndMap;
  if (!out.good()) throw std::logic_error("cannot write a config: " + out.GetLastError());
  return std::string(out.c_str()) + '\n';
}

YamlPointer YamlValue::find(std::string_view key) const {
  const auto found =
      std::find_if(entries.begin(), entries.end(), [&](const Entry& entry) { return entry.first == key; });
  return found == entries.end() ? nullptr : found->second;
}

YamlPointer yaml_scalar(Origin origin, std::string text) {
  return std::make_shared<YamlValue>(
      YamlValue{.kind = YamlKind::scalar, .origin = std::move(origin), .text = std::move(text)});
}

YamlPointer yaml_list(Origin origin, std::vector<YamlPointer> items) {
  return std::make_shared<YamlValue>(
      YamlValue{.kind = YamlKind::list, .origin = std::move(origin), .items = std::move(items)});
}

YamlPointer yaml_map(Origin origin, std::vector<YamlValue::Entry> entries) {
  return std::make_shared<YamlValue>(
      YamlValue{.kind = YamlKind::map, .origin = std::move(origin), .entries = std::move(entries)});
}

YamlPointer parse_yaml(std::string_view text, const Origin& file, const std::optional<std::filesystem::path>& folder) {
  check_indentation(text, file.file);
  check_brackets(text, file.file);
  std::istringstream stream{std::string(text)};
  TreeBuilder builder(file, folder);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    throw InputError(file.at_line(error.mark.line + 1),
                     "not valid YAML (" + error.msg + "); check the indentation, brackets and quotes here and above");
  }
  return builder.root();
}

void gather_warnings(const YamlValue& value, Warnings& warnings) {
  if (value.reading.table) std::ranges::copy(value.reading.table->warnings(), std::back_inserter(warnings));
  for (const YamlPointer& item : value.items) gather_warnings(*item, warnings);
  for (const auto& [key, child] : value.entries) gather_warnings(*child, warnings);
}

std::string canonical_yaml(const YamlValue& root) {
  YAML::Emitter out;
  emit(out, root);
  if (!out.good()) throw std::runtime_error("cannot write the resolved config: " + out.GetLastError());
  return std::string(out.c_str()) + '\n';
}

}  // namespace pulsemill
