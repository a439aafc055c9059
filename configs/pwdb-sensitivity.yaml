# The preliminary study of Charlton et al. (2019), from which they chose the six properties of the database.
extends: pwdb
name: pwdb-sensitivity
description: 21 subjects aged 25, with each of ten properties alone at -1 and +1 SD

design: !replace
  kind: one_at_a_time
  axes:
    age: 25
    heart_rate_sd: [-1, 1]
    stroke_volume_sd: [-1, 1]
    ejection_time_sd: [-1, 1]
    peak_flow_time_sd: [-1, 1]
    reverse_volume_sd: [-1, 1]
    aortic_length_sd: [-1, 1]
    diameter_sd: [-1, 1]
    wave_speed_sd: [-1, 1]
    mean_pressure_sd: [-1, 1]
    compliance_sd: [-1, 1]
