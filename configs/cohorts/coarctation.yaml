# Sourced (ACC/AHA 2022): a significant coarctation has systolic pressure more than 20 mmHg higher in the arm than in
# the leg, or a peak-to-peak drop of more than 20 mmHg. The femoral pulse is late and weak.
extends: parts/cohort
name: cohorts/coarctation
description: A narrowing of 50 to 95 % by area just beyond the left subclavian, with no collaterals

design:
  conditions:
    severity: [0, 50, 75, 85, 90, 95]  # assumed; the gradient passes 20 mmHg only beyond 85 %
  labels:
    severity: {units: "%", long_name: severity of the coarctation by area}

modifiers:
  coarctation:
    kind: stenosis
    segment: descending thoracic aorta I
    area_severity_percent: severity
    length_mm: 10  # assumed
    position: 0.2  # assumed
