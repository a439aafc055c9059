# The adults of us-adults, for work on cuffless pressure. Each is simulated as its own control, and as each case.
# The cohorts are not clinically validated. "Sourced" marks a figure from the study named, and "assumed" one of ours.
extends: us-adults

network:
  collapse_pressure_mmhg: -10  # sourced, unverified (Mynard and Smolich 2015): the wave speed then answers pressure

design:
  subjects: 256  # individuals; raising it keeps the first ones as they are
  axes:
    pre_ejection_period_sd: {distribution: normal, mean: 0, sd: 1, min: -3, max: 3}
