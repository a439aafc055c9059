# Sourced, but recalled: the pressure in a limb changes by 0.78 mmHg for each cm of height (Netea et al. 2003), and the
# pulse reaches a raised finger tens of milliseconds later than a hanging one (Foo et al. 2005).
extends: parts/cuffless
name: cohorts/arm-height
description: Upright adults of the United States, with the left arm from hanging to overhead

design:
  conditions:
    arm_elevation_deg: [0, 45, 90, 135, 180]
  labels:
    arm_elevation_deg: {units: degree, long_name: elevation of the left arm from hanging}

modifiers:
  # Assumed: the heart and the beds are those of us-adults, whose cuff pressures were taken seated.
  gravity: {kind: posture, tilt_deg: 90, arm_elevation_deg: arm_elevation_deg, arms: left}
