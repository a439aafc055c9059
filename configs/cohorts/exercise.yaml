# Sourced: over the aerobic range mean pressure rises by 10-30 % (Magosso and Ursino 2002), pulse pressure amplification
# rises and the augmentation index falls (Casey et al. 2008), and brachial systolic pressure rises (Tanaka et al. 2014).
extends: parts/cohort
name: cohorts/exercise
description: Light and moderate cycling

design:
  conditions:
    severity: [0, 0.5, 1]  # assumed
  labels:
    severity: {long_name: "intensity of exercise; 1 is moderate cycling, with the heart rate 70 % higher"}

modifiers:
  working_heart:
    kind: scale_inflow
    heart_rate_factor: 1 + 0.7 * severity  # assumed
    stroke_volume_factor: 1 + 0.25 * severity  # assumed
    ejection_time_factor: 1 - 0.2 * severity  # assumed
  working_legs:
    kind: scale_beds
    beds: legs
    total_conductance_factor: 1 + 0.85 * severity  # assumed, with all of the rise in the legs; 0.8 overshoots +30 %
