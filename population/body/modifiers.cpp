#include "population/body/modifiers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "population/body/lesion_site.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::population {
namespace {

/// The terms' values at one point of the design.
struct Values {
  const Point& point;

  template <typename Test>
  double checked(const Setting& term, const char* expected, Test holds) const {
    const double value = term.formula(point);
    if (!std::isfinite(value) || !holds(value)) {
      throw BadModifier(term.key, fmt::format("expected {}, found {:.4g}", expected, value));
    }
    return value;
  }

  [[nodiscard]] double positive(const Setting& term) const {
    return checked(term, "a number above 0", [](double value) { return value > 0; });
  }

  [[nodiscard]] double not_negative(const Setting& term) const {
    return checked(term, "a number of 0 or more", [](double value) { return value >= 0; });
  }
};

class ArteryEditor {
 public:
  ArteryEditor(const Point& point, const Anatomy& anatomy, Body& body)
      : values_{point}, anatomy_(anatomy), body_(body) {}

  void apply(const SegmentScaling& scaling) {
    const double speed = values_.positive(scaling.wave_speed), radius = values_.positive(scaling.radius);
    const double stiffness = values_.positive(scaling.stiffness) * speed * speed;
    const double length = values_.positive(scaling.length), viscosity = values_.not_negative(scaling.wall_viscosity);
    const double pressure = values_.not_negative(scaling.reference_pressure);
    for (const std::size_t index : resolve(scaling.target)) {
      Branch& branch = body_.branches[index];
      Vessel& vessel = branch.vessel;
      branch.stiffness *= stiffness;
      if (scaling.keep_wave_speed) {
        branch.dilation *= radius;
      } else {
        vessel.radius_in *= radius;
        vessel.radius_out *= radius;
      }
      vessel.length *= length;
      if (length != 1) {
        body_.posture.length_factors.resize(body_.branches.size(), 1);
        body_.posture.length_factors[index] *= length;
      }
      vessel.viscosity = {vessel.viscosity.constant * viscosity, vessel.viscosity.over_radius * viscosity};
      vessel.reference_pressure *= pressure;
      if (const auto& term = scaling.wall_exponent) {
        vessel.stiffening = {values_.checked(*term, "an exponent of 1 or more, or -1", solver::is_valid_wall_exponent)};
      }
      if (const auto& term = scaling.collapse_pressure) {
        const auto is_below = [&](double mmhg) { return mmhg * units::mmhg < vessel.reference_pressure; };
        vessel.stiffening = {.collapse_pressure =
                                 values_.checked(*term, "less than the reference pressure", is_below) * units::mmhg};
      }
    }
  }

  void apply(const BedScaling& scaling) {
    const std::vector<std::size_t> chosen = resolve(scaling.target);
    const double resistance = values_.positive(scaling.resistance) / conductance_factor(scaling, chosen);
    const double compliance = values_.not_negative(scaling.compliance), r1 = values_.positive(scaling.r1);
    for (const std::size_t index : chosen) {
      OutletLaw& law = body_.branches[index].vessel.outlet;
      if (!has_resistance(law)) {
        throw BadModifier(scaling.resistance.key, describe(index) + " ends in no Windkessel or resistance to scale");
      }
      const std::optional<OutletLaw> changed = scaled(law, {resistance, compliance, r1});
      if (!changed) throw BadModifier(scaling.r1.key, describe(index) + " has a matched R1, and none of its own");
      law = *changed;
    }
  }

  void apply(const BedRegulation& regulation) {
    const auto within = [&](const Setting& term, const char* expected, double low, double high) {
      return values_.checked(term, expected, [&](double value) { return value >= low && value <= high; });
    };
    const solver::Regulation bed{.gain = within(regulation.gain, "a gain from 0 to 1", 0, 1),
                                 .least_factor = within(regulation.least_factor, "a factor from 0.01 to 1", 0.01, 1),
                                 .most_factor = within(regulation.most_factor, "a factor from 1 to 100", 1, 100)};
    for (const std::size_t index : resolve(regulation.target)) {
      Branch& branch = body_.branches[index];
      if (!has_resistance(branch.vessel.outlet)) {
        throw BadModifier(regulation.gain.key, describe(index) + " ends in no Windkessel or resistance to regulate");
      }
      branch.regulation = bed;
    }
  }

  void apply(const PostureModifier& modifier) {
    const auto turn = [&](double& angle, const Setting& term, const char* expected, double least, double most) {
      constexpr double degree = std::numbers::pi / 180, rounding = 1e-9;
      const auto is_within = [&](double more) {
        return angle / degree + more >= least - rounding && angle / degree + more <= most + rounding;
      };
      angle += values_.checked(term, expected, is_within) * degree;
    };
    turn(body_.posture.tilt, modifier.tilt, "a tilt from -90 to 90 degrees in all", -90, 90);
    for (const std::size_t side : {0, 1}) {
      if (!modifier.arms[side]) continue;
      turn(body_.posture.arm_elevations[side], modifier.arm_elevation, "an elevation from 0 to 180 degrees in all", 0,
           180);
    }
  }

  void apply(const AneurysmModifier& aneurysm) {
    const std::vector<Place> places = place(aneurysm.lesion);
    const auto middle = [](const Place& at) { return (at.whole.start + at.whole.end) / 2; };
    const Place& widest =
        *std::ranges::min_element(places, {}, [&](const Place& at) { return std::abs(middle(at) - 0.5); });
    const std::size_t index = widest.index();
    const double healthy = wall_at(body_.branches[index], body_.blood, middle(widest)).radius;
    const double size = values_.not_negative(aneurysm.diameter), stiffness = values_.positive(aneurysm.stiffness);
    const double radius = aneurysm.relative ? size * healthy : size * units::mm / 2;
    const bool widens = size != (aneurysm.relative ? 1 : 0);
    if (widens && radius < healthy) {
      throw BadModifier(aneurysm.diameter.key,
                        fmt::format("an aneurysm of {:.4g} mm is narrower than {}, of {:.4g} mm",
                                    2 * radius / units::mm, describe(index), 2 * healthy / units::mm),
                        aneurysm.relative ? "for no aneurysm, give 1" : "for no aneurysm, give 0");
    }
    if (!widens && stiffness == 1) return;
    for (const Place& at : places) {
      body_.branches[at.index()].sacs.push_back({at.whole.start, at.whole.end, widens ? radius : 0, stiffness});
    }
  }

  void apply(const StenosisModifier& stenosis) {
    const std::vector<Place> places = place(stenosis.lesion);
    const double severity = values_.checked(stenosis.severity, "a severity of 0 % or more and below 100 %",
                                            [](double value) { return value >= 0 && value < 100; });
    const double open = 1 - severity / 100;
    std::optional<solver::LongStenosis> whole;
    if (places.size() > 1) {
      const Place &first = places.front(), &last = places.back();
      whole = {{first.index(), first.whole.passage.is_reversed ? first.end : first.start},
               {last.index(), last.whole.passage.is_reversed ? last.start : last.end},
               (first.whole.end - first.whole.start) * body_.branches[first.index()].vessel.length};
    }
    for (const Place& at : places) {
      std::vector<solver::Stenosis>& stenoses = body_.branches[at.index()].stenoses;
      stenoses.push_back({at.start, at.end, stenosis.by_diameter ? open * open : open, whole});
      std::ranges::sort(stenoses, {}, &solver::Stenosis::start);
    }
  }

 private:
  /// A lesion in one artery.
  struct Place {
    LesionPart whole;
    double start, end;  // within that artery
    const std::string* key;

    [[nodiscard]] std::size_t index() const { return whole.passage.artery; }
  };

  [[nodiscard]] std::string describe(std::size_t index) const {
    return fmt::format("segment {} ({})", anatomy_.arteries[index].number, anatomy_.arteries[index].name);
  }

  [[nodiscard]] std::vector<std::size_t> resolve(const Target& target) const {
    std::vector<std::size_t> indices = target.fixed;
    for (const Setting& term : target.numbers) {
      const double number = term.formula(values_.point);
      const auto found = std::ranges::find(anatomy_.arteries, number, &Artery::number);
      if (found == anatomy_.arteries.end())
        throw BadModifier(term.key, fmt::format("there is no segment {:.4g}", number));
      const std::size_t index = found - anatomy_.arteries.begin();
      if (std::ranges::count(indices, index) == 0) indices.push_back(index);
    }
    return indices;
  }

  /// The factor g on the chosen beds' conductance G_c that gives G + (g − 1)·G_c = f·G.
  [[nodiscard]] double conductance_factor(const BedScaling& scaling, const std::vector<std::size_t>& chosen) const {
    const double wanted = values_.positive(scaling.total_conductance);
    if (wanted == 1) return 1;
    double total = 0, part = 0;
    for (const Branch& branch : body_.branches) total += outlet_conductance(branch, body_.blood);
    for (const std::size_t index : chosen) part += outlet_conductance(body_.branches[index], body_.blood);
    const double factor = 1 + (wanted - 1) * total / part;
    if (!(factor > 0)) {
      throw BadModifier(scaling.total_conductance.key,
                        fmt::format("expected a factor above {:.4g}, the share of the other beds, found {:.4g}",
                                    1 - part / total, wanted));
    }
    return factor;
  }

  [[nodiscard]] std::vector<LesionPart> parts_of(const Lesion& lesion) const {
    const std::vector<std::size_t> arteries = resolve(lesion.target);
    const std::optional<std::vector<Passage>> course = course_through(arteries, anatomy_);
    if (!course) throw BadModifier(lesion.key, "its segments do not follow each other", "list them in their order");
    const double whole = length_of(*course, body_) / units::mm;
    const double length = lesion.length ? values_.positive(*lesion.length) : whole;
    const double half = length / whole / 2, middle = lesion.position.formula(values_.point);
    if (middle >= 0 && middle <= 1) {
      std::vector<LesionPart> parts = lesion_parts(*course, middle - half, middle + half, anatomy_, body_);
      if (!parts.empty()) return parts;
    }
    const std::string vessel =
        describe(arteries.front()) + (arteries.size() > 1 ? " to " + describe(arteries.back()) : "");
    const std::string advice = "to take it through a branching, list its `segments`";
    if (lesion.length && length > whole * (1 + lesion_rounding)) {
      throw BadModifier(lesion.length->key,
                        fmt::format("a lesion of {:.4g} mm is longer than {}, of {:.4g} mm", length, vessel, whole),
                        advice);
    }
    throw BadModifier(lesion.position.key,
                      fmt::format("a lesion of {:.4g} mm stays within {} only if its middle is at a position from "
                                  "{:.4g} to {:.4g}, found {:.4g}",
                                  length, vessel, half, 1 - half, middle),
                      advice);
  }

  std::vector<Place> place(const Lesion& lesion) {
    std::vector<Place> places;
    for (const LesionPart& part : parts_of(lesion)) {
      Place& here = places.emplace_back(Place{part, std::max(part.start, 0.0), std::min(part.end, 1.0), &lesion.key});
      for (const Place& other : placed_) {
        if (other.index() != here.index() || other.end <= here.start || here.end <= other.start) continue;
        if (other.end - here.start < lesion_rounding) {
          here.start = other.end;
        } else if (here.end - other.start < lesion_rounding) {
          here.end = other.start;
        } else {
          throw BadModifier(lesion.key, fmt::format("it overlaps {} in {}", *other.key, describe(here.index())),
                            "change the position or length of one");
        }
      }
      placed_.push_back(here);
    }
    if (places.size() == 1) places[0].whole = {places[0].whole.passage, places[0].start, places[0].end};
    return places;
  }

  Values values_;
  const Anatomy& anatomy_;
  Body& body_;
  std::vector<Place> placed_;
};

}  // namespace

Heart modified_heart(const Modifiers& modifiers, const Point& point, Heart heart) {
  const Values values{point};
  for (const InflowScaling& scaling : modifiers.inflow) {
    heart = amplified(heart, values.positive(scaling.stroke_volume));
    heart.period /= values.positive(scaling.heart_rate);
    heart.ejection_time *= values.positive(scaling.ejection_time);
    heart.peak_flow_time *= values.positive(scaling.peak_flow_time);
    heart.reverse_volume *= values.not_negative(scaling.reverse_volume);
    heart.peak_flow_time = std::max(heart.peak_flow_time, values.not_negative(scaling.earliest_peak) * units::ms);
  }
  return heart;
}

double pre_ejection_factor(const Modifiers& modifiers, const Point& point) {
  double factor = 1;
  for (const InflowScaling& scaling : modifiers.inflow) factor *= Values{point}.positive(scaling.pre_ejection);
  return factor;
}

VentriclePlan modified_ventricle(const Modifiers& modifiers, const Point& point, const VentricleModel& model) {
  constexpr double cm2 = 1e-4;
  const Values values{point};
  VentriclePlan plan{model};
  VentricleChanges& changes = plan.changes;
  for (const InflowScaling& scaling : modifiers.inflow) {
    plan.size_factor *= values.positive(scaling.stroke_volume);
    plan.duration_factor *= values.positive(scaling.ejection_time);
  }
  for (const HeartScaling& scaling : modifiers.heart) {
    changes.contractility *= values.positive(scaling.contractility);
    changes.stiffness *= values.positive(scaling.stiffness);
    changes.filling_pressure *= values.positive(scaling.filling_pressure);
    changes.duration *= values.positive(scaling.duration);
    changes.valve_factor *= values.positive(scaling.valve_factor);
    changes.leak_area += values.not_negative(scaling.leak_area) * cm2;
    if (const double area = values.not_negative(scaling.valve_area); area > 0) changes.valve_area = area * cm2;
    const double percent = values.checked(scaling.ejection_fraction, "an ejection fraction from 5 to 95 %",
                                          [](double value) { return value == 0 || (value >= 5 && value <= 95); });
    if (percent > 0) plan.model.ejection_fraction = percent / 100;
    changes.refits = values.not_negative(scaling.refit) > 0 || changes.refits;
    if (!model.is_fitted && (percent > 0 || changes.refits)) {
      throw BadModifier(percent > 0 ? scaling.ejection_fraction.key : scaling.refit.key,
                        "this ventricle is given outright, and is not fitted");
    }
  }
  return plan;
}

void modify_arteries(const Modifiers& modifiers, const Point& point, const Anatomy& anatomy, Body& body) {
  ArteryEditor editor(point, anatomy, body);
  for (const auto& modifier : modifiers.segments) editor.apply(modifier);
  for (const auto& modifier : modifiers.beds) editor.apply(modifier);
  for (const auto& modifier : modifiers.aneurysms) editor.apply(modifier);
  for (const auto& modifier : modifiers.stenoses) editor.apply(modifier);
  for (const auto& modifier : modifiers.regulation) editor.apply(modifier);
  for (const auto& modifier : modifiers.postures) editor.apply(modifier);
}

}  // namespace pulsemill::population
