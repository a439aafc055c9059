#include "io/export/source.hpp"

#include <algorithm>
#include <cctype>
#include <limits>
#include <set>
#include <unordered_map>
#include <utility>

#include "base/platform/platform.hpp"
#include "base/text/words.hpp"
#include "io/database/stored_model.hpp"

namespace pulsemill::io::exporting {
namespace {

constexpr const char* published_signals[] = {"P", "U", "A", "PPG"};
constexpr const char* published_sites[] = {"AorticRoot",     "Carotid",     "ThorAorta",   "Brachial", "Radial",
                                           "AbdAorta",       "IliacBif",    "CommonIliac", "Femoral",  "AntTibial",
                                           "SupMidCerebral", "SupTemporal", "Digital"};

std::vector<Signal> stored_signals(const Shards& reader, const Config& config) {
  std::vector<Signal> signals;
  for (const analysis::SignalKind& kind : analysis::signal_kinds()) {
    const std::string& name = kind.quantity.name;
    if (reader.has(name)) signals.push_back({kind.published, name, signals.size(), false, name == "ppg"});
  }
  for (const simulation::Sensor& sensor : config.sensors) {
    Signal copy{analysis::kind_of(sensor.signal).published, sensor.quantity().name, signals.size(), true,
                sensor.source.value_or(sensor.signal) == analysis::Signal::ppg};
    copy.code += "_sensor";
    if (reader.has(copy.variable)) signals.push_back(std::move(copy));
  }
  return signals;
}

}  // namespace

SubjectBlock::SubjectBlock(const Shards& reader, SubjectList subjects)
    : reader_(reader), subjects_(std::move(subjects)), rows_{reader.row_of(subject(0))} {
  for (std::size_t row = 0; row < size(); ++row) places_.push_back(reader.row_of(subject(row)) - rows_.first);
  rows_.count = places_.back() + 1;
}

double SubjectBlock::value(const std::string& variable, std::size_t row, std::size_t site) {
  const auto [entry, is_new] = variables_.try_emplace(variable);
  auto& [all, per_row] = entry->second;
  if (is_new && reader_.has(variable)) {
    all = reader_.read(variable, rows_);
    per_row = all.size() / rows_.count;
  }
  return all.empty() ? std::numeric_limits<double>::quiet_NaN() : all[places_[row] * per_row + site];
}

const std::string& SubjectBlock::id(std::size_t row) {
  if (ids_.empty()) ids_ = reader_.texts("id", rows_);
  return ids_[places_[row]];
}

std::size_t SubjectBlock::samples(std::size_t row) {
  const std::size_t room = reader_.schema().dimension("sample").size;
  const double count = value("samples", row);
  if (!(count >= 0 && count <= room)) {
    throw InputError(reader_.name() + " is damaged: a subject has more samples than the file has room for");
  }
  return static_cast<std::size_t>(count);
}

Source::Source(const Shards& database, SubjectList chosen, std::function<void(std::uint64_t)> on_progress)
    : reader(database),
      config(load_resolved(database.config())),
      subjects(std::move(chosen)),
      advance(std::move(on_progress)),
      threads(usable_cores()),
      signals(stored_signals(database, config)),
      bytes_without_waves_(database.schema().row_bytes()) {
  for (const Signal& signal : signals) {
    bytes_without_waves_ -= reader.schema().row_bytes(*reader.schema().find(signal.variable));
  }
  const std::vector<std::string> names = reader.sites(), safe_names = identifiers(names);
  for (std::size_t i = 0; i < names.size(); ++i) all.sites.push_back({i, names[i], safe_names[i]});
  for (const Site& site : all.sites) {
    for (const Signal& signal : signals) all.channels.push_back({site, signal});
  }
  if (!std::ranges::all_of(published_sites, [&](const char* name) { return find_site(name).has_value(); })) {
    main.sites = all.sites;
    for (const Channel& channel : all.channels) (channel.signal.is_sensor ? extra : main).channels.push_back(channel);
    return;
  }
  for (const char* name : published_sites) {
    main.sites.push_back(*std::ranges::find(all.sites, name, &Site::name));
    for (const Signal& signal : signals)
      (std::ranges::count(published_signals, signal.code) > 0 ? main : extra)
          .channels.push_back({main.sites.back(), signal});
  }
  for (const Site& site : all.sites) {
    if (std::ranges::count(main.sites, site.index, &Site::index) > 0) continue;
    extra.sites.push_back(site);
    for (const Signal& signal : signals) extra.channels.push_back({site, signal});
  }
}

void Source::for_each_block(std::size_t row_bytes, const std::function<void(SubjectBlock&)>& visit) const {
  constexpr std::size_t block_bytes = std::size_t{16} << 20;
  for (const Interval rows : reader.blocks(subjects, std::max<std::size_t>(1, block_bytes / row_bytes))) {
    SubjectBlock block(reader, subjects.within(reader.subjects().slice(rows)));
    visit(block);
  }
}

void Source::for_each_row(const std::function<void(SubjectBlock&, std::size_t)>& visit) const {
  for_each_block(bytes_without_waves_, [&](SubjectBlock& block) {
    for (std::size_t row = 0; row < block.size(); ++row) visit(block, row);
  });
}

std::optional<std::size_t> Source::find_site(const std::string& name) const {
  const auto found = std::ranges::find(all.sites, name, &Site::name);
  return found == all.sites.end() ? std::nullopt : std::optional(found->index);
}

bool Source::has_ids() const {
  const Variable* id = reader.schema().find("id");
  return id != nullptr && id->type == Type::character;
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

void Waves::for_each_block(const Source& source, std::span<const Signal> signals,
                           const std::function<void(SubjectBlock&, const Waves&)>& visit) {
  Waves waves(source);
  source.for_each_block(source.reader.schema().row_bytes(), [&](SubjectBlock& block) {
    waves.read(source.reader, signals, block);
    visit(block, waves);
  });
}

Waves::Waves(const Source& source)
    : sites_(source.all.sites.size()),
      room_(source.reader.schema().dimension("sample").size),
      by_signal_(source.signals.size()) {}

void Waves::read(const Shards& reader, std::span<const Signal> signals, SubjectBlock& block) {
  subjects_.clear();
  samples_.clear();
  for (std::size_t row = 0; row < block.size(); ++row) {
    subjects_.push_back(block.subject(row));
    samples_.push_back(block.samples(row));
  }
  for (const Signal& signal : signals) {
    by_signal_[signal.index].resize(block.size() * sites_ * room_);
    float* next = by_signal_[signal.index].data();
    for (const Interval rows : reader.subjects().rows_of(block.subjects())) {
      reader.read(signal.variable, rows, next);
      next += rows.count * sites_ * room_;
    }
  }
}

std::vector<SegmentRow> geometry_of(const Source& source, std::uint64_t subject) {
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  const solver::Network network = stored_model(source.reader, source.config, subject).network;
  std::unordered_map<int, solver::Outlet> outlets;
  for (const solver::Outlet& outlet : network.outlets) outlets[outlet.node] = outlet;
  std::vector<SegmentRow> rows;
  for (const solver::Segment& segment : network.segments) {
    const auto found = outlets.find(outlets.contains(segment.to_node) ? segment.to_node : segment.from_node);
    const bool has_outlet = found != outlets.end();
    rows.push_back({static_cast<double>(segment.from_node), static_cast<double>(segment.to_node), segment.length,
                    segment.wall(0).radius, segment.wall(1).radius, has_outlet ? total_compliance(found->second) : none,
                    has_outlet ? steady_resistance(found->second) : none});
  }
  return rows;
}

}  // namespace pulsemill::io::exporting
