# Sourced (Swillens et al. 2007): the sac sends an expansion wave back up the aorta, the stronger the wider it is.
extends: parts/cohort
name: cohorts/aortic-aneurysm
description: An abdominal aortic aneurysm of 30 to 70 mm, at ages 55 to 75

design:
  axes:
    age: {min: 55}  # sourced: the ages of Wang et al. (2021)
  conditions:
    severity: [0, 30, 45, 55, 70]  # assumed; repair starts at 55 mm (Paraskevas et al. 2009)
  labels:
    severity: {units: mm, long_name: "greatest diameter of the aneurysm, or 0 without one"}

modifiers:
  aneurysm:
    kind: aneurysm
    segment: abdominal aorta IV  # assumed: a cosine over all of the aorta below the kidneys
    diameter_mm: severity
    # Sourced (van Disseldorp et al. 2019): Eh is 3.2 times that of controls at 30-39 mm, and 4.7 times from 50 mm.
    stiffness_factor: 1 + 2.2 * (severity > 0) + 1.5 * (severity >= 50)
  stiffer_elsewhere:
    kind: scale_segments
    segments: all
    except: abdominal aorta IV
    wave_speed_factor: 1 + 0.15 * (severity > 0)  # assumed
