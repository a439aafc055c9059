# Sourced, but recalled: a bolus of phenylephrine raises the mean pressure by 20-30 mmHg and slows the heart by reflex
# (Bristow et al. 1969). The pre-ejection period lengthens with the afterload (Harris et al. 1967).
extends: parts/cuffless
name: recordings/vasoconstrictor
description: Two minutes round a bolus of a vasoconstrictor, in adults of the United States

design:
  subjects: 32  # individuals
  conditions:
    dose: [0, 1]  # assumed
  labels:
    dose: {long_name: "peak of the effect; 1 raises the resistance of all beds by 70 %"}

recording:
  duration_s: 120
  changes:  # assumed
    effect: {time_s: [10, 40, 60, 120], value: [0, dose, dose, 0.4 * dose]}
  rhythm:  # assumed
    seed: 1
    bands:
      breathing: {frequency_hz: 0.25, width_hz: 0.01, sd_ms: 15}
    filling_exponent: 0.5

output:
  sites: [AorticRoot, Brachial, Digital]
  signals: [pressure, ppg]
  sample_rate_hz: 125

modifiers:
  constriction: {kind: scale_beds, beds: all, resistance_factor: 1 + 0.7 * effect}  # assumed
  reflex:
    kind: scale_inflow
    heart_rate_factor: 1 - 0.15 * effect  # assumed
    stroke_volume_factor: 1 - 0.03 * effect  # assumed
    pre_ejection_period_factor: 1 + 0.08 * effect  # assumed
