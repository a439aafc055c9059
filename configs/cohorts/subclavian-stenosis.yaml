# Sourced (Shadman et al. 2004): the systolic pressures of the arms differ by 15 mmHg or more.
# Assumed: that, and reversed flow in the vertebral artery, come by 95 %.
extends: parts/cohort
name: cohorts/subclavian-stenosis
description: A stenosis of 50 to 97 % by area in the right or left subclavian, before the vertebral artery

design:
  conditions:
    - {severity: 0, lesion_segment: 19}
    - {severity: [50, 75, 90, 95, 97], lesion_segment: [4, 19]}  # assumed; 4 is the right side
  labels:
    severity: {units: "%", long_name: severity of the stenosis by area}
    lesion_segment: {long_name: number of the segment with the stenosis}

modifiers:
  subclavian_stenosis:
    kind: stenosis
    segment: lesion_segment
    area_severity_percent: severity
    length_mm: 20  # assumed
    position: 0.5  # assumed
