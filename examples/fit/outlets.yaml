# Tunes the five outlets of a small network to measured flows and pressures. The figures are illustrative.
#   pulsemill fit examples/fit/outlets.csv --config examples/fit/outlets.yaml -o outlets.h5 --save-config tuned.yaml
extends: ../networks/tree.yaml
description: Seven segments, with outlets tuned to flows and pressures

modifiers:
  walls: {kind: scale_segments, segments: all, stiffness_factor: wall_stiffness}

fit:
  outlets: {beds: all, log_sd: 1}  # estimates a factor on the resistance of each
  unknowns:
    wall_stiffness: {log_sd: 0.5}  # for the pulse pressure
  # The table's columns name the observations: a site, which here is the middle of a segment, and what was measured.
  errors: {mean_flow: 0.01, pressure_mmhg: 0.5}
  predictions:
    aortic_sbp: {index: ascending_aorta.SBP}
