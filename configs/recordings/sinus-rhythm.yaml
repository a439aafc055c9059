# For a multi-beat simulation of another population, copy the `recording` section into its config.
extends: healthy
name: recordings/sinus-rhythm
description: 30 s of heart-rate variability at ages 25, 50 and 75

design:
  axes:
    age: [25, 50, 75]

recording:
  duration_s: 30
  rhythm:
    seed: 1
    # Two peaks in the spectrum of the period, after McSharry et al. (2003). Their sizes are assumed.
    bands:
      mayer_waves: {frequency_hz: 0.1, width_hz: 0.01, sd_ms: 25}
      breathing: {frequency_hz: 0.25, width_hz: 0.01, sd_ms: 35}
    filling_exponent: 0.5  # assumed
