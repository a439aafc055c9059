#include "solver/periodic/update_schedule.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace pulsemill::solver {
namespace {

constexpr double least_weight = 1 / 32.0;  // assumed; it bounds the error within a narrow vessel itself

/// κ. An error of pressure comes with one of flow, which is the larger where the flow's pulse is: a wave that runs one
/// way has U/c = 2e.
double nonlinearity_of(double strain, double mach) {
  return strain + mach * std::max(1.0, mach / (2 * strain + std::numeric_limits<float>::epsilon()));
}

}  // namespace

void UpdateSchedule::start(const Mesh& mesh, const BeatState& state) {
  mesh_ = &mesh;
  state_ = &state;
  chosen_.reserve(mesh.elements.size());
  trace_changes_.resize(mesh.traces);
  standings_.clear();
  const double widest = std::ranges::max(mesh.elements, {}, &Element::tau).tau;
  for (const Element& element : mesh.elements) {
    const auto [resistance, inertance] = series_impedance(element, state.linear);
    const double weight = std::max(element.tau / widest, least_weight);
    standings_.push_back({.level_gain = static_cast<float>(weight * (1 + resistance * element.tau)),
                          .transit_time = static_cast<float>(weight * inertance * element.tau)});
  }
  make_all_due();
}

void UpdateSchedule::make_all_due() {
  chosen_.clear();
  for (Standing& standing : standings_) {
    standing.nonlinearity = 1;
    standing.change = INFINITY;
  }
}

std::span<const int> UpdateSchedule::choose(double frequency, double negligible) {
  chosen_.clear();
  greatest_effect_left_ = 0;
  for (int e = 0; e < std::ssize(standings_); ++e) {
    Standing& standing = standings_[e];
    const double gain = standing.nonlinearity * (standing.level_gain + frequency * standing.transit_time);
    if (gain * standing.change < negligible) {
      greatest_effect_left_ = std::max(greatest_effect_left_, gain * standing.change);
    } else {
      chosen_.push_back(e);
    }
  }
  return chosen_;
}

double UpdateSchedule::record_iteration(const NonlinearTerms& terms) {
  double worst = 0;
  for (const int e : chosen_) {
    const Element& element = mesh_->elements[e];
    double strain = 0, mach_squared = 0, kinetic = 0;
    for (int i = element.first_point; i < element.first_point + element.points; ++i) {
      const Point& point = mesh_->points[i];
      const double s = state_->steady.s[i];
      const Extremes extremes = terms.extremes(i);
      strain = std::max(strain, std::abs(point.exponent * (1 - extremes.least_s / s)));
      mach_squared = std::max(mach_squared, extremes.most_mach_squared);
      kinetic = std::max(kinetic, extremes.most_kinetic);
    }
    // The traces are of total pressure, so they do not show the change that a new E makes to P = H − E.
    Standing& standing = standings_[e];
    standing.nonlinearity = static_cast<float>(nonlinearity_of(strain, std::sqrt(mach_squared)));
    standing.change = std::abs(static_cast<float>(kinetic) - standing.peak_kinetic) / 2;
    standing.peak_kinetic = static_cast<float>(kinetic);
    worst = std::max<double>(worst, std::min(standing.nonlinearity, 1.0F) * standing.change);
  }
  return std::max(add_changes(), worst);
}

/// Of the traces. Returns the greatest.
double UpdateSchedule::add_changes() {
  return vectorised([&] {
    float worst = 0, total = 0;
    for (std::size_t i = 0; i < trace_changes_.size(); ++i) {
      const float square = sum_of_lanes(state_->trace_squares[i].sum);
      trace_changes_[i] = std::sqrt(square);
      worst = std::max(worst, square);
      total += square;
    }
    for (std::size_t e = 0; e < standings_.size(); ++e) {
      const auto [first, second] = mesh_->elements[e].traces;
      standings_[e].change += std::max(trace_changes_[first], trace_changes_[second]);
    }
    return std::isfinite(total) ? std::sqrt(worst) : INFINITY;
  });
}

}  // namespace pulsemill::solver
