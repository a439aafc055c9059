# Sourced, but recalled (Smith et al. 1994): after a minute or more upright, the stroke volume is 30-45 % lower, the heart
# rate 15-30 % higher and the resistance 30-40 % higher. The mean pressure at the heart's level rises by 0-10 %.
extends: parts/cuffless
name: cohorts/standing
description: Adults of the United States lying, tilted and standing

design:
  conditions:
    - {tilt_deg: 0, upright: 0}
    - {tilt_deg: 30, upright: 0.5}
    - {tilt_deg: 90, upright: 1}
  labels:
    tilt_deg: {units: degree, long_name: tilt of the body from lying}
    upright: {long_name: sine of the tilt}

modifiers:
  gravity: {kind: posture, tilt_deg: tilt_deg}
  # The model pools no blood and has no baroreflex, so these stand for both. They go as the sine of the tilt: assumed.
  pooling:
    kind: scale_inflow
    stroke_volume_factor: 1 - 0.33 * upright  # within the sourced range
    heart_rate_factor: 1 + 0.2 * upright  # within the sourced range
    ejection_time_factor: 1 - 0.2 * upright  # assumed
    pre_ejection_period_factor: 1 + 0.3 * upright  # assumed
  constriction: {kind: scale_beds, beds: all, resistance_factor: 1 + 0.35 * upright}  # within that range
