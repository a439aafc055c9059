#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "solver/model/heart.hpp"

namespace pulsemill::solver {

/// All that the next step needs: each value now, and one step earlier.
struct HeartState {
  enum Value : std::size_t {
    volume,
    aortic_flow,
    mitral_flow,
    aortic_opening,
    mitral_opening,
    aortic_drop,
    mitral_drop,
    count
  };
  std::array<double, count> now{}, before{};

  /// With both valves shut.
  static HeartState at_rest(double filled) { return {{filled}, {filled}}; }

  /// That of an instant in diastole.
  static HeartState of(const HeartInstant& at) {
    const std::array<double, count> values{at.volume, at.flow, at.filling, 0, at.mitral_opening, at.drop, 0};
    return {values, values};
  }
};

/// Takes a Ventricle through equal steps of BDF2, against the load Ĥ = W + Z_c·Q_a.
class HeartStepper {
 public:
  HeartStepper() = default;
  HeartStepper(const Ventricle& ventricle, double density, double root_area, double impedance, double step)
      : aortic_(ventricle.aortic),
        mitral_(ventricle.mitral),
        unstressed_(ventricle.unstressed_volume),
        source_resistance_(ventricle.source_resistance),
        atrium_(ventricle.atrial_pressure),
        density_(density),
        per_root_area_(1 / root_area),
        impedance_(impedance),
        step_(step),
        h_(2 * step / 3),
        inertia_(density / h_) {
    aortic_.open_area = std::min(aortic_.open_area, root_area);
    aortic_.shut_area = std::min(aortic_.shut_area, aortic_.open_area);
  }

  [[nodiscard]] double open_area() const { return aortic_.open_area; }

  /// `elastance` and `load`, which is W, are those at the step's end.
  HeartInstant advance(HeartState& state, double elastance, double load) const {
    using enum HeartState::Value;
    const auto &now = state.now, &before = state.before;
    const auto history = [&](std::size_t i) { return (4 * now[i] - before[i]) * (1 / 3.0); };  // x* of BDF2
    const auto guess = [&](std::size_t i) { return 2 * now[i] - before[i]; };
    const auto midway = [&](std::size_t i) { return 1.5 * now[i] - 0.5 * before[i]; };

    std::array<double, HeartState::count> next;
    next[aortic_opening] = moved(aortic_, now[aortic_opening], midway(aortic_drop));
    next[mitral_opening] = moved(mitral_, now[mitral_opening], midway(mitral_drop));

    // Each valve sees Δp = p − r·Q, with the other's flow at its guess.
    const double stretch = history(volume) - unstressed_, filling = h_ * guess(mitral_flow),
                 emptying = h_ * guess(aortic_flow);
    const double source = source_resistance_ * elastance * (stretch + filling - emptying);
    next[aortic_flow] =
        flow_through(aortic_, next[aortic_opening], history(aortic_flow), elastance * (stretch + filling) - load,
                     elastance * h_ + source + impedance_, per_root_area_);
    next[mitral_flow] =
        flow_through(mitral_, next[mitral_opening], history(mitral_flow),
                     atrium_ - elastance * (stretch - emptying) + source * guess(aortic_flow), elastance * h_, 0);

    next[volume] = history(volume) + h_ * (next[mitral_flow] - next[aortic_flow]);
    const double pressure = elastance * (next[volume] - unstressed_) - source * next[aortic_flow];
    next[aortic_drop] = pressure - load - impedance_ * next[aortic_flow];
    next[mitral_drop] = atrium_ - pressure;
    state = {next, now};
    return {next[volume], pressure, next[aortic_flow], next[aortic_drop], next[mitral_flow], next[mitral_opening]};
  }

 private:
  /// ξ after a step; 1 + y + y²/2 stands for exp(y).
  [[nodiscard]] double moved(const Valve& valve, double opening, double drop) const {
    const double y = step_ * std::abs(drop) * (drop > 0 ? valve.opening_rate : valve.closing_rate);
    const double rest = (drop > 0 ? 1 - opening : opening) / (1 + y * (1 + y / 2));
    return drop > 0 ? 1 - rest : rest > 1e-30 ? rest : 0;  // subnormal numbers are slow
  }

  /// The root of κρ·Q|Q|/2 + a·Q = c, in a form that holds as A goes to 0. `recovery` is 1/A_root, or 0 for none.
  [[nodiscard]] double flow_through(const Valve& valve, double opening, double history, double p, double r,
                                    double recovery) const {
    const double area = valve.shut_area + opening * (valve.open_area - valve.shut_area), mass = inertia_ * valve.length;
    const double a = area * (mass + area * r), c = area * (mass * history + area * p);
    const double jet = c > 0 ? 1 - area * recovery : 1;
    return 2 * c / (a + std::sqrt(a * a + 2 * density_ * jet * jet * std::abs(c)));
  }

  Valve aortic_, mitral_;
  double unstressed_ = 0, source_resistance_ = 0, atrium_ = 0, density_ = 0, per_root_area_ = 0, impedance_ = 0;
  double step_ = 0, h_ = 0, inertia_ = 0;
};

}  // namespace pulsemill::solver
