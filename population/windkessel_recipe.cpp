#include "population/windkessel_recipe.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <utility>

#include "population/body/impossible.hpp"
#include "solver/lumped/windkessel.hpp"
#include "solver/model/failure.hpp"
#include "solver/model/network.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::population {
namespace {

/// A quartic that is level at `apex`: q = level + a·x² + b·x³ + c·x⁴, with x = t − apex.
struct Quartic {
  double apex = 0, level = 0, a = 0, b = 0, c = 0;

  double operator()(double t) const {
    const double x = t - apex;
    return level + x * x * (a + x * (b + x * c));
  }
  [[nodiscard]] double slope(double t) const {
    const double x = t - apex;
    return x * (2 * a + x * (3 * b + x * 4 * c));
  }
};

/// The quartics level at `apex` that pass through `knot` with no curvature there: one for each c.
Quartic through_inflection(double apex, EjectionKnot knot, double c) {
  const double x = knot.time - apex;
  const double secant = (knot.flow - 1) / (x * x);  // a + b·x + c·x², while a + 3b·x + 6c·x² = 0
  return {apex, 1, 1.5 * (secant + c * x * x), -(secant + 5 * c * x * x) / (2 * x), c};
}

/// The quartics level at `trough` that end level at zero: one for each c.
Quartic ending_at(double end, EjectionKnot trough, double c) {
  const double x = end - trough.time;
  const double secant = -trough.flow / (x * x);  // a + b·x + c·x², while 2a + 3b·x + 4c·x² = 0
  return {trough.time, trough.flow, 3 * secant + c * x * x, -2 * (secant + c * x * x) / x, c};
}

/// The three pieces. Each depends linearly on its c, so the conditions that remain are solved from c = 0 and c = 1.
std::array<Quartic, 3> fit_pieces(EjectionKnot rise, double peak, EjectionKnot fall, double join, EjectionKnot trough) {
  const double start0 = through_inflection(peak, rise, 0)(0);
  const double start1 = through_inflection(peak, rise, 1)(0);

  const Quartic down0 = through_inflection(peak, fall, 0), down1 = through_inflection(peak, fall, 1);
  const Quartic back0 = ending_at(1, trough, 0), back1 = ending_at(1, trough, 1);
  const double down_value = down1(join) - down0(join), down_slope = down1.slope(join) - down0.slope(join);
  const double back_value = back1(join) - back0(join), back_slope = back1.slope(join) - back0.slope(join);
  const double value_gap = back0(join) - down0(join), slope_gap = back0.slope(join) - down0.slope(join);
  const double determinant = down_slope * back_value - down_value * back_slope;

  return {through_inflection(peak, rise, start0 / (start0 - start1)),
          through_inflection(peak, fall, (slope_gap * back_value - value_gap * back_slope) / determinant),
          ending_at(1, trough, (slope_gap * down_value - value_gap * down_slope) / determinant)};
}

double round_to(double step, double time) { return std::round(time / step) * step; }

enum WindkesselAxis : std::uint8_t { stroke_volume, heart_rate, outflow_pressure, resistance, compliance, impedance };

/// E, reverse flow included, s. The stroke volume is in m³ and the heart rate in 1/s.
double ejection_time(const EjectionLaw& law, double stroke_volume, double heart_rate) {
  return round_to(law.time_step, law.duration + law.per_volume * (stroke_volume - law.stroke_volume) +
                                     law.per_rate * (heart_rate - law.heart_rate));
}

/// Throws solver::SubjectFailure if the ejection does not fit in the beat, or has no room for its knots.
solver::Inflow quartic_inflow(const EjectionLaw& law, double stroke_volume, double heart_rate) {
  const double period = round_to(law.time_step, 1 / heart_rate);
  const double end = ejection_time(law, stroke_volume, heart_rate);
  if (!(end > 0 && end < period)) throw solver::SubjectFailure("the ejection does not fit in the beat");

  const auto share = [&](double time) { return round_to(law.time_step, time * end) / end; };
  const EjectionKnot rise{share(law.rise.time), law.rise.flow}, fall{share(law.fall.time), law.fall.flow};
  const EjectionKnot trough{share(law.trough.time), law.trough.flow};
  const double peak = share(law.peak_time), join = share(law.join_time);
  const std::array times{0.0, rise.time, peak, fall.time, join, trough.time, 1.0};
  if (std::ranges::adjacent_find(times, std::greater_equal{}) != times.end()) {
    throw solver::SubjectFailure("the ejection is too short to keep the knots of its shape apart");
  }

  const auto shape = [pieces = fit_pieces(rise, peak, fall, join, trough), peak, join, end](double time) {
    const double x = time / end;
    return x <= 0 || x > 1 - 1e-9 ? 0 : pieces[x <= peak ? 0 : x <= join ? 1 : 2](x);
  };

  // As in the original, it is the mean of the samples with both ends counted that equals SV·HR.
  double sum = 0;
  for (long n = 1; n < std::lround(end / law.time_step); ++n) sum += shape(n * law.time_step);
  if (!(sum > 0)) throw solver::SubjectFailure("the shape of the ejection has no forward volume");
  const double peak_flow = stroke_volume * heart_rate * (period / law.time_step + 1) / sum;
  return {period, [shape, peak_flow](double time) { return peak_flow * shape(time); }};
}

/// One rigid segment, `aorta`, for a site to lie on. It has no outlet yet.
solver::Network windkessel_stub(const WindkesselLaw& law) {
  const solver::Wall wall{.radius = law.root_radius};
  return {.segments = {{.name = "aorta", .from_node = 1, .to_node = 2, .wall = [wall](double) { return wall; }}}};
}

}  // namespace

const std::vector<solver::Quantity>& windkessel_parameters() {
  static const std::vector<solver::Quantity> parameters{
      {"wk_stroke_volume", "ml", "prescribed stroke volume"},
      {"wk_heart_rate", "1/min", "prescribed heart rate"},
      {"wk_outflow_pressure", "mmHg", "outflow pressure of the Windkessel"},
      {"wk_resistance", "mmHg s/ml", "total resistance of the Windkessel, its impedance included"},
      {"wk_compliance", "ml/mmHg", "compliance of the Windkessel"},
      {"wk_impedance", "mmHg s/ml", "characteristic impedance of the Windkessel"}};
  return parameters;
}

WindkesselRecipe::WindkesselRecipe(WindkesselLaw law, std::vector<std::size_t> axes)
    : law_(law), axes_(std::move(axes)) {
  const solver::Segment stub = windkessel_stub(law_).segments.front();
  stub_.arteries.push_back({.number = 1,
                            .name = stub.name,
                            .from_node = stub.from_node,
                            .to_node = stub.to_node,
                            .vessel = {.radius_in = law_.root_radius, .radius_out = law_.root_radius}});
}

std::vector<solver::Quantity> WindkesselRecipe::inputs() const {
  return {{"wk_ejection_time", "s", "prescribed ejection time, reverse flow included"}};
}

void WindkesselRecipe::build(const Point& point, std::uint64_t /*individual*/, Model& model) const {
  const auto given = [&](WindkesselAxis parameter) { return point[axes_[parameter]]; };
  const double volume = given(stroke_volume) * units::ml, rate = given(heart_rate) / units::minute;
  model.inputs.push_back(ejection_time(law_.ejection, volume, rate));
  if (given(heart_rate) < slowest_heart_rate) {
    impossible("the heart rate, {:.4g}/min, is below {:.4g}", given(heart_rate), slowest_heart_rate);
  }
  for (const WindkesselAxis positive : {stroke_volume, heart_rate, resistance, compliance}) {
    if (!(given(positive) > 0))
      throw solver::SubjectFailure(windkessel_parameters()[positive].name + " is not above 0");
  }
  const solver::Windkessel windkessel{.impedance = given(impedance) * units::mmhg / units::ml,
                                      .total_resistance = given(resistance) * units::mmhg / units::ml,
                                      .compliance = given(compliance) * units::ml / units::mmhg,
                                      .outflow_pressure = given(outflow_pressure) * units::mmhg};
  model.inflow = quartic_inflow(law_.ejection, volume, rate);
  model.network = windkessel_stub(law_);
  model.network.outlets.push_back({.node = 2,
                                   .r1 = windkessel.impedance,
                                   .r2 = windkessel.total_resistance - windkessel.impedance,
                                   .compliance = windkessel.compliance,
                                   .outflow_pressure = windkessel.outflow_pressure});
  model.lumped = windkessel;
}

double WindkesselRecipe::longest_duration(const Design& design) const {
  double longest = 0;
  for (const Point& point : design.probe({.axes = {axes_[heart_rate]}, .budget = 100, .tails = true})) {
    longest = std::max(longest, units::minute / std::max(point[axes_[heart_rate]], slowest_heart_rate));
  }
  return longest + law_.ejection.time_step;
}

}  // namespace pulsemill::population
