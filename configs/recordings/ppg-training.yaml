# Ten-second strips of the finger's PPG, clean and as a sensor gives it, labelled with the arm's pressure.
# Each individual gives five strips, so split a training set by `control_subject`. Every setting here is assumed.
extends: parts/cohort
name: recordings/ppg-training
description: 5,000 labelled ten-second PPG strips of 1,000 individuals, for training

design:
  subjects: 1000
  conditions:
    - {tone: 0, effort: 0}
    - {tone: [-1, 1]}
    - {tone: [-1, 0.5], effort: 1}
  labels:
    tone: {long_name: "constriction of the beds; at 1 the resistance is 20 % higher"}
    effort: {long_name: "light effort; at 1 the heart is 20 % faster"}

modifiers:
  beds: {kind: scale_beds, beds: all, resistance_factor: 1 + 0.2 * tone}
  heart: {kind: scale_inflow, heart_rate_factor: 1 + 0.2 * effort, ejection_time_factor: 1 - 0.07 * effort}

recording:
  duration_s: 10
  rhythm:
    seed: 1
    bands:
      mayer_waves: {frequency_hz: 0.1, width_hz: 0.01, sd_ms: 25}
      breathing: {frequency_hz: 0.25, width_hz: 0.01, sd_ms: 35}
    filling_exponent: 0.5

output:
  sites: [Brachial, Digital]
  signals: [pressure, ppg]
  sample_rate_hz: 125

sensors:
  ppg: {seed: 1, noise: [0.005, 0.03], wander: [0, 0.3], breathing: [0.02, 0.15], bits: 10}
