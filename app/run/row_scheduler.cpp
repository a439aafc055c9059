#include "app/run/row_scheduler.hpp"

#include <algorithm>

namespace pulsemill::app {
namespace {

SubjectList pending_rows(const std::vector<io::Status>& status) {
  std::vector<Interval> pending;
  for (std::uint64_t row = 0; row < status.size(); ++row) {
    if (status[row] == io::Status::pending) append(pending, {row, 1});
  }
  return SubjectList(std::move(pending));
}

}  // namespace

RowScheduler::RowScheduler(const std::vector<io::Status>& status, std::size_t workers)
    : pending_(pending_rows(status)), rows_left_(pending_.size()) {
  for (std::uint64_t worker = 0, first = 0; worker < workers; ++worker) {
    stretches_.push_back({first, (rows_left_ - first) / (workers - worker)});
    first = stretches_.back().end();
  }
}

Interval RowScheduler::take(std::size_t worker, std::uint64_t wanted) {
  if (rows_left_ == 0) return {};
  Interval& own = stretches_[worker];
  if (own.count == 0) {
    Interval& longest = *std::ranges::max_element(stretches_, {}, &Interval::count);
    const std::uint64_t kept = longest.count / 2;
    own = {longest.first + kept, longest.count - kept};
    longest.count = kept;
  }
  // Chunks shrink towards the end, so that the workers finish together.
  const std::uint64_t share = 1 + (rows_left_ - 1) / (2 * stretches_.size() - 1);
  const Interval rows = pending_.run_from(own.first, std::min({wanted, share, own.count}));
  own = {own.first + rows.count, own.count - rows.count};
  rows_left_ -= rows.count;
  return rows;
}

}  // namespace pulsemill::app
