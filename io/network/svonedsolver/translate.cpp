#include "io/network/svonedsolver/translate.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>
#include <utility>

#include "base/text/words.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io::svonedsolver {
namespace {

// The places of the words of a SEGMENT and of a MATERIAL.
enum SegmentWord : std::uint8_t {
  segment_name = 1,
  segment_id,
  length,
  in_node = 5,
  out_node,
  in_area,
  out_area,
  material_name = 10,
  loss,
  upstream = 13,
  outlet_kind = 15,
  outlet_table
};
enum MaterialWord : std::uint8_t { law = 2, density, viscosity, reference_pressure, profile_order, k1, k2, k3 };

constexpr std::size_t coronary_elements = 6;  // the first rows of such an outlet's table

/// A YAML map in the making.
struct Section {
  Origin origin;
  std::vector<YamlValue::Entry> entries{};

  Section& set(const std::string& key, YamlPointer value) {
    entries.emplace_back(key, std::move(value));
    return *this;
  }
  Section& set(const std::string& key, const Section& section) { return set(key, section.map()); }
  Section& set(const std::string& key, const std::string& text) { return set(key, yaml_scalar(origin, text)); }
  Section& set(const std::string& key, double value) { return set(key, format_number(value, 15)); }
  [[nodiscard]] YamlPointer map() const { return yaml_map(origin, entries); }
};

/// The file's units, in SI. The format takes any that are consistent, and blood's density shows which they are.
struct FileUnits {
  double length = 1, mass = 1;

  [[nodiscard]] double pressure() const { return mass / length; }
  [[nodiscard]] double flow() const { return length * length * length; }
  [[nodiscard]] double resistance() const { return pressure() / flow(); }

  static FileUnits of(const Card& material) {
    for (const FileUnits units : {FileUnits{1e-2, 1e-3}, FileUnits{1e-3, 1e-3}, FileUnits{1e-3, 1}, FileUnits{1, 1}}) {
      if (Range::between(500, 2000).contains(material.number(density, "the density") * units.mass / units.flow()))
        return units;
    }
    material.fail("the density, " + material.words[density] +
                  ", is not blood's in cm and g, mm and g, mm and kg, or m and kg");
  }
};

bool is_steady(std::span<const Card::Row> rows) {
  return std::ranges::all_of(rows, [&](const Card::Row& row) { return row.value == rows.front().value; });
}

class Translator {
 public:
  Translator(const Cards& cards, Warnings& warnings) : cards_(cards), warnings_(warnings) {
    for (const char* kind : {"NODE", "JOINTINLET", "JOINTOUTLET", "DATATABLE", "MATERIAL"}) {
      for (const Card& card : cards.all(kind)) {
        if (!named_[kind].emplace(card.words[1], &card).second) card.fail("another has its name");
      }
    }
    for (const Card& segment : cards.all("SEGMENT")) {
      if (!segments_.emplace(segment.integer(segment_id, "the ID"), &segment).second)
        segment.fail("another segment has its ID");
    }
    if (segments_.empty()) throw InputError(cards.origin, "there is no SEGMENT");
    if (cards.all("SOLVEROPTIONS").size() != 1)
      throw InputError(cards.origin, "expected one SOLVEROPTIONS, which names the inlet's table");
    blood_ = &named("MATERIAL", *segments_.begin()->second, material_name);
    units_ = FileUnits::of(*blood_);
    join_segments();
  }

  YamlPointer translate() {
    std::vector<YamlPointer> rows;
    for (const Card& segment : cards_.all("SEGMENT")) rows.push_back(row_of(segment));
    const double order = blood_->number(profile_order, "the exponent", Range::positive());
    Section config{cards_.origin};
    if (!cards_.all("MODEL").empty()) config.set("name", cards_.all("MODEL").front().words[1]);
    config.set("blood", Section{blood_->origin}
                            .set("density_kg_m3", blood_->number(density, "the density") * units_.mass / units_.flow())
                            .set("viscosity_pa_s", blood_->number(viscosity, "the viscosity") * units_.pressure())
                            .set("profile_order", order)
                            .set("momentum_coefficient", 1 + 1 / (1 + order)));
    config.set("network", Section{cards_.origin}
                              .set("table", yaml_list(cards_.origin, rows))
                              .set("junctions", "static_pressure")
                              .set("inlet_node", inlet_node));
    add_inlet(config);
    for (const auto& [key, section] :
         {std::pair{"outlets", outlets_}, {"myocardium", myocardium_}, {"modifiers", stenoses_}}) {
      if (!section.entries.empty()) config.set(key, section);
    }
    std::vector<YamlPointer> signals;
    for (const char* signal : {"pressure", "velocity", "area", "flow"})
      signals.push_back(yaml_scalar(cards_.origin, signal));
    return config.set("output", Section{cards_.origin}.set("signals", yaml_list(cards_.origin, signals))).map();
  }

 private:
  static constexpr int inlet_node = 1;

  /// The card of this kind that a word of another names.
  [[nodiscard]] const Card& named(const std::string& kind, const Card& user, std::size_t place) const {
    const std::string& name = user.words[place];
    if (!named_.contains(kind) || !named_.at(kind).contains(name)) user.fail("there is no " + kind + " " + quote(name));
    return *named_.at(kind).at(name);
  }

  [[nodiscard]] const Card& segment_at(const Card& user, std::size_t place) const {
    const auto found = segments_.find(user.integer(place, "a segment's ID"));
    if (found == segments_.end()) user.fail("no SEGMENT has the ID " + user.words[place]);
    return *found->second;
  }

  /// Each JOINT is a node, whatever NODE the segments that it joins may name.
  void join_segments() {
    starts_[segments_.begin()->second] = inlet_node;
    for (const Card& joint : cards_.all("JOINT")) {
      ++last_node_;
      for (const bool enters : {true, false}) {
        const Card& list = named(enters ? "JOINTINLET" : "JOINTOUTLET", joint, enters ? 3 : 4);
        if (std::cmp_not_equal(list.integer(2, "the count"), list.words.size() - 3))
          list.fail("it does not list as many segments as it says");
        for (std::size_t place = 3; place < list.words.size(); ++place) {
          const Card& segment = segment_at(list, place);
          if (!(enters ? ends_ : starts_).emplace(&segment, last_node_).second) {
            list.fail("that end of " + quote(segment.words[segment_name]) + " is the inlet, or in another JOINT");
          }
        }
      }
    }
  }

  YamlPointer row_of(const Card& segment) {
    if (!starts_.contains(&segment))
      segment.fail("no JOINT leads to it, and only the first segment starts at the inlet");
    const bool is_joined = ends_.contains(&segment);
    const int end = is_joined ? ends_.at(&segment) : ++last_node_;
    if (is_joined == (segment.keyword(outlet_kind) != "NOBOUND")) {
      segment.fail(is_joined ? "it ends in a JOINT, and has the outlet " + segment.keyword(outlet_kind) + " too"
                             : "it ends in no JOINT, and has no outlet");
    }
    Section row{segment.origin};
    row.set("segment", segment.integer(segment_id, "the ID"))
        .set("name", segment.words[segment_name])
        .set("from_node", starts_.at(&segment))
        .set("to_node", end)
        .set("length_m", segment.number(length, "the length", Range::positive()) * units_.length);
    add_lumen(segment, row);
    for (const auto& [side, place] : {std::pair<std::string, std::size_t>{"from_", in_node}, {"to_", out_node}}) {
      if (cards_.all("NODE").empty()) break;
      const Card& node = named("NODE", segment, place);
      for (const int axis : {0, 1, 2})
        row.set(side + "xyz"[axis] + "_m", node.number(2 + axis, "a coordinate") * units_.length);
    }
    add_wall(named("MATERIAL", segment, material_name), row);
    if (!is_joined) add_outlet(segment, end, row);
    return row.map();
  }

  /// A STENOSIS is the healthy vessel upstream, with a lesion all along it.
  void add_lumen(const Card& segment, Section& row) {
    const auto area = [&](const Card& card, std::size_t place) {
      return card.number(place, "an area", Range::positive()) * units_.length * units_.length;
    };
    double in = area(segment, in_area), out = area(segment, out_area);
    if (segment.keyword(loss) == "STENOSIS") {
      const Card& before = segment_at(segment, upstream);
      const double healthy = area(before, out_area);
      if (&before == &segment || in > healthy) {
        segment.fail("a STENOSIS must be narrower than its upstream segment, " + quote(before.words[segment_name]));
      }
      stenoses_.set("stenosis_" + segment.words[segment_id],
                    Section{segment.origin}
                        .set("kind", "stenosis")
                        .set("segments", segment.integer(segment_id, "the ID"))
                        .set("area_severity_percent", 100 * (1 - in / healthy)));
      in = out = healthy;
    } else if (segment.keyword(loss) != "NONE") {
      segment.fail("the minor loss " + quote(segment.words[loss]) + " is not supported; expected NONE or STENOSIS");
    }
    row.set("area_in_m2", in).set("area_out_m2", out);
  }

  void add_wall(const Card& material, Section& row) {
    const auto differs = [&](std::size_t place) {
      return material.number(place, "each field") != blood_->number(place, "each field");
    };
    if (differs(density) || differs(viscosity)) {
      material.fail("its density and viscosity must be those of " + quote(blood_->words[1]) +
                    ", as a network has one blood");
    }
    if (differs(profile_order)) {
      row.set("profile_order", material.number(profile_order, "the exponent", Range::positive()));
      if (told_.insert(&material).second) {
        warnings_.push_back(material.origin.text() + ": the exponent of " + quote(material.words[1]) +
                            " sets its friction, but the momentum coefficient is that of " + quote(blood_->words[1]) +
                            " throughout");
      }
    }
    const double pressure = units_.pressure();
    row.set("reference_pressure_pa", material.number(reference_pressure, "the reference pressure") * pressure);
    const bool is_olufsens = material.keyword(law) == "OLUFSEN";
    if (!is_olufsens && material.keyword(law) != "LINEAR") {
      material.fail("the type " + quote(material.words[law]) + " is not supported; expected OLUFSEN or LINEAR");
    }
    // The linear law is P = P_d + f·(√(A/A_d) − 1), so f is (4/3)·Eh/r.
    row.set("stiffness_k1_pa", is_olufsens ? material.number(k1, "k1") * pressure : 0)
        .set("stiffness_k2_per_m", is_olufsens ? material.number(k2, "k2") / units_.length : 0)
        .set("stiffness_k3_pa",
             (is_olufsens ? material.number(k3, "k3") : 0.75 * material.number(k1, "the modulus", Range::positive())) *
                 pressure)
        .set("wall_exponent", is_olufsens ? -1 : 1);
  }

  /// The rows of the table that a word names.
  [[nodiscard]] std::span<const Card::Row> rows_of(const Card& user, std::size_t place, Range count,
                                                   const std::string& content) const {
    const Card& table = named("DATATABLE", user, place);
    if (table.keyword(2) != "LIST")
      table.fail("the type " + quote(table.words[2]) + " is not supported; expected LIST");
    if (!count.contains(table.rows.size()))
      table.fail("expected " + content + ", found " + count_text(table.rows.size(), "row"));
    return table.rows;
  }

  void add_outlet(const Card& segment, int node, Section& row) {
    const std::string kind = segment.keyword(outlet_kind);
    const auto hold = [&](double pressure) {
      outlets_.set(
          "outlet_" + segment.words[segment_id],
          Section{segment.origin}.set("node", node).set("pressure_mmhg", pressure * units_.pressure() / units::mmhg));
    };
    const auto add_windkessel = [&](double r1, double compliance, double r2, double distal) {
      if (r1 == 0 && r2 == 0) return hold(distal);
      row.set("r1_pa_s_m3", r1 * units_.resistance()).set("r2_pa_s_m3", r2 * units_.resistance());
      row.set("compliance_m3_pa", r2 == 0 ? 0 : compliance / units_.resistance())
          .set("outflow_pressure_pa", distal * units_.pressure());
    };
    if (kind == "PRESSURE") {
      const auto rows = rows_of(segment, outlet_table, Range::at_least(1), "a pressure");
      if (!is_steady(rows))
        named("DATATABLE", segment, outlet_table).fail("a PRESSURE outlet holds one pressure, and these differ");
      hold(rows[0].value);
    } else if (kind == "RESISTANCE") {
      const auto rows =
          rows_of(segment, outlet_table, Range::between(1, 2), "a resistance, and perhaps a distal pressure");
      add_windkessel(rows[0].value, 0, 0, rows.size() > 1 ? rows[1].value : 0);
    } else if (kind == "RCR") {
      const auto rows =
          rows_of(segment, outlet_table, Range::between(3, 4), "R1, C and R2, and perhaps a distal pressure");
      add_windkessel(rows[0].value, rows[1].value, rows[2].value, rows.size() > 3 ? rows[3].value : 0);
    } else if (kind == "CORONARY") {
      add_coronary(segment, row);
    } else {
      segment.fail("the outlet " + quote(segment.words[outlet_kind]) +
                   " is not supported; expected RESISTANCE, RCR, PRESSURE or CORONARY");
    }
  }

  void add_coronary(const Card& segment, Section& row) {
    const std::string content =
        "R_a, R_m, C_a, C_im, R_v and P_v at the time -1, and then the driving (intramyocardial) pressure";
    const auto rows = rows_of(segment, outlet_table, Range::at_least(coronary_elements + 1), content);
    const Card& table = named("DATATABLE", segment, outlet_table);
    if (std::ranges::count_if(rows, [](const Card::Row& each) { return each.time < 0; }) != coronary_elements ||
        rows[coronary_elements].time < 0) {
      table.fail("expected " + content);
    }
    const std::string name = "outlet_" + segment.words[segment_id];
    const double resistance = units_.resistance();
    row.set("coronary_ra_pa_s_m3", rows[0].value * resistance)
        .set("coronary_rm_pa_s_m3", rows[1].value * resistance)
        .set("coronary_ca_m3_pa", rows[2].value / resistance)
        .set("coronary_cim_m3_pa", rows[3].value / resistance)
        .set("coronary_rv_pa_s_m3", rows[4].value * resistance)
        .set("outflow_pressure_pa", rows[5].value * units_.pressure())
        .set("myocardium", name);
    myocardium_.set(name, wave_of(rows.subspan(coronary_elements), "pressure_pa", units_.pressure()));
  }

  /// That of the first wave that is not steady. A steady table's times only say how long the program ran.
  [[nodiscard]] double period() const {
    const auto inlet = inlet_rows();
    if (!is_steady(inlet)) return inlet.back().time;
    for (const Card& segment : cards_.all("SEGMENT")) {
      if (segment.keyword(outlet_kind) != "CORONARY") continue;
      const std::span<const Card::Row> rows = named("DATATABLE", segment, outlet_table).rows;
      if (rows.size() > coronary_elements && !is_steady(rows.subspan(coronary_elements))) return rows.back().time;
    }
    return 1;
  }

  [[nodiscard]] Section wave_of(std::span<const Card::Row> rows, const std::string& column, double unit) const {
    std::vector<YamlPointer> points;
    const auto add = [&](const Card::Row& row, double time) {
      points.push_back(Section{row.origin}.set("time_s", time).set(column, row.value * unit).map());
    };
    if (is_steady(rows)) {
      for (const double time : {0.0, period()}) add(rows.front(), time);
    } else {
      for (const Card::Row& row : rows) add(row, row.time);
    }
    return Section{rows.front().origin}.set("table", yaml_list(rows.front().origin, points));
  }

  [[nodiscard]] std::span<const Card::Row> inlet_rows() const {
    return rows_of(cards_.all("SOLVEROPTIONS").front(), 5, Range::at_least(1), "the inlet's wave");
  }

  void add_inlet(Section& config) const {
    const Card& options = cards_.all("SOLVEROPTIONS").front();
    if (options.keyword(6) == "FLOW") {
      config.set("inflow", wave_of(inlet_rows(), "flow_m3_s", units_.flow()));
    } else if (options.keyword(6) == "PRESSURE_WAVE") {
      config.set("inlets",
                 Section{options.origin}.set(
                     "inlet", wave_of(inlet_rows(), "pressure_pa", units_.pressure()).set("node", inlet_node)));
    } else {
      options.fail("the inlet " + quote(options.words[6]) + " is not supported; expected FLOW or PRESSURE_WAVE");
    }
  }

  const Cards& cards_;
  Warnings& warnings_;
  std::map<std::string, std::map<std::string, const Card*>> named_;  // by kind, and then by name
  std::map<long, const Card*> segments_;                             // by ID
  std::map<const Card*, int> starts_, ends_;                         // the nodes of those that are joined
  int last_node_ = inlet_node;
  const Card* blood_ = nullptr;  // the material of the first segment
  FileUnits units_;
  Section outlets_{cards_.origin}, myocardium_{cards_.origin}, stenoses_{cards_.origin};
  std::set<const Card*> told_;
};

}  // namespace

YamlPointer translate(const Cards& cards, Warnings& warnings) { return Translator(cards, warnings).translate(); }

}  // namespace pulsemill::io::svonedsolver
