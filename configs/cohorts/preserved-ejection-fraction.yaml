# Sourced, unverified: an ejection fraction of 50 % or more with a raised filling pressure, and a ventricle and arteries
# that stiffen together (Kawaguchi et al. 2003).
extends: parts/cohort
name: cohorts/preserved-ejection-fraction
description: A stiff ventricle under a high filling pressure, with stiff arteries

heart: {model: elastance}

design:
  conditions:
    severity: [0, 0.5, 1, 1.5]  # assumed
  labels:
    severity: {long_name: "degree of failure; at 1 the filling pressure is twice the healthy one"}

modifiers:
  stiff_ventricle:
    kind: scale_heart
    ventricle_stiffness_factor: 1 + 1.15 * severity  # assumed
    filling_pressure_factor: 1 + severity  # assumed
    contractility_factor: 1 + 0.3 * severity  # assumed
  stiff_arteries: {kind: scale_segments, segments: all, wave_speed_factor: 1 + 0.15 * severity}  # assumed
  constricted_beds: {kind: scale_beds, beds: all, resistance_factor: 1 + 0.2 * severity}  # assumed
