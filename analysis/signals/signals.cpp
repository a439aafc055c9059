#include "analysis/signals/signals.hpp"

#include <optional>

#include "analysis/signals/derived.hpp"

namespace pulsemill::analysis {
namespace {

template <std::vector<double> SiteWaves::*wave>
std::span<const double> as_held(const SiteWaves& site, std::vector<double>& /*room*/) {
  return site.*wave;
}

template <std::vector<double> (*derive)(const SiteWaves&)>
std::span<const double> worked_out(const SiteWaves& site, std::vector<double>& room) {
  return room = derive(site);
}

/// Nothing for the number after the last.
std::optional<SignalKind> define(Signal signal) {
  switch (signal) {
    case Signal::pressure:
      return SignalKind({"pressure", "mmHg", "blood pressure"}, {"P", "mmHg", "mmHg"}, as_held<&SiteWaves::pressure>);
    case Signal::velocity:
      return SignalKind({"velocity", "m/s", "flow velocity"}, {"U", "m_per_s", "m/s"}, as_held<&SiteWaves::velocity>);
    case Signal::area:  // the published MAT files say m3
      return SignalKind({"area", "m^2", "luminal area"}, {"A", "m2", "m2"}, as_held<&SiteWaves::area>);
    case Signal::ppg:
      return SignalKind({"ppg", "1", "photoplethysmogram, from 0 to 1"}, {"PPG", "au", "au"}, as_held<&SiteWaves::ppg>);
    case Signal::flow:
      return SignalKind({"flow", "m^3/s", "volume flow"}, {"Q", "m3_per_s", "m3/s"}, as_held<&SiteWaves::flow>);
    case Signal::centreline_velocity:
      return SignalKind({"centreline_velocity", "m/s", "velocity on the axis"}, {"Uc", "m_per_s", "m/s"},
                        worked_out<centreline_velocity>);
    case Signal::wall_shear_stress:
      return SignalKind({"wall_shear_stress", "Pa", "wall shear stress"}, {"WSS", "Pa", "Pa"},
                        worked_out<wall_shear_stress>);
    case Signal::forward_pressure:
      return SignalKind({"forward_pressure", "mmHg", "forward wave of pressure"}, {"Pf", "mmHg", "mmHg"},
                        worked_out<forward_pressure>);
    case Signal::backward_pressure:
      return SignalKind({"backward_pressure", "mmHg", "backward wave of pressure"}, {"Pb", "mmHg", "mmHg"},
                        worked_out<backward_pressure>);
    case Signal::wave_intensity:
      return SignalKind({"wave_intensity", "W/(m^2 s^2)", "net wave intensity"}, {"WI", "W_per_m2_s2", "W/(m2 s2)"},
                        worked_out<wave_intensity>);
  }
  return std::nullopt;
}

}  // namespace

const std::vector<SignalKind>& signal_kinds() {
  static const std::vector<SignalKind> kinds = [] {
    std::vector<SignalKind> all;
    while (const auto kind = define(static_cast<Signal>(all.size()))) all.push_back(*kind);
    return all;
  }();
  return kinds;
}

std::vector<std::string> signal_names(Signal last) {
  std::vector<std::string> names;
  for (const SignalKind& kind : signal_kinds()) names.push_back(kind.quantity.name);
  names.resize(static_cast<std::size_t>(last) + 1);
  return names;
}

}  // namespace pulsemill::analysis
