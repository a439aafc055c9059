# Sourced (Shadman et al. 2004): the systolic pressures of the arms differ by 15 mmHg or more. In this model that takes
# a narrow vertebral artery as well, since a wide one feeds the arm in reverse with little loss.
extends: parts/cohort
name: cohorts/subclavian-stenosis
description: A stenosis of 50 to 99 % by area in the right or left subclavian, before the vertebral artery

design:
  conditions:  # assumed; segment 4 is on the right
    - {severity: 0, lesion_segment: 19, poor_collaterals: 0}
    - {severity: [50, 75, 90, 95], lesion_segment: [4, 19]}
    - {severity: [90, 95, 99], lesion_segment: [4, 19], poor_collaterals: 1}
  labels:
    severity: {units: "%", long_name: severity of the stenosis by area}
    lesion_segment: {long_name: number of the segment with the stenosis}
    poor_collaterals: {long_name: 1 if the vertebral artery on that side is narrow}

modifiers:
  subclavian_stenosis:
    kind: stenosis
    segment: lesion_segment
    area_severity_percent: severity
    length_mm: 20  # assumed
    position: 0.5  # assumed
  narrow_right_vertebral:
    kind: scale_segments
    segments: right vertebral
    radius_factor: 1 - 0.5 * poor_collaterals * (lesion_segment == 4)  # assumed
  narrow_left_vertebral:
    kind: scale_segments
    segments: left vertebral
    radius_factor: 1 - 0.5 * poor_collaterals * (lesion_segment == 19)  # assumed
