# The constants of `pulsemill central` and `pulsemill assess`, which read this file as it is built in.
# Mariscal-Harana et al. (2021), Am J Physiol Heart Circ Physiol 320:H494-H510.

blood: {density_kg_m3: 1060, viscosity_pa_s: 0.0025}

# A measurement outside these limits is taken for a mistake, most often of the unit. Only the period's are the authors'.
plausible:
  period_s: [0.25, 2.5]
  mean_flow_ml_s: [8, 1000]
  diastolic_mmhg: [15, 200]
  systolic_mmhg: [30, 350]
  pulse_mmhg: [3, 250]
  length_m: [0.001, 1.5]
  radius_m: [0.0005, 0.05]
  wave_speed_m_s: [1, 50]
  time_constant_s: [0.05, 20]

# A virtual subject is assessed only if its pressure at the aortic root is within these.
assessed:
  diastolic_mmhg: [44, 220]
  systolic_mmhg: [44, 220]
  pulse_mmhg: [18, 109]

# Where a virtual subject is measured.
sites: {root: AorticRoot, descending: ThorAorta, carotid: Carotid, cuff: Brachial, femoral: Femoral}

# The seven vessels of the 1-D aorta in its network, and the share of each one's length that is taken.
vessels:
  - {segment: ascending aorta}
  - {segment: aortic arch I}
  - {segment: aortic arch II}
  - {segment: descending thoracic aorta I}
  - {segment: brachiocephalic}
  - {segment: left common carotid, share: 0.5}
  - {segment: left subclavian I}
