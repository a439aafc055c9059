#include "io/export/source.hpp"

#include <algorithm>
#include <cctype>
#include <limits>
#include <set>
#include <utility>

#include "io/text/words.hpp"

namespace pulsemill::io::exporting {
namespace {

constexpr const char* published_sites[] = {"AorticRoot",     "Carotid",     "ThorAorta",   "Brachial", "Radial",
                                           "AbdAorta",       "IliacBif",    "CommonIliac", "Femoral",  "AntTibial",
                                           "SupMidCerebral", "SupTemporal", "Digital"};

std::vector<Signal> stored_signals(const Reader& reader) {
  // The published MAT files say m3 for the area.
  std::vector<Signal> signals = {{"pressure", "P", "mmHg", "mmHg"},
                                 {"velocity", "U", "m_per_s", "m/s"},
                                 {"area", "A", "m2", "m2"},
                                 {"ppg", "PPG", "au", "au"},
                                 {"flow", "Q", "m3_per_s", "m3/s"}};
  std::erase_if(signals, [&](const Signal& signal) { return !reader.has(signal.variable); });
  return signals;
}

}  // namespace

double Block::value(const std::string& variable, std::size_t row, std::size_t site) {
  const auto [entry, is_new] = values_.try_emplace(variable);
  std::vector<double>& values = entry->second;
  if (is_new && reader_.has(variable)) values = reader_.read(variable, rows_);
  return values.empty() ? std::numeric_limits<double>::quiet_NaN() : values[row * (values.size() / size()) + site];
}

std::span<const float> Block::wave(const Channel& channel, std::size_t row, bool alone) {
  const std::string& variable = channel.signal.variable;
  const std::size_t site = channel.site.index;
  std::vector<float>& waves = waves_[{variable, alone ? std::optional(site) : std::nullopt}];
  if (waves.empty()) waves = alone ? reader_.read<float>(variable, rows_, site) : reader_.read<float>(variable, rows_);
  const std::size_t room = reader_.schema().dimension("sample").size;
  const double samples = value("samples", row);
  if (!(samples >= 0 && samples <= room)) {
    throw InputError(reader_.path().string() + " is damaged: a subject has more samples than the file has room for");
  }
  return {&waves[row * (waves.size() / size()) + (alone ? 0 : site * room)], static_cast<std::size_t>(samples)};
}

Source::Source(const Reader& database, SubjectList chosen, std::function<void()> on_progress)
    : reader(database),
      config(load_resolved(database.config())),
      subjects(std::move(chosen)),
      advance(std::move(on_progress)) {
  const std::vector<std::string> names = reader.sites(), safe_names = identifiers(names);
  for (std::size_t i = 0; i < names.size(); ++i) all.sites.push_back({i, names[i], safe_names[i]});
  const std::vector<Signal> signals = stored_signals(reader);
  for (const Site& site : all.sites) {
    for (const Signal& signal : signals) all.channels.push_back({site, signal});
  }
  if (!std::ranges::all_of(published_sites, [&](const char* name) { return find_site(name).has_value(); })) {
    main = all;
    return;
  }
  for (const char* name : published_sites) {
    main.sites.push_back(*std::ranges::find(all.sites, name, &Site::name));
    for (const Signal& signal : signals)
      (signal.code == "Q" ? extra : main).channels.push_back({main.sites.back(), signal});
  }
  for (const Site& site : all.sites) {
    if (std::ranges::count(main.sites, site.index, &Site::index) > 0) continue;
    extra.sites.push_back(site);
    for (const Signal& signal : signals) extra.channels.push_back({site, signal});
  }
}

void Source::for_each_row(const std::function<void(Block&, std::size_t)>& visit) const {
  constexpr std::size_t block_bytes = std::size_t{16} << 20;
  const std::uint64_t most = std::max<std::size_t>(1, block_bytes / reader.schema().row_bytes());
  for (const Interval piece : subjects.pieces(most)) {
    Block block(reader, {reader.subjects().row_of(piece.first).value_or(0), piece.count});
    for (std::size_t row = 0; row < block.size(); ++row) visit(block, row);
  }
}

std::optional<std::size_t> Source::find_site(const std::string& name) const {
  const auto found = std::ranges::find(all.sites, name, &Site::name);
  return found == all.sites.end() ? std::nullopt : std::optional(found->index);
}

std::vector<std::string> identifiers(const std::vector<std::string>& names) {
  constexpr std::size_t longest = 42;  // leaves room for a number and a suffix in MATLAB's 63
  std::vector<std::string> result;
  std::set<std::string> taken;
  for (const std::string& name : names) {
    std::string stem = name.empty() || std::isalpha(static_cast<unsigned char>(name[0])) == 0 ? "x" : "";
    for (const unsigned char c : name.substr(0, longest)) stem += std::isalnum(c) != 0 ? static_cast<char>(c) : '_';
    const std::string number = std::to_string(result.size() + 1);
    while (!taken.insert(lower_case(stem)).second) stem.append("_").append(number);
    result.push_back(stem);
  }
  return result;
}

std::string padded(std::uint64_t subject) {
  std::string digits = std::to_string(subject);
  return digits.size() < 4 ? std::string(4 - digits.size(), '0') + digits : digits;
}

}  // namespace pulsemill::io::exporting
