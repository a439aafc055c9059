# TUNED: a body and a finger clip that were chosen to give the beats of 107 people of the PPG-BP database (Liang et al.
# 2018). It has their shapes at each age better than the preset finger_clip does, but not for reasons of physiology.
extends: parts/cohort
name: finger-ppg-tuned
description: Finger-clip beats whose body and sensor are tuned to one hospital's patients

design:
  subjects: 1024

# The first three have the names of parts/people's, so that a population laid over this one scales the body once.
modifiers:  # sourced: 0.92 is these people's mean height, 1.61 m, over 1.75
  body_size: {kind: scale_segments, segments: all, length_factor: 0.92, radius_factor: 0.92, keep_wave_speed: true}
  heart_size: {kind: scale_inflow, stroke_volume_factor: 0.92^2}
  bed_size: {kind: scale_beds, beds: all, compliance_factor: 0.92^2, resistance_factor: 1 / 0.92^2}
  arms: {kind: scale_segments, segments: arms, wave_speed_factor: 1.3}  # fitted

sensors:
  # Fitted. No device varies its high-pass so; the range stands for variation that is not modelled.
  ppg: {preset: finger_clip, lag_s: [0.04, 0.09], high_pass_hz: [0.25, 1]}
