# What `pulsemill import` assumes, since centrelines give only the lumen. All six numbers are assumed.
mean_pressure_mmhg: 93
time_constant_s: 1.3  # of the whole model: its resistance times the compliance of its arteries and outlets
mean_velocity_m_s: 0.15  # in the inlet, or in all the outlets together if they are narrower
most_arterial_share: 0.7  # of that compliance; wide arteries get more flow, so that this holds
period_s: 0.8
ejection_time_s: 0.3

# The start of the config that it writes.
model: |
  blood: {density_kg_m3: 1060, viscosity_pa_s: 0.0035, profile_order: 9}  # assumed

  network:
    table: network.csv
    reference_pressure_mmhg: 80  # assumed: the pressure at which the arteries were imaged
    # The wall is assumed to be a healthy adult's. Its wave speed is 13.3 m/s / (diameter in mm)^0.3 (Reymond et al.
    # 2009), and its viscosity that of the Pulse Wave Database (Charlton et al. 2019).
    wave_speed_coefficient: 13.3
    wave_speed_exponent: 0.3
    wall_viscosity_kg_s: 0.6
    wall_viscosity_over_radius_kg_m_s: 0.0015
    max_r1_share: 0.5  # assumed: R1 matches its artery, but is at most half of the outlet's resistance

  # `pulsemill fit MEASUREMENTS.csv --config model.yaml` tunes the outlets, and the wall's wave speed by this factor.
  fit:
    outlets: {beds: all}
    unknowns:
      wall_speed_factor: {log_sd: 0.3}

  modifiers:
    wall: {kind: scale_segments, segments: all, wave_speed_factor: wall_speed_factor}
