# Sourced: brachial pressure of 140/90 mmHg or more, a higher PWV (van Hout et al. 2021), and a wider central
# pulse (Mariscal-Harana et al. 2021, whose hypertensive patients had 1.39 times the ratio of pressure to flow).
extends: parts/cohort
name: cohorts/hypertension
description: Higher resistance, stiffer arteries and less compliant beds, at the same cardiac output

design:
  conditions:
    severity: [0, 0.5, 1, 1.5]  # assumed
  labels:
    severity: {long_name: "degree of hypertension; at 1 the resistance is 35 % higher"}

modifiers:
  hypertensive_arteries:
    kind: scale_segments
    segments: all
    wave_speed_factor: 1 + 0.2 * severity  # assumed
    reference_pressure_factor: 1 + 0.25 * severity  # assumed: it follows the diastolic pressure, or the arteries swell
  hypertensive_beds:
    kind: scale_beds
    beds: all
    resistance_factor: 1 + 0.35 * severity  # assumed
    compliance_factor: 1 - 0.3 * severity  # assumed
