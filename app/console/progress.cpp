#include "app/console/progress.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/console/log.hpp"
#include "base/text/words.hpp"

namespace pulsemill::app {
namespace {

constexpr double redraw_interval = 0.1;   // s
constexpr double first_log_interval = 5;  // s; the gaps then grow with the time spent
constexpr double last_log_interval = 300;
constexpr int figures_width = 56, narrowest_bar = 5, widest_bar = 40;  // columns

}  // namespace

Progress::Progress(std::string label, std::uint64_t total, std::uint64_t already_done)
    : label_(std::move(label)),
      total_(total),
      done_at_start_(already_done),
      done_(already_done),
      columns_(terminal_columns()),
      next_showing_(columns_ > 0 ? redraw_interval : first_log_interval) {}

Progress::~Progress() {
  if (columns_ > 0) show_status_line("");
}

double Progress::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Progress::advance(std::uint64_t count) {
  done_ = std::min(total_, done_ + count);
  const double now = seconds();
  if (now < next_showing_ || total_ == 0) return;
  next_showing_ = now + (columns_ > 0 ? redraw_interval : std::clamp(now / 2, first_log_interval, last_log_interval));

  const double share = static_cast<double>(done_) / total_;
  const double rate = (done_ - done_at_start_) / now;
  std::string figures = fmt::format("{:3.0f}% {}/{}", std::floor(100 * share), count_text(done_), count_text(total_));
  if (rate > 0) {
    figures += fmt::format(", {:.{}f}/s, {} left", rate, rate < 10 ? 2 : 0, duration_text((total_ - done_) / rate));
  }
  if (columns_ == 0) return log_info(label_ + " " + figures);

  const int width = std::clamp(columns_ - static_cast<int>(label_.size()) - figures_width, narrowest_bar, widest_bar);
  const std::string bar(static_cast<std::size_t>(share * width), '#');
  show_status_line(fmt::format("{} [{:.<{}}] {}", label_, bar, width, figures).substr(0, columns_ - 1));
}

}  // namespace pulsemill::app
