#include <utility>

#include "population/design/point_set.hpp"

namespace pulsemill::population {
namespace {

/// The patterns of −1, 0 and 1 that have from `fewest` to `most` non-zero entries.
struct Block {
  int fewest, most;

  /// How many patterns of this length there are: Σ C(length, n)·2ⁿ over the allowed n.
  [[nodiscard]] std::uint64_t count(int length) const {
    std::uint64_t sum = 0, term = 1;
    for (int n = 0; n <= length; ++n) {
      if (n >= fewest && n <= most) sum += term;
      term = term * 2 * (length - n) / (n + 1);
    }
    return sum;
  }

  /// The pattern of this rank when they are sorted with the first entry deciding.
  [[nodiscard]] std::vector<int> pattern(int length, std::uint64_t rank) const {
    std::vector<int> result;
    Block rest = *this;
    while (length-- > 0) {
      for (const int entry : {-1, 0, 1}) {
        const Block after{rest.fewest - entry * entry, rest.most - entry * entry};
        if (rank < after.count(length)) {
          result.push_back(entry);
          rest = after;
          break;
        }
        rank -= after.count(length);
      }
    }
    return result;
  }
};

/// Four blocks, by the number of varied design factors that are off 0: none, one, all, and the rest. Age rises within a
/// block. Within an age the first factor changes slowest in the second block, and fastest in the last two.
class PwdbGrid final : public PointSet {
 public:
  PwdbGrid(std::vector<Levels> axes, std::size_t age, std::vector<std::size_t> varied)
      : whole_(grid(axes)), ages_(axes[age]), age_(age), varied_(std::move(varied)) {
    axes[age_].resize(1);
    for (const std::size_t axis : varied_) axes[axis].resize(1);
    others_ = grid(std::move(axes));
  }

  [[nodiscard]] std::uint64_t size() const override { return whole_->size(); }

  [[nodiscard]] Point point(std::uint64_t index) const override {
    const std::uint64_t per_other = size() / others_->size();
    Point result = others_->point(index / per_other);
    index %= per_other;

    const int length = static_cast<int>(varied_.size());
    for (const Block block : {Block{0, 0}, Block{1, 1}, Block{length, length}, Block{2, length - 1}}) {
      const std::uint64_t per_age = block.count(length);
      if (index >= per_age * ages_.size()) {
        index -= per_age * ages_.size();
        continue;
      }
      result[age_] = ages_[index / per_age];
      const std::vector<int> pattern = block.pattern(length, index % per_age);
      for (int i = 0; i < length; ++i) result[varied_[i]] = pattern[block.most == 1 ? i : length - 1 - i];
      break;
    }
    return result;
  }

  [[nodiscard]] std::vector<Point> probe(const DesignProbe& request) const override { return whole_->probe(request); }

 private:
  std::unique_ptr<PointSet> whole_, others_;
  Levels ages_;
  std::size_t age_;
  std::vector<std::size_t> varied_;
};

}  // namespace

std::unique_ptr<PointSet> pwdb_grid(std::vector<Levels> axes, std::size_t age, std::vector<std::size_t> varied) {
  return std::make_unique<PwdbGrid>(std::move(axes), age, std::move(varied));
}

}  // namespace pulsemill::population
