# For work on cuffless blood pressure. Sourced (Spronck et al. 2015): PWV changes by about 1 m/s for 10 mmHg of
# diastolic pressure. These walls give a third to three fifths of that; a higher collapse pressure gives more.
extends: parts/cohort
name: cohorts/pressure-sweep
description: Each individual at pressures moved by resistance or by the heart, with walls that stiffen

heart: {model: elastance}
network:
  collapse_pressure_mmhg: -10  # sourced, unverified (Mynard and Smolich 2015)

design:
  conditions:  # assumed. The two causes move the pulse's arrival in opposite ways, as the valve opens later or sooner.
    - {resistance: 1, contractility: 1}
    - {resistance: [0.7, 0.85, 1.15, 1.3, 1.5]}
    - {contractility: [0.6, 0.8, 1.4, 2]}
  labels:
    resistance: {long_name: factor on the resistance of all beds}
    contractility: {long_name: factor on the ventricle's peak elastance}

modifiers:
  beds: {kind: scale_beds, beds: all, resistance_factor: resistance}
  ventricle: {kind: scale_heart, contractility_factor: contractility}
