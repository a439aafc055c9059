# Ten-second strips of a finger clip's PPG, labelled with the arm's pressure. Each is of another person.
# The people and the clip are fitted to real ones. The rhythm, the noise and the spread of the lag are assumed.
extends: us-adults
name: recordings/us-adults-ppg
description: 4,096 labelled ten-second strips of a finger clip on adults of the United States, for training

design:
  subjects: 4096

recording:
  duration_s: 10
  rhythm:
    seed: 1
    bands:
      mayer_waves: {frequency_hz: 0.1, width_hz: 0.01, sd_ms: 25}
      breathing: {frequency_hz: 0.25, width_hz: 0.01, sd_ms: 35}
    filling_exponent: 0.5

output:
  sites: [Brachial, Digital]
  signals: [pressure, ppg]
  sample_rate_hz: 125

sensors:
  ppg:
    preset: finger_clip
    lag_s: [0.05, 0.2]  # assumed: fingers differ, by up to a factor of 2 either way from the preset's
    seed: 1
    noise: [0.005, 0.03]
    wander: [0, 0.3]
    breathing: [0.02, 0.15]
    bits: 10
