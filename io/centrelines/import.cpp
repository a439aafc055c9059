#include "io/centrelines/import.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <numbers>

#include "base/text/words.hpp"
#include "base/units.hpp"
#include "base/yaml/config_node.hpp"
#include "io/centrelines/lumen.hpp"
#include "io/config/document.hpp"
#include "io/network/narrowings.hpp"

namespace pulsemill::io::centrelines {
namespace {

using population::Anatomy, population::Artery;

/// Where a branch ends freely.
struct Outlet {
  std::size_t artery = 0;
  int end = 0;
  double distance = 0;  ///< from the inlet, m
};

/// The tree as tapers, in SI. Segment n ends at node n + 1.
Anatomy anatomy_of(const Tree& tree, double unit, std::vector<Outlet>& outlets) {
  Anatomy anatomy;
  std::vector<int> last_nodes;
  const auto in_metres = [unit](const Section& section) { return between({}, section.position, unit); };
  for (const Branch& branch : tree.branches) {
    const std::string group = "branch" + std::to_string(last_nodes.size() + 1);
    const std::vector<std::size_t> cuts = cuts_of(branch);
    int node = branch.parent ? last_nodes[*branch.parent] : anatomy.inlet_node;
    for (std::size_t k = 1; k < cuts.size(); ++k) {
      const Section &from = branch.line[cuts[k - 1]], &to = branch.line[cuts[k]];
      const int number = static_cast<int>(anatomy.arteries.size()) + 1;
      anatomy.arteries.push_back(
          {.number = number,
           .name = group + "_part" + std::to_string(k),
           .groups = {group},
           .from_node = std::exchange(node, number + 1),
           .to_node = number + 1,
           .vessel = {.length = unit * (branch.distances[cuts[k]] - branch.distances[cuts[k - 1]]),
                      .radius_in = unit * from.radius,
                      .radius_out = unit * to.radius},
           .ends = std::array{in_metres(from), in_metres(to)}});
    }
    last_nodes.push_back(node);
    if (branch.end != 0) outlets.push_back({anatomy.arteries.size() - 1, branch.end, unit * branch.distances.back()});
  }
  return anatomy;
}

/// Writes the two files, with what the lines do not tell.
class ModelWriter {
 public:
  ModelWriter(const Anatomy& anatomy, const std::vector<Outlet>& outlets) : anatomy_(anatomy), outlets_(outlets) {
    double outlet_area = 0;
    for (const Outlet& outlet : outlets) {
      outlet_area += std::numbers::pi * std::pow(radius_of(outlet), 2);
      cubes_ += std::pow(radius_of(outlet), 3);
    }
    const double inlet_area = std::numbers::pi * std::pow(anatomy.arteries.front().vessel.radius_in, 2);
    const double arterial = arterial_compliance(), per_flow = assumed("time_constant_s") / mean_pressure();
    flow_ = std::max(assumed("mean_velocity_m_s") * std::min(inlet_area, outlet_area),
                     arterial / (assumed("most_arterial_share") * per_flow));
    compliance_ = flow_ * per_flow - arterial;
  }

  [[nodiscard]] double radius_of(const Outlet& outlet) const {
    return anatomy_.arteries[outlet.artery].vessel.radius_out;
  }

  /// By Murray's law.
  [[nodiscard]] double share_of(const Outlet& outlet) const { return std::pow(radius_of(outlet), 3) / cubes_; }

  [[nodiscard]] std::string table() const {
    std::string text =
        "segment,name,group,from_node,to_node,length_m,radius_in_m,radius_out_m,resistance_pa_s_m3,"
        "compliance_m3_pa,from_x_m,from_y_m,from_z_m,to_x_m,to_y_m,to_z_m\n";
    for (std::size_t i = 0; i < anatomy_.arteries.size(); ++i) {
      const Artery& artery = anatomy_.arteries[i];
      std::string outlet_cells = ",";
      if (const auto outlet = std::ranges::find(outlets_, i, &Outlet::artery); outlet != outlets_.end()) {
        const double share = share_of(*outlet);
        outlet_cells = fmt::format("{:.5g},{:.5g}", mean_pressure() / (flow_ * share), compliance_ * share);
      }
      const auto [from, to] = artery.ends.value_or(std::array<Position, 2>{});
      text +=
          fmt::format("{},{},{},{},{},{:.6g},{:.6g},{:.6g},{},{:.6f},{:.6f}\n", artery.number, artery.name,
                      artery.groups[0], artery.from_node, artery.to_node, artery.vessel.length, artery.vessel.radius_in,
                      artery.vessel.radius_out, outlet_cells, fmt::join(from, ","), fmt::join(to, ","));
    }
    return text;
  }

  [[nodiscard]] std::string config(const std::string& source,
                                   const std::vector<population::Narrowing>& narrowings) const {
    std::string text = fmt::format(
        "# A model of the centrelines in {}. Only the lengths, the radii and the positions are theirs.\n"
        "# The outlets in network.csv are assumed. They share the flow by Murray's law, as the cubes of their radii, "
        "at a mean\n"
        "# pressure of {} mmHg, and bring the time constant of the whole model to {} s.\n{}",
        source, assumed("mean_pressure_mmhg"), assumed("time_constant_s"), assumptions_["model"].text());
    if (!narrowings.empty()) {
      text +=
          "  # The table has the healthy lumen at each narrowing, since radii alone would lose no pressure beyond a "
          "throat.\n";
    }
    for (std::size_t n = 0; n < narrowings.size(); ++n)
      text += fmt::format("  narrowing_{}: {}\n", n + 1, modifier_of(narrowings[n], anatomy_));
    text +=
        inflow() +
        "\noutput:\n  signals: [pressure, flow, velocity, area]\n  extra_sites:  # beside the middle of each segment\n"
        "    - {name: inlet, segment: 1, position: 0}\n";
    for (std::size_t n = 0; n < outlets_.size(); ++n) {
      text += fmt::format("    - {{name: outlet_{}, segment: {}, position: 1}}\n", n + 1, outlets_[n].artery + 1);
    }
    return text;
  }

 private:
  [[nodiscard]] double assumed(const char* key) const { return assumptions_[key].number(); }
  [[nodiscard]] double mean_pressure() const { return assumed("mean_pressure_mmhg") * units::mmhg; }

  /// Σ V/(ρc²), m³/Pa.
  [[nodiscard]] double arterial_compliance() const {
    const ConfigNode model = ConfigNode::parse(assumptions_["model"].text(), "the assumed model"),
                     wall = model["network"];
    double compliance = 0;
    for (const Artery& artery : anatomy_.arteries) {
      const double radius = (artery.vessel.radius_in + artery.vessel.radius_out) / 2;
      const double speed = wall["wave_speed_coefficient"].number() /
                           std::pow(2 * radius / units::mm, wall["wave_speed_exponent"].number());
      compliance += std::numbers::pi * std::pow(radius / speed, 2) * artery.vessel.length /
                    model["blood"]["density_kg_m3"].number();
    }
    return compliance;
  }

  [[nodiscard]] std::string inflow() const {
    constexpr int steps = 12;
    const double period = assumed("period_s"), ejection = assumed("ejection_time_s");
    const double peak = flow_ * period / ejection * std::numbers::pi / 2;
    std::string text = fmt::format(
        "\n# The inflow is assumed: half a sine wave, whose mean of {:.3g} ml/s is chosen to suit the size of the "
        "arteries.\n"
        "# A measured flow is far better. Give its file as the table, and tune the outlets again.\n"
        "inflow:\n  interpolation: monotone\n  table: |\n    time_s,flow_ml_s\n",
        flow_ / units::ml);
    for (int n = 0; n < steps; ++n) {
      text += fmt::format("    {:.4g},{:.4g}\n", ejection * n / steps,
                          peak / units::ml * std::sin(std::numbers::pi * n / steps));
    }
    return text + fmt::format("    {},0\n    {},0\n", ejection, period);
  }

  const Anatomy& anatomy_;
  const std::vector<Outlet>& outlets_;
  Warnings none_;
  ConfigNode assumptions_{load_document("parts/centrelines", none_)};
  double flow_ = 0;                    // the mean inflow, m³/s
  double cubes_ = 0, compliance_ = 0;  // the sums of the outlets' r³ and of their compliances, in SI
};

}  // namespace

double require_unit(const Options& options) {
  const std::vector<Unit> known = units_of(UnitKind::length);
  const auto unit = std::ranges::find(known, fold_name(options.unit), &Unit::suffix);
  if (unit != known.end()) return unit->size;
  throw InputError((options.unit.empty() ? "centrelines do not state their unit of length"
                                         : "there is no unit " + quote(options.unit)) +
                   "; give " + option("unit") + " mm, cm or m");
}

Imported import_model(std::string_view polydata, const std::string& file, const Options& options) {
  const double unit = require_unit(options);
  const Lines lines = read_lines(polydata, file);
  Tree tree = tree_of(lines, options.inlet);
  clean_radii(tree, lines);
  std::vector<Outlet> outlets;
  Anatomy anatomy = anatomy_of(tree, unit, outlets);
  const std::vector<population::Narrowing> narrowings = population::bridge_narrowings(anatomy);
  const ModelWriter writer(anatomy, outlets);

  const std::string source = quote(std::filesystem::path(file).filename().string()) + ", in " + fold_name(options.unit);
  Imported model{.files = {{"model.yaml", writer.config(source, narrowings)}, {"network.csv", writer.table()}}};
  const double inlet_radius = anatomy.arteries.front().vessel.radius_in / units::mm;
  model.summary = fmt::format("Imported {} and {}.\n  inlet: end {}, radius {:.3g} mm\n",
                              count_text(anatomy.arteries.size(), "segment"), count_text(outlets.size(), "outlet"),
                              tree.inlet_end, inlet_radius);
  for (std::size_t n = 0; n < outlets.size(); ++n) {
    const Outlet& outlet = outlets[n];
    model.summary += fmt::format(
        "  outlet_{}: end {}, radius {:.3g} mm, {:.4g} mm from the inlet, {:.3g} % of the flow\n", n + 1, outlet.end,
        writer.radius_of(outlet) / units::mm, outlet.distance / units::mm, 100 * writer.share_of(outlet));
  }
  for (const population::Narrowing& narrowing : narrowings) {
    model.warnings.push_back("a narrowing of " + describe(narrowing, anatomy) +
                             " is marked as a stenosis, under `modifiers`; compare it with the images");
  }
  if (inlet_radius < 0.3 || inlet_radius > 25) {
    model.warnings.push_back(fmt::format("the inlet's radius is {:.3g} mm, unlike a person's arteries; is {} right?",
                                         inlet_radius, option("unit")));
  }
  const Outlet& widest =
      *std::ranges::max_element(outlets, {}, [&](const Outlet& outlet) { return writer.radius_of(outlet); });
  if (writer.radius_of(widest) / units::mm > 1.3 * inlet_radius) {
    model.warnings.push_back(fmt::format("end {} is wider than the inlet; if blood enters there, give {} {}",
                                         widest.end, option("inlet"), widest.end));
  }
  return model;
}

}  // namespace pulsemill::io::centrelines
