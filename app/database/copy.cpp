#include "app/database/copy.hpp"

#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/console/progress.hpp"
#include "app/database/damage.hpp"
#include "app/process/process.hpp"
#include "base/files/output.hpp"
#include "base/text/words.hpp"

namespace pulsemill::app {

void warn_of_additions(const io::Reader& file) {
  if (file.added_by_others().empty()) return;
  log_warning("what other tools added to " + file.path().string() +
              " is not copied: " + some_of(file.added_by_others(), 8));
}

bool holds_data(const std::filesystem::path& path) {
  return std::filesystem::exists(path) && !std::filesystem::is_empty(path);
}

void require_new_output(const std::filesystem::path& output, bool overwrite) {
  if (!overwrite && holds_data(output)) {
    throw InputError(output.string() + " exists: choose another output, or replace it with --overwrite");
  }
  require_replaceable(output, overwrite);
  remove_stale_stages(output);
}

bool run_copy(io::DatabaseCopy& copy, const io::Shards& input, const std::string& label,
              const std::function<bool()>& may_go_on) {
  if (copy.rows_done() > 0) {
    log_info("Resuming the copy after " + count_text(copy.rows_done()) + " of " + count_text(copy.rows(), "row"));
  }
  Progress progress(label, copy.rows(), copy.rows_done());
  const bool is_whole = copy.run([&](std::uint64_t rows) {
    progress.advance(rows);
    return !stop_signalled() && (!may_go_on || may_go_on());
  });
  for (std::size_t file = 0; is_whole && file < input.files().size(); ++file) {
    if (!copy.damaged()[file].empty()) log_warning(describe_damage(input.open(file), copy.damaged()[file]));
  }
  return is_whole;
}

int report_stopped_copy(const io::DatabaseCopy& copy) {
  log_info("Stopped on request after " + count_text(copy.rows_done()) + " of " + count_text(copy.rows(), "row") +
           ". To resume, run the same command again.");
  return exit_status::stopped;
}

}  // namespace pulsemill::app
