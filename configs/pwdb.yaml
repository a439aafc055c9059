# Charlton et al. (2019), "Modeling arterial pulse waves in healthy aging", Am J Physiol Heart Circ Physiol
# 317:H1062-H1085. `pulsemill list parts/pwdb-model` prints the model's constants.
extends: healthy
name: pwdb
description: The Pulse Wave Database, 4,374 healthy adults aged 25 to 75

design:
  # The published subject numbers, which depend on the order of these design factors.
  kind: pwdb_grid
  axes:
    age: [25, 35, 45, 55, 65, 75]
    diameter_sd: [-1, 0, 1]
    heart_rate_sd: [-1, 0, 1]
    ejection_time_sd: [-1, 0, 1]
    mean_pressure_sd: [-1, 0, 1]
    wave_speed_sd: [-1, 0, 1]
    stroke_volume_sd: [-1, 0, 1]

analysis:
  # The published transit times are one sample (2 ms) too long. We keep that rule here, so that the PWVs can be
  # compared with the published ones. `exact`, the default, gives the true times.
  transit_rule: published
