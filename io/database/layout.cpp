#include "io/database/layout.hpp"

#include <cmath>
#include <set>
#include <stdexcept>

#include "analysis/analyser.hpp"
#include "io/config/config.hpp"
#include "io/text/words.hpp"

namespace pulsemill::io {
namespace {

using solver::Quantity;

constexpr std::size_t longest_reason = 256;  // bytes

void add(Schema& schema, const char* role, Type type, const std::vector<std::string>& dimensions,
         const std::vector<Quantity>& quantities) {
  for (const Quantity& quantity : quantities)
    schema.variables.push_back({quantity, type, dimensions, {{"role", role}}});
}

void add_waves(Schema& schema, const Config& config, const analysis::Analyser& analyser) {
  const bool recording = config.population.is_recording();
  add(schema, "wave", Type::float64, {}, {{"period", "s", "length of the subject's beat"}});
  add(schema, "wave", Type::int32, {}, {{"samples", "1", "stored length of each wave"}});
  if (recording) {
    schema.dimensions.push_back({{"beat", "1", "beat of the recording"}, config.population.most_beats()});
    add(schema, "wave", Type::float64, {"beat"}, {{"beat_start", "s", "time at which each beat's inflow starts"}});
  }
  if (analyser.signals().empty()) return;

  const double samples = std::ceil(config.population.longest_duration() * schema.sample_rate);
  Dimension sample{{"sample", "s", "time since the first stored sample"}, static_cast<std::size_t>(samples)};
  for (std::size_t n = 0; n < sample.size; ++n) sample.values.push_back(n / schema.sample_rate);
  schema.dimensions.push_back(std::move(sample));
  add(schema, "wave", Type::float32, {"site", "sample"}, analyser.signals());
}

void add_diagnostics(Schema& schema, bool recording) {
  add(schema, "solver", Type::int32, {},
      {{"method", "1", "1 plain sweeps, 2 shifted sweeps, 3 time steps, 4 closed form"}});
  if (recording) {
    add(schema, "solver", Type::int32, {}, {{"time_steps", "1", "time steps taken"}});
  } else {
    add(schema, "solver", Type::int32, {},
        {{"sweeps", "1", "sweeps taken"}, {"harmonics", "1", "harmonics used, the mean included"}});
    add(schema, "solver", Type::float64, {},
        {{"residual", "mmHg", "last RMS change of pressure at the worst node"},
         {"roughness", "mmHg", "RMS pressure that the mesh and the harmonics do not resolve, at worst"}});
  }
  add(schema, "solver", Type::float64, {}, {{"mass_balance", "1", "outflow over inflow, minus 1"}});

  // netCDF's way to hold text of a fixed length, which is the only kind that ranks can write independently.
  schema.dimensions.push_back({{"character", "1", "byte of a text"}, longest_reason});
  add(schema, "solver", Type::character, {"character"},
      {{failure_reason_name, "1", "why the subject failed, or a warning about one that is done"}});
  schema.variables.back().attributes["_Encoding"] = "utf-8";
}

void require_distinct_names(const Schema& schema) {
  std::set<std::string> taken{"subject", "status", "site", "sample", "beat", "character", checksum_name};
  for (const Variable& variable : schema.variables) {
    const std::string& name = variable.quantity.name;
    if (name.empty() || name == "." || name.find('/') != std::string::npos) {
      throw std::invalid_argument(quote(name) + " cannot name a variable of the database; rename that axis or index");
    }
    if (!taken.insert(name).second) {
      throw std::invalid_argument("the database already has a variable " + quote(name) + "; rename that axis or index");
    }
  }
}

}  // namespace

Schema schema_for(const Config& config) {
  const analysis::Analyser analyser(config.plan);
  Schema schema{.sample_rate = config.plan.sample_rate};
  for (const auto& [name, text] : analyser.attributes()) schema.attributes[name] = text;
  schema.attributes["description"] = config.description;
  schema.dimensions.push_back({{"site", "1", "site name"}, analyser.site_names().size(), analyser.site_names()});

  add_waves(schema, config, analyser);
  add(schema, "input", Type::float64, {}, config.population.inputs());
  add(schema, "index", Type::float64, {}, analyser.subject_quantities());
  add(schema, "index", Type::float64, {"site"}, analyser.site_quantities());
  add_diagnostics(schema, config.population.is_recording());
  require_distinct_names(schema);
  return schema;
}

}  // namespace pulsemill::io
