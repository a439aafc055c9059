# Sourced (Society of Radiologists in Ultrasound 2003): the peak velocity in the throat is 1.25-2.3 m/s and 2-4 times
# that of the common carotid at 50-69 % by diameter, and higher from 70 %. By area those are 75-90 % and 91 %.
extends: parts/cohort
name: cohorts/carotid-stenosis
description: A stenosis of 50 to 95 % by area in the right or left internal carotid

design:
  conditions:
    - {severity: 0, lesion_segment: 16}
    - {severity: [50, 75, 85, 91, 95], lesion_segment: [12, 16]}  # assumed; 12 is the right side
  labels:
    severity: {units: "%", long_name: severity of the stenosis by area}
    lesion_segment: {long_name: number of the segment with the stenosis}

modifiers:
  carotid_stenosis:
    kind: stenosis
    segment: lesion_segment
    area_severity_percent: severity
    length_mm: 20  # assumed
    position: 0.1  # assumed: just beyond the bifurcation
