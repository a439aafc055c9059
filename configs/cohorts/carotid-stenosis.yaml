# Sourced (Society of Radiologists in Ultrasound 2003): the peak velocity in the throat is 2-4 times that of the common
# carotid at 50-69 % by diameter (75-90 % by area), and over 4 times from 70 % (91 %). That ratio, and the same source's
# 1.25 and 2.3 m/s, are reached later here, or not at all: docs/evidence/cohorts.md says why.
extends: parts/cohort
name: cohorts/carotid-stenosis
description: A stenosis of 50 to 95 % by area in the right or left internal carotid

design:
  conditions:  # assumed; segment 12 is on the right
    - {severity: 0, lesion_segment: 16, poor_collaterals: 0}
    - {severity: [50, 75, 85, 91, 95], lesion_segment: [12, 16]}
    - {severity: [85, 91, 95], lesion_segment: [12, 16], poor_collaterals: 1}
  labels:
    severity: {units: "%", long_name: severity of the stenosis by area}
    lesion_segment: {long_name: number of the segment with the stenosis}
    poor_collaterals: {long_name: 1 if the communicating arteries of the circle of Willis are narrow}

modifiers:
  carotid_stenosis:
    kind: stenosis
    segment: lesion_segment
    area_severity_percent: severity
    length_mm: 10  # assumed
    position: 0.5  # assumed; at the artery's origin the ratio of velocities passes 4 too soon
  narrow_circle_of_willis:
    kind: scale_segments
    segments: [anterior communicating, right posterior communicating, left posterior communicating]
    radius_factor: 1 - 0.7 * poor_collaterals  # assumed
