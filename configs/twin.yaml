# A patient-specific model, for `pulsemill fit`: the healthy adult, with twelve factors that are found from a cuff and
# whatever else was measured. docs/guides/fit.md says how to use it, and what it cannot do.
extends: healthy
name: twin
description: One person's model, fitted to their measurements

ageing:
  period_step_ms: 0  # a period in steps would spoil the derivatives

design:
  labels:
    height_m: {units: m, long_name: body height}
    body_size_factor: {long_name: factor on the size that the height implies}
    arm_wave_speed_factor: {long_name: factor on the wave speed of the arms}
    arm_radius_factor: {long_name: factor on the radii of the arms}
    wall_viscosity_factor: {long_name: factor on the viscosity of all walls}

modifiers:
  # As in cohorts/height-and-sex: lengths and radii go as the height, and flows as its square.
  body_size:
    kind: scale_segments
    segments: all
    length_factor: &size body_size_factor * height_m / 1.75
    radius_factor: *size
    keep_wave_speed: true
    wall_viscosity_factor: wall_viscosity_factor
  heart_size:
    kind: scale_inflow
    stroke_volume_factor: &area (body_size_factor * height_m / 1.75)^2
  bed_size:
    kind: scale_beds
    beds: all
    compliance_factor: *area
    resistance_factor: (1.75 / (body_size_factor * height_m))^2
  arms:
    kind: scale_segments
    segments: arms
    wave_speed_factor: arm_wave_speed_factor
    radius_factor: arm_radius_factor
    keep_wave_speed: true
  # A small aorta leaves this segment narrower at its inlet, where the terms of the Nektar1D-compatible wall coupling
  # are least sure. Without them, central pressure moves by less than 0.001 mmHg.
  elastic_intercostals: {kind: scale_segments, segments: intercostal arteries, wall_viscosity_factor: 0}

fit:
  # The parameters to estimate. A factor is exp(log_sd z), for a standard normal z. The SDs are assumed. A column with a
  # parameter's name fixes its value.
  unknowns:
    age: {distribution: uniform, min: 25, max: 75, range: [0, 125], nearest_for: [18, 100]}  # the age model's ends
    height_m: {median: 1.70, log_sd: 0.0574, range: [0.5, 2.5]}  # with the body size, an SD of 0.07
    heart_rate_bpm: {distribution: normal, mean: 75, sd: 11, min: 40, max: 110, range: [20, 250]}
    stroke_volume_factor: {log_sd: 0.25}
    ejection_time_factor: {log_sd: 0.10}
    mean_pressure_factor: {log_sd: 0.15}
    wave_speed_factor: {log_sd: 0.20}
    diameter_factor: {log_sd: 0.10}
    compliance_factor: {log_sd: 0.40}
    peak_flow_time_factor: {log_sd: 0.20}
    outflow_pressure_factor: {log_sd: 0.30}
    arm_wave_speed_factor: {log_sd: 0.15}
    arm_radius_factor: {log_sd: 0.12}
    wall_viscosity_factor: {log_sd: 0.50}
    body_size_factor: {log_sd: 0.04}

  # The observations. A column such as radial_pressure or digital_ppg needs no entry here.
  targets:
    cuff_sbp_mmhg: {index: SBP_b, sd: 3, range: [40, 320]}
    cuff_dbp_mmhg: {index: DBP_b, sd: 3, range: [20, 220]}
    stroke_volume_ml: {index: SV, log_sd: 0.10, range: [5, 300]}
    # Carotid-femoral PWV. The foot-to-foot value is not smooth, and is 5 % above the theoretical one.
    wave_speed_m_s: {index: PWVt_cf, scale: 1.05, log_sd: 0.08, range: [2, 40]}
    finger_ppg: {wave: ppg, site: Digital}
  errors: {pressure_mmhg: 3, mean_flow: 0.10, wave: 0.10}
  needs_pressure: true

  # `floor` is the model-error SD, which stands for all that is not fitted. Each was chosen on virtual people who differ
  # from the model.
  predictions:
    SBP_a: {floor: 1.5}
    DBP_a: {floor: 1.5}
    MBP_a: {floor: 1.5}
    PP_a: {floor: 1.5}
    CO: {log_floor: 0.15}
    SV: {log_floor: 0.15}
    wave_speed: {index: PWVt_cf, scale: 1.05, log_floor: 0.10}

  search: {difference_step: 0.1, longest_step: 2, discount_waves: true, restart: ejection_time_factor}
  # With fewer harmonics the iteration must treat them all nonlinearly, which costs more.
  solver: {max_frequency_hz: 80, tolerance_mmhg: 0.02, max_sweeps: 100, max_beats: 1}  # a wild trial fails soon

  caveats:
    - This method has not been validated against a catheter. Its pressures are on the scale of the cuff.
    - From a cuff alone it does no better than a regression, and it gives no pressure from a PPG alone.
