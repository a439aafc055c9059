# Sourced (Lancellotti et al. 2013): severe is a leak of 0.3 cm2 or more, with 60 ml or 50 % flowing back.
extends: parts/cohort
name: cohorts/aortic-regurgitation
description: An aortic valve that leaks through 0.1 to 0.4 cm2, and a ventricle that has dilated

heart: {model: elastance}

design:
  conditions:
    severity: [0, 0.1, 0.2, 0.3, 0.4]  # sourced: 0.1 and 0.3 are the limits of moderate; the others are assumed
  labels:
    severity: {units: cm^2, long_name: area of the leak}

modifiers:
  leaking_valve:
    kind: scale_heart
    leak_area_cm2: severity
    contractility_factor: 1 / (1 + severity / 0.3)  # assumed: at 0.3 cm2 the ventricle is twice as large
    ventricle_stiffness_factor: 1 / (1 + severity / 0.3)  # assumed, likewise
