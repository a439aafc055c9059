# Like atrial fibrillation: the periods are independent of each other, and a beat is weak after a short one.
extends: healthy
name: recordings/irregular-rhythm
description: 30 s of an irregular rhythm at ages 55, 65 and 75

design:
  axes:
    age: [55, 65, 75]

recording:
  duration_s: 30
  rhythm:
    seed: 1
    irregularity: 0.24  # assumed: the SD of the period over its mean
    filling_exponent: 0.7  # assumed
