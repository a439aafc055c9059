# A global sensitivity analysis of the ten properties of Charlton et al. (2019), for `pulsemill sensitivity`.
extends: healthy
name: pwdb-sobol
description: Subjects aged 55, for the Sobol indices of ten properties

design:
  kind: sensitivity
  samples: 1024
  axes:
    age: 55
    # Assumed: independent, and normal within 2 SD.
    heart_rate_sd: &within_2_sd {distribution: normal, mean: 0, sd: 1, min: -2, max: 2}
    stroke_volume_sd: *within_2_sd
    ejection_time_sd: *within_2_sd
    peak_flow_time_sd: *within_2_sd
    reverse_volume_sd: {distribution: normal, mean: 0, sd: 1, min: -1.15, max: 2}  # below -1.158 the volume is negative
    aortic_length_sd: *within_2_sd
    diameter_sd: *within_2_sd
    wave_speed_sd: *within_2_sd
    mean_pressure_sd: *within_2_sd
    compliance_sd: *within_2_sd

output:
  sites: [AorticRoot, Radial]
  signals: [pressure]
