#include "io/export/waves.hpp"

namespace pulsemill::io::exporting {

void Waves::for_each_block(const Source& source, std::span<const Signal> signals,
                           const std::function<void(Block&, const Waves&)>& visit) {
  Waves waves(source);
  source.for_each_block(source.reader.schema().row_bytes(), [&](Block& block) {
    waves.read(source.reader, signals, block);
    visit(block, waves);
  });
}

Waves::Waves(const Source& source)
    : sites_(source.all.sites.size()),
      room_(source.reader.schema().dimension("sample").size),
      by_signal_(source.signals.size()) {}

void Waves::read(const Reader& reader, std::span<const Signal> signals, Block& block) {
  subjects_.clear();
  samples_.clear();
  for (std::size_t row = 0; row < block.size(); ++row) {
    subjects_.push_back(block.subject(row));
    samples_.push_back(block.samples(row));
  }
  for (const Signal& signal : signals) {
    by_signal_[signal.index].resize(block.size() * sites_ * room_);
    float* next = by_signal_[signal.index].data();
    for (const Interval range : block.subjects().ranges()) {
      reader.read(signal.variable, {reader.row_of(range.first), range.count}, next);
      next += range.count * sites_ * room_;
    }
  }
}

}  // namespace pulsemill::io::exporting
