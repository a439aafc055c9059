#include "analysis/indices/pulse_indices.hpp"

#include <array>
#include <cmath>

#include "solver/model/units.hpp"

namespace pulsemill::analysis {
namespace {

struct NamedPoint {
  std::string_view name;
  std::string_view meaning;
  int Points::*point;
};

constexpr auto levels = std::to_array<NamedPoint>({{"sys", "systolic peak", &Points::s},
                                                   {"1in", "early systolic inflection", &Points::p1in},
                                                   {"1pk", "early systolic peak", &Points::p1pk},
                                                   {"2in", "late systolic inflection", &Points::p2in},
                                                   {"2pk", "late systolic peak", &Points::p2pk},
                                                   {"dic", "dicrotic notch", &Points::e},
                                                   {"dia", "diastolic peak", &Points::dia}});

constexpr auto second_derivative_waves = std::to_array<NamedPoint>({{"a", "a wave", &Points::a},
                                                                    {"b", "b wave", &Points::b},
                                                                    {"c", "c wave", &Points::c},
                                                                    {"d", "d wave", &Points::d},
                                                                    {"e", "e wave", &Points::e},
                                                                    {"f", "f wave", &Points::f}});

struct PulseKind {
  std::string_view prefix, units, slope_units;
  std::string_view of_signal, of_pulse;
  bool squared;
};

void add_points(Columns& columns, const Pulse& pulse, const PulseKind& kind) {
  const auto add_time = [&](const NamedPoint& at) {
    columns.add({kind.prefix, at.name, "_time"}, "s", {"time of the ", at.meaning, kind.of_pulse},
                pulse.time(pulse.points.*at.point));
  };
  for (const NamedPoint& at : levels) {
    const double level = pulse.x[pulse.points.*at.point];
    columns.add({kind.prefix, at.name}, kind.units, {at.meaning, kind.of_signal},
                kind.squared ? std::sqrt(level) : level);
    add_time(at);
  }
  columns.add({kind.prefix, "ms"}, kind.slope_units, {"maximum slope", kind.of_pulse}, pulse.x1[pulse.points.ms]);
  add_time({"ms", "maximum slope", &Points::ms});
  for (const NamedPoint& at : second_derivative_waves) {
    columns.add({kind.prefix, at.name}, "1/s^2",
                {at.meaning, " of the second derivative over the height", kind.of_pulse},
                pulse.x2[pulse.points.*at.point] / pulse.height(pulse.points.s));
    add_time(at);
  }
}

/// Σh/(fs·H) from one sample to another, both included, s.
double area_under(const Pulse& pulse, int first, int last) {
  if (pulse.points.e == 0) return not_found;
  const int count = last - first + 1;
  const double mean_height = summarise(pulse.x.samples().subspan(first - 1, count)).mean - pulse.x[1];
  return mean_height * count / (pulse.sample_rate * pulse.height(pulse.points.s));
}

}  // namespace

void add_pressure_points(Columns& columns, const Pulse& pressure) {
  add_points(columns, pressure, {"P", "mmHg", "mmHg/s", " of the pressure", " of the pressure", false});
}

void add_ppg_points(Columns& columns, const Pulse& squared) {
  add_points(columns, squared, {"PPG", "1", "1/s", " of the PPG", " of the squared PPG", true});
}

void add_augmentation(Columns& columns, const Pulse& pressure) {
  const Points& p = pressure.points;
  const double augmentation = pressure.x[p.p2pk] - pressure.x[p.p1in];
  columns.add("AP", "mmHg", "augmentation pressure", augmentation);
  columns.add("AI", "%", "augmentation index", 100 * augmentation / pressure.height(p.s));
  columns.add("Tr", "ms", "time to the reflected wave", pressure.time(p.p1in) / units::ms);
}

void add_shape_indices(Columns& columns, const Pulse& pulse, double height, bool is_pressure) {
  const std::string_view of = is_pressure ? " of the pressure" : " of the squared PPG";
  const Points& p = pulse.points;
  const auto t = [&](int point) { return pulse.time(point); };
  const auto h = [&](int point) { return pulse.height(point); };
  const auto add = [&](const char* name, std::string_view units, std::string_view meaning, double value) {
    columns.add(name, units, {meaning, of}, value);
  };
  const double a = pulse.x2[p.a], b = pulse.x2[p.b], c = pulse.x2[p.c], d = pulse.x2[p.d], e = pulse.x2[p.e];
  const double period = t(pulse.x.size()), delta = t(p.dia) - t(p.s);
  const double systolic_area = area_under(pulse, 1, p.e), diastolic_area = area_under(pulse, p.e, pulse.x.size());

  add("RI", "1", "reflection index", h(p.dia) / h(p.s));
  add("SI", "m/s", "stiffness index", quotient(height, delta));
  add("AGI_mod", "1", "modified ageing index", quotient(b - c - d, a));
  add("AGI", "1", "ageing index", quotient(b - c - d - e, a));
  add("AGI_informal", "1", "informal ageing index", quotient(b - e, a));
  add("CT", "s", "crest time", t(p.s));
  add("CT_over_height", "s/m", "crest time per body height", t(p.s) / height);
  add("CT_over_period", "1", "crest time over the period", t(p.s) / period);
  add("CT_over_systole", "1", "crest time over the length of systole", t(p.s) / t(p.e));
  add("t_systole", "s", "length of systole", t(p.e));
  add("t_diastole", "s", "length of diastole", period - t(p.e));
  add("delta_t", "s", "time from the systolic to the diastolic peak", delta);
  add("delta_t_over_period", "1", "time from the systolic to the diastolic peak over the period", delta / period);
  add("t_p1_dia", "s", "time from the early systolic to the diastolic peak", t(p.dia) - t(p.p1pk));
  add("t_p2_dia", "s", "time from the late systolic to the diastolic peak", t(p.dia) - t(p.p2pk));
  add("t_b_c", "s", "time from the b to the c wave", t(p.c) - t(p.b));
  add("t_b_d", "s", "time from the b to the d wave", t(p.d) - t(p.b));
  add("RI_p1", "1", "diastolic over early systolic peak", quotient(h(p.dia), h(p.p1pk)));
  add("RI_p2", "1", "diastolic over late systolic peak", quotient(h(p.dia), h(p.p2pk)));
  add("p2_over_p1", "1", "late systolic peak over early systolic inflection", quotient(h(p.p2pk), h(p.p1in)));
  add("A1", "s", "systolic area over the height", systolic_area);
  add("A2", "s", "diastolic area over the height", diastolic_area);
  add("IPA", "1", "inflection point area ratio", diastolic_area / systolic_area);
  add("IPAD", "1", "inflection point area ratio plus d/a", diastolic_area / systolic_area + quotient(d, a));
  add("relative_slope", "1/s", "maximum slope over the height", pulse.x1[p.ms] / h(p.s));
  add("b_over_a", "1", "b wave over a wave", quotient(b, a));
  add("c_over_a", "1", "c wave over a wave", quotient(c, a));
  add("d_over_a", "1", "d wave over a wave", quotient(d, a));
  add("e_over_a", "1", "e wave over a wave", quotient(e, a));
  add("slope_b_c", "1/s", "slope from the b to the c wave, over the a wave", quotient(c - b, a * (t(p.c) - t(p.b))));
  add("slope_b_d", "1/s", "slope from the b to the d wave, over the a wave", quotient(d - b, a * (t(p.d) - t(p.b))));
  add("spring_constant", is_pressure ? "mmHg/s^2" : "1/s^2", "spring constant",
      quotient(pulse.x2[p.s] * h(p.s), h(p.s) - h(p.ms)));
}

}  // namespace pulsemill::analysis
