# Sourced, unverified: an ejection fraction of 40 % or less. Sourced (Patel et al. 2020): ejection is 0.89 times as long.
extends: parts/cohort
name: cohorts/reduced-ejection-fraction
description: A weak, dilated ventricle under a high filling pressure

heart: {model: elastance}

design:
  conditions:
    severity: [0, 0.33, 0.67, 1]  # assumed
  labels:
    severity: {long_name: "degree of failure; at 1 the contractility is a third"}

modifiers:
  weak_ventricle:
    kind: scale_heart
    contractility_factor: 0.33^severity  # assumed
    ventricle_stiffness_factor: 1.3^severity  # assumed
    filling_pressure_factor: 2.25^severity  # assumed: 18 mmHg at severity 1
  fast_heart: {kind: scale_inflow, heart_rate_factor: 1 + 0.1 * severity}  # assumed
  constricted_beds: {kind: scale_beds, beds: all, resistance_factor: 1 + 0.15 * severity}  # assumed
