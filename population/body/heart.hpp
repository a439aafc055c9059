#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "population/body/port_wave.hpp"
#include "solver/model/network.hpp"

namespace pulsemill::population {

/// The numbers that size one beat of inflow.
struct Heart {
  double period = 0;          ///< s
  double stroke_volume = 0;   ///< the net volume of the beat, m³
  double peak_flow_time = 0;  ///< s
  double ejection_time = 0;   ///< the end of forward flow, s
  double reverse_volume = 0;  ///< m³

  bool operator==(const Heart&) const = default;
};

/// The same beat with all its flow multiplied.
Heart amplified(Heart heart, double factor);

/// With the period rounded to a multiple of `step`, if that is not 0, and the mean flow kept.
Heart with_rounded_period(Heart heart, double step, bool is_down);

/// A beat in four phases (rise, fall, reverse flow, diastole), each of which is stretched and scaled to suit a heart.
/// A change of period therefore falls on diastole alone.
class InflowShape {
 public:
  /// Not-a-knot splines through evenly spaced values, then no flow. Reverse flow lasts this share of the ejection time.
  InflowShape(const std::vector<double>& rise, const std::vector<double>& fall, const std::vector<double>& reverse,
              double reverse_share);

  /// Finds the phases in a wave. Ejection ends where the flow first reaches zero after its peak, or else at the first
  /// minimum in the lower half of its range; reverse flow lasts while the flow then stays negative.
  explicit InflowShape(const solver::Inflow& measured);

  /// For an inlet whose flow is found and not given. Its stroke volume is a nominal one, on which only factors act.
  static InflowShape without_flow(double period);
  [[nodiscard]] bool has_flow() const { return phases_ != nullptr; }

  /// Adds the wave of the next prescribed boundary condition, which follows every change of the beat.
  void add_port(PortWave wave) { ports_.push_back(std::move(wave)); }

  /// The heart of the measured wave, for which inflow() is that very wave.
  [[nodiscard]] const Heart& measured_heart() const { return measured_heart_; }

  [[nodiscard]] bool has_reverse_flow() const { return reverse_share_ > 0; }

  /// The end of reverse flow, s.
  [[nodiscard]] double systole(const Heart& heart) const { return heart.ejection_time * (1 + reverse_share_); }

  /// Throws solver::SubjectFailure if no beat has these numbers. The other prescribed waves are those of the measured
  /// heart or, if the shape was not measured, of the subject's `healthy` one.
  [[nodiscard]] solver::Inflow inflow(const Heart& heart, const Heart& healthy) const;

  /// A beat that is dropped.
  [[nodiscard]] solver::Inflow silence(double period) const;

 private:
  struct Phase {
    std::function<double(double)> flow;  // of the fraction of the phase
    double mean = 0;
  };

  /// The factors on the phases' flows.
  struct Gains {
    double forward = 0, reverse = 0;
  };

  InflowShape() = default;
  void check(const Heart& heart) const;
  [[nodiscard]] PhaseStarts starts_of(const Heart& heart) const;
  [[nodiscard]] Gains gains_of(const Heart& heart) const;
  [[nodiscard]] solver::Inflow main_flow(const Heart& heart) const;
  [[nodiscard]] BeatChange change_between(const Heart& given, const Heart& heart) const;

  std::shared_ptr<const std::array<Phase, 4>> phases_;
  double reverse_share_ = 0;
  std::optional<solver::Inflow> measured_;
  Heart measured_heart_;
  std::vector<PortWave> ports_;
};

}  // namespace pulsemill::population
