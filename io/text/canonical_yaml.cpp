#include "io/text/canonical_yaml.hpp"

#include <yaml-cpp/emitter.h>

#include <algorithm>
#include <stdexcept>

#include "io/text/words.hpp"

namespace pulsemill::io {
namespace {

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

}  // namespace

std::string canonical_yaml(const YamlValue& root) {
  YAML::Emitter out;
  emit(out, root);
  if (!out.good()) throw std::runtime_error("cannot write the resolved config: " + out.GetLastError());
  return std::string(out.c_str()) + '\n';
}

}  // namespace pulsemill::io
