#include "measurements/waves/channels/track.hpp"

#include <span>

#include "base/text/words.hpp"
#include "base/units.hpp"

namespace pulsemill::measurements {

void Track::convert(std::size_t first, const std::string& unit, const std::string& where) {
  if (first == 0) channel.unit = unit;
  if (first == values.size() || fold_name(unit) == fold_name(channel.unit)) return;
  for (const UnitKind kind : {UnitKind::pressure, UnitKind::flow}) {
    const auto from = unit_in(unit, kind), to = unit_in(channel.unit, kind);
    if (!from || !to) continue;
    for (double& value : std::span(values).subspan(first)) value *= *from / *to;
    return;
  }
  other_unit = quote(unit) + " " + where;
}

}  // namespace pulsemill::measurements
