# Sourced: as for cohorts/exercise, whose factors these are. The pre-ejection period falls by a third or more (Payne et
# al. 2006, recalled).
extends: parts/cuffless
name: recordings/exercise
description: Two minutes of rest, moderate cycling and recovery, in adults of the United States

design:
  subjects: 32  # individuals
  conditions:
    intensity: [0, 1]  # assumed
  labels:
    intensity: {long_name: "peak of the exercise; 1 is moderate cycling, with the heart rate 70 % higher"}

recording:
  duration_s: 120
  changes:  # assumed, and about three times as fast as in people
    effort: {time_s: [10, 40, 60, 80, 110], value: [0, intensity, intensity, 0.35 * intensity, 0]}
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
  working_heart:
    kind: scale_inflow
    heart_rate_factor: 1 + 0.7 * effort  # assumed
    stroke_volume_factor: 1 + 0.25 * effort  # assumed
    ejection_time_factor: 1 - 0.25 * effort  # assumed
    pre_ejection_period_factor: 1 - 0.25 * effort  # assumed, on top of what the heart rate does
  working_legs: {kind: scale_beds, beds: legs, total_conductance_factor: 1 + 0.85 * effort}  # assumed
