#include "app/run/rewrite.hpp"

#include <fcntl.h>

#include "app/console/log.hpp"
#include "app/database/copy.hpp"
#include "app/database/damage.hpp"
#include "base/files/descriptor.hpp"
#include "base/text/words.hpp"

namespace pulsemill::app {

void require_rewritable(const io::Reader& file, const std::string& purpose) {
  const std::string consequence =
      ", so it cannot be " + purpose + " in place. It is untouched: `pulsemill merge` makes a copy that can";
  if (!file.added_by_others().empty()) {
    throw InputError("other tools added " + some_of(file.added_by_others(), 8) + " to " + file.path().string() +
                     ", which would be lost" + consequence);
  }
  if (file.has_lost_variables() && file.schema().has_checksums) throw InputError(describe_loss(file) + consequence);
  const Descriptor writable(file.path(), O_RDWR);
}

bool grow_database(const std::filesystem::path& path, const io::Identity& larger,
                   const std::function<bool()>& may_go_on) {
  const io::Shards earlier({path});
  log_info("Growing " + path.string() + " from " + count_text(earlier.rows()) + " to " +
           count_text(larger.subjects.size(), "subject"));
  if (earlier.open(0).compressed())
    log_info("New subjects need an uncompressed file; --compress compresses it again at the end");
  io::DatabaseCopy copy(earlier, {earlier.schema(), larger}, path);
  if (!run_copy(copy, earlier, "Copying", may_go_on)) return false;
  copy.commit();
  return true;
}

bool compress_database(const std::filesystem::path& path, const std::function<bool()>& may_go_on) {
  const io::Shards plain({path});
  if (plain.open(0).compressed()) return true;
  require_rewritable(plain.open(0), "compressed");
  io::DatabaseCopy copy(plain, {plain.schema(), plain.identity(), io::Storage::compressed}, path);
  if (!run_copy(copy, plain, "Compressing", may_go_on)) return false;
  if (!copy.missing().empty()) throw std::runtime_error(path.string() + " is damaged, and so is left uncompressed");
  copy.commit();
  log_info("Compressed " + path.string() + " to " + size_text(std::filesystem::file_size(path)));
  return true;
}

}  // namespace pulsemill::app
