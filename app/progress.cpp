#include "app/progress.hpp"

#include <spdlog/fmt/fmt.h>

#include <algorithm>
#include <cmath>

#include "app/log.hpp"
#include "io/text/words.hpp"

namespace pulsemill::app {
namespace {

constexpr double redraw_interval = 0.1;   // s
constexpr double first_log_interval = 5;  // s; the gaps then grow with the time spent
constexpr double last_log_interval = 300;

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

  const int width = std::clamp(columns_ - static_cast<int>(label_.size()) - 56, 5, 40);
  const std::string bar(static_cast<std::size_t>(share * width), '#');
  show_status_line(fmt::format("{} [{:.<{}}] {}", label_, bar, width, figures).substr(0, columns_ - 1));
}

std::string some_of(std::vector<std::string> names, std::size_t most) {
  if (names.size() <= most) return io::join(names);
  const std::size_t others = names.size() - most;
  names.resize(most);
  return io::join(names) + " and " + count_text(others) + " more";
}

std::string duration_text(double seconds) {
  if (seconds < 9.95) return fmt::format("{:.1f} s", seconds);
  const long long whole = std::llround(seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole % 3600 / 60);
}

}  // namespace pulsemill::app
