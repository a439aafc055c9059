# Sourced (Aboyans et al. 2010): peripheral arterial disease has an ankle-brachial index of 0.90 or less.
# Assumed: the index falls steadily with severity, and gets there by 90 %.
extends: parts/cohort
name: cohorts/leg-stenosis
description: A stenosis of 50 to 95 % by area in the common iliac, external iliac or femoral artery of either leg

design:
  conditions:
    - {severity: 0, lesion_segment: 46}
    - {severity: [50, 75, 90, 95], lesion_segment: [42, 44, 46, 43, 50, 52]}  # assumed; the first three are on the left
  labels:
    severity: {units: "%", long_name: severity of the stenosis by area}
    lesion_segment: {long_name: number of the segment with the stenosis}

modifiers:
  leg_stenosis:
    kind: stenosis
    segment: lesion_segment
    area_severity_percent: severity
    length_mm: 20  # assumed
    position: 0.25  # assumed; it keeps the stenosis clear of the sites in the middle of segments 44 and 46
