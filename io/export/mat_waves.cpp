#include "io/export/mat_waves.hpp"

#include <mutex>
#include <string>
#include <vector>

#include "base/threads.hpp"
#include "io/export/waves.hpp"

namespace pulsemill::io::exporting::mat {
namespace {

/// The room that all subjects' beats take, which is the same for every channel.
std::uint64_t channel_bytes(const Source& source) {
  std::uint64_t bytes = 0;
  source.for_each_row([&](Block& block, std::size_t row) { bytes += MatFile::column_bytes(block.samples(row)); });
  return bytes;
}

/// `with_site` names a channel P_Radial; otherwise it is P.
Fields wave_fields(const Source& source, std::span<const Channel> channels, bool with_site, Rooms& rooms) {
  const std::uint64_t bytes = channel_bytes(source);
  Fields fields, onsets, units;
  for (const Channel& channel : channels) {
    const std::string name = channel.signal.code + (with_site ? "_" + channel.site.identifier : "");
    fields.push_back(
        {name, [&source, &channel, &rooms, bytes](MatFile& file) {
           rooms[{channel.site.index, channel.signal.index}] = file.add_room(source.subjects.size(), bytes);
         }});
    onsets.push_back(column(source, onset_time(name, channel, source.config.plan)));
  }
  for (const Signal& signal : source.signals) units.push_back(text(signal.code, signal.mat_units));
  fields.insert(fields.end(), {group("onset_times", onsets), number("fs", source.config.plan.sample_rate),
                               group("units", units), column(source, subject_numbers())});
  return fields;
}

void write_beats_at(const Source& source, std::span<const Site> sites, MatFile& data, const Rooms& data_rooms,
                    const std::filesystem::path& folder) {
  const std::size_t signals = source.signals.size();
  std::vector<MatFile> files;
  Rooms rooms;
  for (const Site& site : sites) {
    const auto channels = std::span(source.all.channels).subspan(site.index * signals, signals);
    files.emplace_back(folder / ("PWs_" + site.identifier + ".mat"), "PWs")
        .add_struct(wave_fields(source, channels, false, rooms));
  }

  std::mutex data_mutex;
  std::uint64_t filled = 0;  // bytes of each room
  Waves::for_each_block(source, source.signals, [&](Block&, const Waves& waves) {
    std::size_t block_bytes = 0;
    for (std::size_t row = 0; row < waves.rows(); ++row) block_bytes += MatFile::column_bytes(waves.samples(row));
    in_parallel(source.threads, sites.size(), [&](std::size_t i) {
      std::string bytes;
      bytes.reserve(block_bytes);
      for (const Signal& signal : source.signals) {
        bytes.clear();
        for (std::size_t row = 0; row < waves.rows(); ++row) {
          MatFile::encode_column(bytes, waves.at(sites[i], signal, row));
        }
        const std::pair channel{sites[i].index, signal.index};
        files[i].fill(rooms.at(channel) + filled, bytes);
        if (!data_rooms.contains(channel)) continue;
        const std::scoped_lock lock(data_mutex);
        data.fill(data_rooms.at(channel) + filled, bytes);
      }
    });
    filled += block_bytes;
    source.advance(waves.rows() * sites.size() * signals);
  });
  for (MatFile& file : files) file.close();
}

}  // namespace

Field waves_field(const Source& source, std::span<const Channel> channels, Rooms& rooms) {
  return group("waves", wave_fields(source, channels, true, rooms));
}

void write_beats(const Source& source, MatFile& data, const Rooms& data_rooms, const std::filesystem::path& folder) {
  if (source.signals.empty()) return;
  for (const std::span<const Site> sites : batches_of_files(source.all.sites)) {
    write_beats_at(source, sites, data, data_rooms, folder);
  }
}

}  // namespace pulsemill::io::exporting::mat
