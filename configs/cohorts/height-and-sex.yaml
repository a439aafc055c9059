# Sourced: shorter people have a higher augmentation index and central systolic pressure and an earlier reflection, at
# much the same brachial pressure and aortic PWV (Reeve et al. 2014). At equal height, elderly women have a
# higher augmentation index and pulse pressure than men (Gatzka et al. 2001).
extends: parts/cohort
name: cohorts/height-and-sex
description: Men and women of 1.52 to 1.95 m; the control is a man of 1.75 m

design:
  conditions:  # assumed
    - {height: [1.75, 1.55, 1.65, 1.85, 1.95], female: 0}
    - {height: [1.52, 1.62, 1.75], female: 1}
  labels:
    height: {units: m, long_name: body height}
    female: {long_name: "1 for a woman, 0 for a man"}

modifiers:
  body_size:
    kind: scale_segments
    segments: all
    length_factor: height / 1.75  # assumed
    # Assumed. Diameters go as the root of the body's surface (Sluysmans and Colan 2005), and are smaller in women
    # (Sandgren et al. 1999).
    radius_factor: height / 1.75 * (1 - 0.08 * female)
    keep_wave_speed: true  # sourced
    wave_speed_factor: 1 + 0.13 * female * (age >= 65)  # sourced (Gatzka et al. 2001); the age is assumed
  heart_size:
    kind: scale_inflow
    stroke_volume_factor: (height / 1.75)^2  # assumed
  bed_size:
    kind: scale_beds
    beds: all
    compliance_factor: (height / 1.75)^2  # assumed
    resistance_factor: (1.75 / height)^2  # assumed
