# Sourced (Baumgartner et al. 2017): severe is 1.0 cm2 or less, with a mean gradient of 40 mmHg and a jet of 4 m/s.
# Sourced (Minners et al. 2008): in patients 1.0 cm2 goes with 21 mmHg and 3.3 m/s, and 0.75 cm2 with 40 mmHg.
extends: parts/cohort
name: cohorts/aortic-stenosis
description: An aortic valve of 1.5 to 0.6 cm2, before a ventricle that has adapted to it or has not

heart: {model: elastance}

design:
  conditions:
    - {severity: 0, valve_area: 4, adapted: 0}
    - {severity: 1, valve_area: 1.5, adapted: [0, 1]}  # sourced: the limit of moderate
    - {severity: 2, valve_area: 1.0, adapted: [0, 1]}  # sourced: the limit of severe
    - {severity: 3, valve_area: 0.75, adapted: [0, 1]}  # assumed
    - {severity: 4, valve_area: 0.6, adapted: [0, 1]}  # assumed
  labels:
    severity: {long_name: grade of the valve stenosis}
    valve_area: {units: cm^2, long_name: area of the open aortic valve}
    adapted: {long_name: "1 if the ventricle has adapted, and keeps its stroke volume and ejection time"}

modifiers:
  narrow_valve: {kind: scale_heart, valve_area_cm2: valve_area, refit: adapted}
