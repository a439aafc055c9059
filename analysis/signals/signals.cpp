#include "analysis/signals/signals.hpp"

#include <optional>

namespace pulsemill::analysis {
namespace {

template <std::vector<double> SiteWaves::*wave>
std::span<const double> as_held(const SiteWaves& site, std::vector<double>& /*room*/) {
  return site.*wave;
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

std::vector<std::string> signal_names() {
  std::vector<std::string> names;
  for (const SignalKind& kind : signal_kinds()) names.push_back(kind.quantity.name);
  return names;
}

}  // namespace pulsemill::analysis
