#include "app/summary/run_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "io/config/config.hpp"
#include "simulation/quality_checks.hpp"

namespace pulsemill::app {
namespace {

namespace fit = simulation::fit;

constexpr double unlearnt_z_sd = 0.9;  // a parameter's posterior SD, as a share of its prior's

class RowSummary {
 public:
  explicit RowSummary(const io::Reader& file) : file_(file) {}

  std::string text(const fit::Problem& problem) {
    add_targets(problem);
    add_predictions(problem);
    add_unknowns(problem);
    std::size_t width = 0;
    for (const Line& line : lines_) width = std::max(width, line.name.size());
    std::string all;
    for (const auto& [name, first, second, remark] : lines_) {
      all += trim(fmt::format("{:{}}  {:>9}  {:>14}  {}", name, width, first, second, remark));
      all += '\n';
    }
    return '\n' + all + '\n';
  }

 private:
  struct Line {
    std::string name, first, second, remark;
  };

  [[nodiscard]] double value(const std::string& name) const { return file_.read(name, {0, 1}).at(0); }
  [[nodiscard]] std::string number(const std::string& name, int digits = 4) const {
    return format_number(value(name), digits);
  }

  void add_heading(Line heading) {
    if (!lines_.empty()) lines_.emplace_back();
    lines_.push_back(std::move(heading));
  }

  void add_targets(const fit::Problem& problem) {
    add_heading({"Observation", "Measured", "Fitted"});
    for (const fit::ScalarTarget& target : problem.scalars) {
      const std::string& name = target.reading.quantity.name;
      if (!std::isnan(value("measured_" + name)))
        lines_.push_back({name, number("measured_" + name), number("fitted_" + name)});
    }
    for (const fit::WaveTarget& wave : problem.waves) {
      const double misfit = value(wave.name + "_misfit");
      if (std::isnan(misfit)) continue;
      lines_.push_back({wave.name, "a wave", fmt::format("within {:.1f} %", 100 * misfit),
                        value(wave.name + "_calibrated") == 1 ? "with its level" : "its shape only"});
    }
  }

  void add_predictions(const fit::Problem& problem) {
    if (!problem.predictions.empty()) add_heading({"Prediction", "Value", "90 % interval"});
    for (const fit::Prediction& prediction : problem.predictions) {
      const auto& [name, units, long_name] = prediction.reading.quantity;
      const bool is_assumed = file_.has(name + "_assumed") && value(name + "_assumed") == 1;
      lines_.push_back({units == "1" ? name : fmt::format("{} ({})", name, units), number(name, 3),
                        number(name + "_low", 3) + " to " + number(name + "_high", 3),
                        is_assumed ? "assumed: no aortic flow was measured" : long_name});
    }
  }

  void add_unknowns(const fit::Problem& problem) {
    add_heading({"Parameter", "Value", "SD"});
    for (const fit::Unknown& unknown : problem.unknowns) {
      const std::string& name = unknown.quantity.name;
      const double share = value(name + "_z_sd");
      if (std::isnan(share)) continue;
      lines_.push_back(
          {name, number(name), number(name + "_sd", 2), share > unlearnt_z_sd ? "little more than the prior" : ""});
    }
  }

  const io::Reader& file_;
  std::vector<Line> lines_;
};

}  // namespace

std::string describe_status(const io::Catalogue& database) {
  const auto count = [&](io::Status wanted) { return count_text(std::ranges::count(database.status(), wanted)); };
  return fmt::format("{} done, {} failed, {} pending", count(io::Status::done), count(io::Status::failed),
                     count(io::Status::pending));
}

bool is_fit(const io::Reader& file) { return file.has("fit_solves") && file.has("misfit"); }

std::string describe_fitted_row(const io::Reader& file) {
  if (!is_fit(file) || file.rows() != 1 || file.status()[0] != io::Status::done) return "";
  const io::Config config = io::load_resolved(file.config());
  return config.fit ? RowSummary(file).text(*config.fit) : "";
}

std::string describe_quality(const simulation::Results& results, std::size_t most_failures) {
  std::string text = describe_failures(results, most_failures);
  for (const std::string& warning : check_quality(results)) text += warning + '\n';
  const io::Attributes& attributes = results.layout.attributes;
  return text + (attributes.contains("fit_caveats") ? attributes.at("fit_caveats") : "");
}

}  // namespace pulsemill::app
