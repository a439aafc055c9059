# The circle of Willis alone, driven by the whole body's pressures at its four arteries. It returns the whole body's flows.
#   pulsemill run examples/circle-of-willis/model.yaml -o willis.h5
description: The circle of Willis, with a pressure at each of four inlets

blood: {density_kg_m3: 1060, viscosity_pa_s: 0.0025}

network:
  table: network.csv
  reference_pressure_mmhg: 74.9
  outflow_pressure_mmhg: 33.2
  stiffness_k1_pa: 3.0e5
  stiffness_k2_per_m: -1350
  stiffness_k3_pa: 53849
  wall_viscosity_kg_s: 0.6
  wall_viscosity_over_radius_kg_m_s: 0.00075

inlets:
  right_carotid: {node: 6, table: pressures.csv, column: right_carotid_mmhg, interpolation: spline}
  left_carotid: {node: 16, table: pressures.csv, column: left_carotid_mmhg, interpolation: spline}
  right_vertebral: {node: 5, table: pressures.csv, column: right_vertebral_mmhg, interpolation: spline}
  left_vertebral: {node: 20, table: pressures.csv, column: left_vertebral_mmhg, interpolation: spline}

output:
  signals: [pressure, flow, velocity]
