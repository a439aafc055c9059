#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/formula.hpp"
#include "population/body/body.hpp"
#include "population/body/impossible.hpp"
#include "population/body/ventricle.hpp"
#include "population/design/point_set.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::population {

/// A modifier makes no sense at some point of the design.
class BadModifier : public solver::SubjectFailure {
 public:
  BadModifier(std::string config_key, const std::string& fault)
      : SubjectFailure(impossible_subject + config_key + ": " + fault), key(std::move(config_key)), problem(fault) {}
  BadModifier(std::string config_key, const std::string& fault, const std::string& advice)
      : SubjectFailure(impossible_subject + config_key + ": " + fault, advice),
        key(std::move(config_key)),
        problem(fault + "; " + advice) {}

  std::string key, problem;
};

/// A number in a modifier, as a formula of the design factors and, after them, of the changes in time.
struct Setting {
  Formula formula;
  std::string key;  ///< for messages
};

/// Some arteries: those of `fixed`, and those whose numbers the terms give.
struct Target {
  std::vector<std::size_t> fixed;
  std::vector<Setting> numbers;
};

/// Each term is a factor.
struct SegmentScaling {
  Target target;
  Setting stiffness, wave_speed, radius, length, wall_viscosity, reference_pressure;
  bool keep_wave_speed = false;                             ///< otherwise the tube law is read again at the new radius
  std::optional<Setting> collapse_pressure, wall_exponent;  ///< values and not factors; the first in mmHg
};

struct BedScaling {
  Target target;
  Setting resistance, compliance;
  Setting total_conductance;  ///< a factor on that of the whole body, brought about by these beds alone
  Setting r1;                 ///< on R1 alone
};

struct InflowScaling {
  Setting heart_rate, stroke_volume, ejection_time, peak_flow_time, reverse_volume;
  Setting earliest_peak;  ///< ms
  Setting pre_ejection;
};

struct BedRegulation {
  Target target;
  Setting gain, least_factor, most_factor;
};

/// See VentricleChanges. Areas are in cm², and the ejection fraction in %; 0 leaves each alone.
struct HeartScaling {
  Setting contractility, stiffness, filling_pressure, duration, valve_area, valve_factor, leak_area, ejection_fraction,
      refit;
};

struct Lesion {
  std::string key;
  Target target;                  ///< one artery, or several that follow each other
  Setting position;               ///< of its middle, as a fraction of their length
  std::optional<Setting> length;  ///< mm; by default theirs
};

struct StenosisModifier {
  Lesion lesion;
  Setting severity;  ///< %
  bool by_diameter = false;
};

struct AneurysmModifier {
  Lesion lesion;
  Setting diameter;  ///< at its widest: mm, or a factor if `relative`
  bool relative = false;
  Setting stiffness;
};

/// Its angles, in degrees, add to those of the others.
struct PostureModifier {
  Setting tilt, arm_elevation;
  std::array<bool, 2> arms{true, true};  ///< whether it raises the right one and the left
};

/// They act in this order, so a lesion is placed in the artery as scaled.
struct Modifiers {
  std::vector<InflowScaling> inflow;
  std::vector<SegmentScaling> segments;
  std::vector<BedScaling> beds;
  std::vector<AneurysmModifier> aneurysms;
  std::vector<StenosisModifier> stenoses;
  std::vector<BedRegulation> regulation;
  std::vector<HeartScaling> heart;
  std::vector<PostureModifier> postures;
  bool beds_follow_time = false;  ///< whether one of `beds` reads a Change

  /// Whether the inflow, the arteries or the posture may differ from the unmodified subject's.
  [[nodiscard]] bool may_change_body() const {
    return !(inflow.empty() && segments.empty() && beds.empty() && aneurysms.empty() && stenoses.empty() &&
             postures.empty());
  }
};

/// All throw BadModifier.
VentriclePlan modified_ventricle(const Modifiers& modifiers, const Point& point, const VentricleModel& model);
Heart modified_heart(const Modifiers& modifiers, const Point& point, Heart heart);
double pre_ejection_factor(const Modifiers& modifiers, const Point& point);
void modify_arteries(const Modifiers& modifiers, const Point& point, const Anatomy& anatomy, Body& body);

}  // namespace pulsemill::population
