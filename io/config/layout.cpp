#include "io/config/layout.hpp"

#include <set>
#include <stdexcept>

#include "base/text/words.hpp"
#include "io/config/config.hpp"
#include "io/format.hpp"

namespace pulsemill::io {

simulation::Layout layout_for(const Config& config) {
  simulation::Layout layout = simulation::layout_of(config, config.population.longest_duration());
  layout.attributes["description"] = config.description;
  std::set<std::string> taken{"subject", "status", "site", "sample", "beat", "character", checksum_name};
  if (config.fit) taken.insert("phase");
  for (const simulation::Variable& variable : layout.variables) {
    const std::string& name = variable.quantity.name;
    if (name.empty() || name == "." || name.find('/') != std::string::npos) {
      throw std::invalid_argument(quote(name) + " cannot name a variable of the database; rename that axis or index");
    }
    if (!taken.insert(name).second) {
      throw std::invalid_argument("the database already has a variable " + quote(name) + "; rename that axis or index");
    }
  }
  return layout;
}

}  // namespace pulsemill::io
