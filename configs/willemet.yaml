# Willemet, Chowienczyk and Alastruey (2015), Am J Physiol Heart Circ Physiol 309:H663-H675.
# THE INFLOW IS A STAND-IN, since the paper gives no numbers for its own. "Ours" marks what else the paper leaves open.
name: willemet
description: 7,776 cases on an elastic 55-artery network, for the study of pulse wave velocity (stand-in inflow)

blood: {density_kg_m3: 1050, viscosity_pa_s: 0.002, profile_order: 9}

network:
  table: tables/network-55.csv
  reference_pressure_mmhg: 95
  outflow_pressure_mmhg: 10
  wave_speed_exponent: 0.3  # c = a/D^0.3, with D in mm
  max_r1_share: 0.9         # ours: a matched R1 would exceed the whole resistance of some beds in the head

inflow:
  table: tables/inflow-55.csv
  interpolation: monotone

# Enough for the PWVs and the filters, at a fifth of the cost. `--set solver=null` gives the finer defaults,
# which matter for the ripple that these undamped walls carry after the inflow's notch.
solver: {harmonics: 64, element_length_m: 0.125, tolerance_mmhg: 0.01}

design:
  axes:
    elastic_speed_factor: [0.8, 1, 1.3, 1.6, 1.9, 2.25]
    muscular_speed_factor: [0.8, 1, 1.15, 1.3]
    elastic_diameter_factor: [0.9, 1, 1.2, 1.4]
    muscular_diameter_factor: [0.9, 1, 1.21]
    heart_rate_factor: [0.85, 1, 1.15]  # systole keeps its length
    stroke_volume_factor: [0.8, 1, 1.2]
    resistance_factor: [0.9, 1, 1.1]
  labels:
    elastic_speed_factor: {long_name: factor on the wave speed coefficient of the aorta}
    muscular_speed_factor: {long_name: factor on the wave speed coefficient of the other arteries}
    elastic_diameter_factor: {long_name: factor on the diameter of the aorta}
    muscular_diameter_factor: {long_name: factor on the diameter of the other arteries}
    resistance_factor: {long_name: factor on the resistance of every outlet}

# The tube law is read again at the new diameter, so a wider artery is also slower.
modifiers:
  elastic:
    kind: scale_segments
    segments: elastic
    wave_speed_factor: elastic_speed_factor
    radius_factor: elastic_diameter_factor
  muscular:
    kind: scale_segments
    segments: muscular
    wave_speed_factor: muscular_speed_factor
    radius_factor: muscular_diameter_factor
  outlets: {kind: scale_beds, beds: all, resistance_factor: resistance_factor}

analysis:
  sites:  # ours: the left side, and the external iliac artery as the femoral site
    AorticRoot: {segment: 1, position: 0}
    Carotid: {segment: 15, position: 0.5}
    Brachial: {segment: 21, position: 0.5}
    Radial: {segment: 22, position: 0.5}
    IliacBif: {segment: 41, position: 1}
    Femoral: {segment: 44, position: 0.5}
    AntTibial: {segment: 49, position: 1}

  indices:
    SBP_a: AorticRoot.SBP
    DBP_a: AorticRoot.DBP
    MBP_a: AorticRoot.MBP
    PP_a: AorticRoot.PP
    SBP_b: Brachial.SBP
    DBP_b: Brachial.DBP
    MBP_b: Brachial.MBP
    PP_b: Brachial.PP
    Rf: {reflection_coefficient: 41, long_name: reflection coefficient of the aorto-iliac bifurcation}

    # The paper's aPWV, cfPWV, baPWV, faPWV and crPWV.
    PWV_a: {wave_speed: [AorticRoot, IliacBif]}
    PWV_cf: {wave_speed: [Carotid, Femoral]}
    PWV_ba: {wave_speed: [Brachial, AntTibial]}
    PWV_fa: {wave_speed: [Femoral, AntTibial]}
    PWV_cr: {wave_speed: [Carotid, Radial]}

    # Its theoretical PWVs: the wall's wave speed in diastole. It defines the first, and the others are ours by analogy.
    PWVd_a: {diastolic_wave_speed: [AorticRoot, IliacBif]}
    PWVd_cf: {diastolic_wave_speed: [Carotid, Femoral]}
    PWVd_ba: {diastolic_wave_speed: [Brachial, AntTibial]}
    PWVd_fa: {diastolic_wave_speed: [Femoral, AntTibial]}
    PWVd_cr: {diastolic_wave_speed: [Carotid, Radial]}

  # The study keeps the cases that pass both. The others are stored all the same.
  filters:
    plausible:
      - {name: low diastolic pressure, index: DBP_b, min: 40}
      - {name: high systolic pressure, index: SBP_b, max: 200}
      - {name: pulse pressure, index: PP_b, min: 25, max: 100}
      - {name: positive reflection, index: Rf, max: 0.3}
      - {name: negative reflection, index: Rf, min: -0.3}
    feet_found:  # ours: the paper drops five cases with a misplaced foot, and gives no test
      - {index: PWV_a, min: 1, max: 40}
      - {index: PWV_cf, min: 1, max: 40}
      - {index: PWV_ba, min: 1, max: 40}
      - {index: PWV_fa, min: 1, max: 40}
      - {index: PWV_cr, min: 1, max: 40}
