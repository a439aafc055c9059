# Sourced (Elias et al. 2017): in type 2 diabetes the carotid-femoral wave speed is 12.5 against 10.4 m/s.
# Assumed: resistance and inflow are unchanged, so the pulse widens about the same mean pressure.
extends: parts/cohort
name: cohorts/diabetes
description: A stiffer aorta, and slightly stiffer arteries elsewhere

design:
  conditions:
    severity: [0, 0.5, 1, 1.5]  # assumed
  labels:
    severity: {long_name: "degree of stiffening; at 1 the aortic wave speed is 20 % higher"}

modifiers:
  diabetic_aorta:
    kind: scale_segments
    segments: aorta
    wave_speed_factor: 1 + 0.2 * severity  # sourced
  diabetic_branches:
    kind: scale_segments
    segments: all
    except: aorta
    wave_speed_factor: 1 + 0.05 * severity  # assumed
