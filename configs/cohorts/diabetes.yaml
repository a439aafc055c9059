# Sourced (Elias et al. 2017): in type 2 diabetes the carotid-femoral pulse wave velocity is 12.5 against 10.4 m/s.
# Assumed: resistance and inflow are unchanged, so the pulse widens about the same mean pressure.
extends: parts/cohort
name: cohorts/diabetes
description: A stiffer aorta and iliac and femoral arteries, and slightly stiffer ones elsewhere

design:
  conditions:
    severity: [0, 0.5, 1, 1.5]  # assumed
  labels:
    severity: {long_name: "degree of stiffening; at 1 the aortic wave speed is 20 % higher"}

modifiers:
  diabetic_large_arteries:
    kind: scale_segments
    # Assumed: the iliac and femoral arteries too. They are much of the carotid-femoral path, and with the aorta alone
    # that PWV rises by half as much.
    segments: &large [aorta, 42, 43, 44, 46, 50, 52]
    wave_speed_factor: 1 + 0.2 * severity  # sourced
  diabetic_branches:
    kind: scale_segments
    segments: all
    except: *large
    wave_speed_factor: 1 + 0.05 * severity  # assumed
