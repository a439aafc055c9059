# Sourced (Hametner et al. 2017): at matched pressure, a reduced ejection fraction gives a lower central pulse pressure,
# a lower augmentation index and a shorter ejection.
extends: parts/cohort
name: cohorts/heart-failure
description: Reduced ejection fraction, as a small, short, fast beat at the same mean pressure

design:
  conditions:
    severity: [0, 0.5, 1, 1.5]  # assumed
  labels:
    severity: {long_name: "degree of heart failure; at 1 the stroke volume is 30 % lower"}

modifiers:
  failing_heart:
    kind: scale_inflow
    ejection_time_factor: 1 - 0.11 * severity  # sourced: 280 against 315 ms (Patel et al. 2020)
    stroke_volume_factor: 1 - 0.3 * severity  # assumed
    heart_rate_factor: 1 + 0.1 * severity  # assumed
  constricted_beds:
    kind: scale_beds
    beds: all
    resistance_factor: 1 / ((1 - 0.3 * severity) * (1 + 0.1 * severity))  # assumed: it keeps the mean pressure
