#include "io/config/document.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/files/input.hpp"
#include "base/text/words.hpp"
#include "base/yaml/config_node.hpp"
#include "base/yaml/merge.hpp"
#include "io/network/openbf.hpp"
#include "io/network/svonedsolver/translate.hpp"

namespace pulsemill::io {
namespace {

namespace fs = std::filesystem;

/// Lays configs over one another, each after those that it extends. One that is reached twice counts the first time
/// only, so two configs with a common base do not undo each other.
class Layers {
 public:
  explicit Layers(Warnings& warnings) : warnings_(warnings) {}

  [[nodiscard]] const YamlPointer& merged() const { return merged_; }

  /// `mention` is the `extends` that names it, if any; files are looked for in `folder`, if any.
  void add(const std::string& name, const ConfigNode& mention, const std::optional<fs::path>& folder) {
    const auto built_in = built_in_config(name);
    const fs::path path = folder.value_or("") / name;
    std::error_code unreadable;
    if (!built_in && (!folder || !fs::exists(path, unreadable))) {
      const std::string message = quote(name) + " is neither a file nor a built-in config; " +
                                  suggest(name.substr(0, name.rfind(".yaml")), built_in_names());
      throw InputError(mention ? mention.describe(message) : message);
    }
    const fs::path real = built_in ? fs::path() : fs::canonical(path, unreadable);
    const std::string identity = real.empty() ? name : real.string();
    if (std::find(chain_.begin(), chain_.end(), identity) != chain_.end()) {
      mention.fail("these configs extend each other in a circle: " + join(chain_, " -> ") + " -> " + identity);
    }
    if (!seen_.insert(identity).second) return;
    if (seen_.size() > max_extended_configs) {
      mention.fail("more than the limit of " + std::to_string(max_extended_configs) + " configs");
    }

    chain_.push_back(identity);
    if (built_in) {
      lay(parse_yaml(*built_in, {.file = "built-in " + name, .author = Author::built_in}, std::nullopt), std::nullopt);
    } else {
      const std::string text = decode_text(read_file(path, max_yaml_bytes), path, warnings_);
      lay(svonedsolver::is_input(text) ? svonedsolver::translate(svonedsolver::read_cards(text, path), warnings_)
                                       : parse_yaml(text, {path}, path.parent_path()),
          path.parent_path());
    }
    chain_.pop_back();
  }

 private:
  void lay(YamlPointer document, const std::optional<fs::path>& folder) {
    const ConfigNode root(document);
    if (!root.is_map()) root.expected("a config, with keys such as `extends` or `network`");
    if (is_openbf(root))
      document = translate_openbf(is_openbf_1(root) ? upgrade_openbf_1(document, warnings_) : document, warnings_);
    for (const ConfigNode& base : ConfigNode(document)["extends"].items()) add(base.text(), base, folder);

    auto own = std::make_shared<YamlValue>(*document);
    std::erase_if(own->entries, [&](const YamlValue::Entry& entry) {
      return entry.first == "extends" || (chain_.size() > 1 && (entry.first == "name" || entry.first == "description"));
    });
    if (!folder) refuse_to_replace_people(ConfigNode(own));
    merged_ = merge(merged_, own);
  }

  /// A built-in config may bring a population along, as recordings/us-adults-ppg does.
  void refuse_to_replace_people(const ConfigNode& built_in) const {
    if (!merged_ || !built_in["design"]["correlated"]) return;
    for (const auto& [name, axis] : ConfigNode(merged_)["design"]["correlated"]["axes"].entries()) {
      if (const ConfigNode median = axis["median"]; median && !median.is_built_in()) {
        median.fail("the people of " + chain_.back() + " would replace yours; in `extends`, name your population last");
      }
    }
  }

  Warnings& warnings_;
  std::vector<std::string> chain_;
  std::set<std::string> seen_;
  YamlPointer merged_;
};

}  // namespace

std::vector<std::string> built_in_names() {
  std::vector<std::string> names;
  for (const auto& [path, text] : built_in_files()) {
    if (path.ends_with(".yaml") && !path.starts_with("parts/")) names.emplace_back(path.substr(0, path.rfind('.')));
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::optional<std::string_view> built_in_config(const std::string& name) {
  const auto found = built_in_files().find(name + ".yaml");
  return found == built_in_files().end() ? std::nullopt : std::optional(found->second);
}

YamlPointer load_document(const std::string& name_or_path, Warnings& warnings) {
  Layers layers(warnings);
  layers.add(name_or_path, {}, fs::path());
  return layers.merged();
}

}  // namespace pulsemill::io
