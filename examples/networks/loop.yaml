# A forearm whose two arteries meet again in the hand, all in one file. The figures are illustrative.
#   pulsemill run examples/networks/loop.yaml -o loop.h5
description: A loop, with walls given by their wave speed

blood: {density_kg_m3: 1060, viscosity_pa_s: 0.004}

network:
  reference_pressure_mmhg: 80
  wall_viscosity_kg_s: 0.6
  table:
    - {name: brachial, from_node: 1, to_node: 2, length_cm: 25, radius_mm: 2.2, wave_speed_m_s: 8}
    - {name: radial, from_node: 2, to_node: 3, length_cm: 24, radius_mm: 1.3, wave_speed_m_s: 10}
    # This one points towards the heart, so its flow comes out negative.
    - {name: ulnar, from_node: 3, to_node: 2, length_cm: 26, radius_mm: 1.5, wave_speed_m_s: 10}
    - {name: hand, from_node: 3, to_node: 4, length_cm: 5, radius_mm: 1.6, wave_speed_m_s: 11,
       resistance_mmhg_s_ml: 80, compliance_ml_mmhg: 0.006}

inflow:
  interpolation: monotone
  table: |
    time_ms, flow_ml_min
    0,       20
    100,     380
    300,     0
    450,     40
    900,     20
