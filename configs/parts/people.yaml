# Adults of either sex and any height, before calibration: the prior of `pulsemill calibrate`, and the body of us-adults.
extends: healthy

design:
  kind: sobol
  subjects: 8192  # raising it keeps the first ones as they are
  seed: 0
  strata:
    - {age: [25, 75], female: 0.5, share: 1}
  correlated:
    ages: [25, 50, 75]
    by: female
    axes:  # the heights are assumed; the other spreads restate those of the age model
      height_m: {median: [[1.75], [1.62]], log_sd: 0.04}
      heart_rate_factor: {median: 1, log_sd: 0.15}
      mean_pressure_factor: {median: 1, log_sd: 0.08}
      stroke_volume_factor: {median: 1, log_sd: 0.23}
      wave_speed_factor: {median: 1, log_sd: [0.12, 0.175, 0.23]}
      diameter_factor: {median: 1, log_sd: 0.09}
      ejection_time_factor: {median: 1, log_sd: 0.04}
      compliance_factor: {median: 1, log_sd: 0.27}
  # Laid over a cohort, these people take the place of its own individuals.
  axes:
    diameter_sd: null
    heart_rate_sd: null
    ejection_time_sd: null
    mean_pressure_sd: null
    wave_speed_sd: null
    stroke_volume_sd: null
  labels:
    female: {long_name: "1 for a woman, 0 for a man"}

modifiers:
  # Assumed, as in `twin`: lengths and radii go as the height, and flows as its square. Sex changes nothing further.
  body_size:
    kind: scale_segments
    segments: all
    length_factor: &size height_m / 1.75
    radius_factor: *size
    keep_wave_speed: true
  heart_size:
    kind: scale_inflow
    stroke_volume_factor: &area (height_m / 1.75)^2
  bed_size:
    kind: scale_beds
    beds: all
    compliance_factor: *area
    resistance_factor: (1.75 / height_m)^2
  # As in `twin`: beside a small aorta, the Nektar1D-compatible wall coupling is least sure in this segment.
  elastic_intercostals: {kind: scale_segments, segments: intercostal arteries, wall_viscosity_factor: 0}

analysis:
  filters: null  # `plausible` has the limits of healthy people, which many real ones break
