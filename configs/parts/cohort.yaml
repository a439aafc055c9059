# The individuals that the built-in cohorts share. Each is simulated once unchanged, as its own control, and once as
# each case (the key `conditions`). The cohorts are not clinically validated.
#
# In them, "sourced" marks a figure from the study named, and "assumed" one that we chose and you may want to change.
extends: healthy

design:
  kind: sobol
  subjects: 256  # individuals; raising it keeps the first ones as they are
  seed: 1
  axes:  # assumed: the database's six properties, independent and within 2 SD
    age: {distribution: uniform, min: 25, max: 75}
    diameter_sd: &within_2_sd {distribution: normal, mean: 0, sd: 1, min: -2, max: 2}
    heart_rate_sd: *within_2_sd
    ejection_time_sd: *within_2_sd
    mean_pressure_sd: *within_2_sd
    wave_speed_sd: *within_2_sd
    stroke_volume_sd: *within_2_sd
