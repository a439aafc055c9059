#include "io/network/ports.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/network/inflow.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io {
namespace {

using PortKind = solver::Port::Kind;

PortWave read_port(const ConfigNode& entry, bool is_inlet, const NetworkNodes& nodes, Warnings& warnings) {
  entry.allow_keys(
      {"node", "table", "column", "unit", "signal", "interpolation", "period_s", "pressure_mmhg", "flow_ml_s"});
  if (!entry["node"]) entry["node"].expected("the node of this end");
  const ConfigNode pressure = entry["pressure_mmhg"], flow = entry["flow_ml_s"];
  if (std::ranges::count(std::array{!entry["table"], !pressure, !flow}, false) != 1) {
    entry.fail("expected one of table, pressure_mmhg and flow_ml_s");
  }
  PortWave read{.port = {nodes.named_by(entry["node"])}, .is_constant = !entry["table"], .entry = entry};
  bool is_pressure = static_cast<bool>(pressure);
  if (read.is_constant) {
    const double value = is_pressure ? pressure.number() * units::mmhg : flow.number() * units::ml;
    read.wave = {entry["period_s"].number_or(1, Range::positive()), [value](double /*time*/) { return value; }};
  } else {
    is_pressure = holds_pressure(entry);
    read.wave = read_wave(entry, is_pressure, warnings);
  }
  if (!is_inlet && !is_pressure)
    entry.fail("an outlet takes a pressure; for a flow, make it an inlet with a negative one");
  read.port.kind = !is_inlet ? PortKind::outlet_pressure : is_pressure ? PortKind::inlet_pressure : PortKind::inflow;
  return read;
}

}  // namespace

void PortWave::require_period(double period) const {
  if (is_constant || std::abs(wave.period / period - 1) <= 1e-3) return;
  entry.fail("its period is " + format_number(wave.period, 5) + " s, and that of the first inlet " +
             format_number(period, 5) +
             " s; all waves must share one period and one clock, so repeat the shorter in its table");
}

std::vector<PortWave> read_ports(const ConfigNode& root, const NetworkNodes& nodes, Warnings& warnings) {
  std::vector<PortWave> ports;
  for (const char* section : {"inlets", "outlets"}) {
    if (root[section].is_list()) root[section].expected("a map from a name of your choice to each of them");
    for (const auto& [name, entry] : root[section].entries()) {
      const PortWave read = read_port(entry, section == std::string_view("inlets"), nodes, warnings);
      for (const PortWave& other : ports) {
        if (other.port.node == read.port.node)
          entry["node"].fail(other.entry.path() + " is at this node too; keep one");
      }
      ports.push_back(read);
    }
  }
  return ports;
}

Inlets sort_ports(const ConfigNode& root, std::vector<PortWave> ports, int inlet_node, Warnings& warnings) {
  if (std::ranges::count(ports, PortKind::inlet_pressure, [](const PortWave& read) { return read.port.kind; }) > 1) {
    warnings.push_back(root["inlets"].describe(
        "pressures at several inlets fix their flows poorly: 1 mmHg more at one carotid raises its flow by half. Where "
        "they were measured apart, prescribe flows instead"));
  }
  Inlets inlets;
  const auto first = std::ranges::find(ports, inlet_node, [](const PortWave& read) { return read.port.node; });
  if (first != ports.end()) {
    if (root["inflow"]) first->entry["node"].fail("`inflow` enters at this node too; keep one of them");
    if (first->port.kind == PortKind::outlet_pressure) first->entry["node"].fail("this node is the inlet");
    if (const auto varying = std::ranges::find(ports, false, &PortWave::is_constant);
        first->is_constant && varying != ports.end()) {
      first->wave.period = varying->wave.period;
    }
    if (first->port.kind == PortKind::inflow) {
      inlets.flow = first->wave;
      ports.erase(first);
    } else {
      inlets.pressure_period = first->wave.period;
    }
  }
  inlets.ports = std::move(ports);
  return inlets;
}

}  // namespace pulsemill::io
