# Other people's results, quoted so that the report can set ours beside them.

# Charlton et al. (2019), "Modeling arterial pulse waves in healthy aging", Am J Physiol Heart Circ Physiol
# 317:H1062-H1085. A list runs over these ages, and a seventh value is for all ages together.
pwdb:
  ages: [25, 35, 45, 55, 65, 75]
  subjects: 4374
  plausible: [712, 684, 654, 641, 588, 558, 3837]

  # Their Table 1, to the digits of a public rerun of their script. The compliance is in 1e-10 m3/Pa.
  table_1:
    HR: {mean: [73, 76.3, 77, 77, 76.3, 74.4, 75.6], sd: [9.1, 9.1, 9, 9.1, 9, 9, 9.2]}
    SV: {mean: [66.8, 64.1, 61.3, 58.7, 55.8, 53.6, 60.4], sd: [13.1, 12.5, 11.6, 11.1, 10.4, 9.8, 12.4]}
    CO: {mean: [4.88, 4.9, 4.72, 4.52, 4.25, 3.99, 4.57], sd: [1.13, 1.13, 1.06, 1.02, 0.95, 0.86, 1.09]}
    LVET: {mean: [282.7, 283.7, 283.3, 282.3, 281.7, 281.5, 282.6], sd: [23.2, 23.1, 22.8, 23, 23, 23.3, 23.1]}
    dPdt: {mean: [585, 572, 573, 570, 568, 568, 573], sd: [130, 132, 126, 128, 119, 122, 127]}
    PFT: {mean: [79.9, 80, 80, 80, 80, 80, 80], sd: [0.4, 0, 0, 0, 0.1, 0.2, 0.2]}
    RFV: {mean: [0.7, 0.7, 0.7, 0.7, 0.8, 0.8, 0.7], sd: [0, 0, 0, 0, 0.1, 0.1, 0]}
    SBP_a: {mean: [100.1, 104.6, 110.1, 111.9, 113.6, 115.1, 108.8], sd: [8, 8.4, 8.4, 8.7, 8.7, 9.4, 10.1]}
    DBP_a: {mean: [74.7, 77.3, 78.9, 77.4, 74.8, 71.7, 75.9], sd: [5.7, 6, 6.1, 6.2, 6.6, 7.2, 6.7]}
    MBP_a: {mean: [89.2, 92.8, 96.3, 96.2, 95.4, 94.2, 93.9], sd: [6.2, 6.1, 6.1, 6, 5.9, 5.8, 6.5]}
    PP_a: {mean: [25.4, 27.3, 31.3, 34.5, 38.9, 43.4, 32.9], sd: [7, 8.3, 8.5, 9.4, 10.2, 12.3, 11.1]}
    SBP_b: {mean: [112.3, 115.9, 120.4, 120.6, 120.2, 120.1, 118.1], sd: [8.7, 9.1, 8.6, 8.5, 8.3, 8.7, 9.2]}
    DBP_b: {mean: [72, 74.5, 76.3, 75, 72.3, 69.5, 73.4], sd: [5.6, 6.1, 6.2, 6.3, 6.6, 7.1, 6.7]}
    MBP_b: {mean: [88.9, 92.5, 96.1, 96.1, 95.2, 94, 93.7], sd: [6.1, 6.3, 6.1, 6, 5.9, 5.8, 6.6]}
    PP_b: {mean: [40.3, 41.5, 44.1, 45.6, 47.9, 50.6, 44.7], sd: [8.2, 9.2, 9.1, 9.6, 9.8, 11.5, 10.2]}
    PP_amp: {mean: [1.62, 1.56, 1.44, 1.35, 1.26, 1.19, 1.41], sd: [0.15, 0.16, 0.13, 0.13, 0.11, 0.1, 0.21]}
    AP_a: {mean: [0.6, 2.5, 5.9, 9.4, 13.9, 18.8, 8], sd: [3, 3.6, 4.4, 5.2, 6.4, 8.4, 8.2]}
    AI_a: {mean: [2.3, 8.4, 17.8, 25.9, 34.3, 41.5, 20.6], sd: [10.4, 10.7, 10.2, 9.4, 8.9, 9.1, 16.8]}
    Tr_a: {mean: [122.4, 115.6, 104.7, 96.2, 87.2, 80.2, 102.3], sd: [9.1, 11.7, 13, 13.9, 12.9, 13.2, 19.3]}
    PWV_a: {mean: [5.9, 6.5, 7.3, 8, 8.9, 9.7, 7.6], sd: [0.6, 0.8, 0.9, 1.1, 1.3, 1.6, 1.7]}
    PWV_cf: {mean: [6.3, 6.9, 7.8, 8.5, 9.5, 10.4, 8.1], sd: [0.7, 0.9, 0.9, 1.1, 1.4, 1.9, 1.8]}
    PWV_br: {mean: [8.9, 9.5, 10.4, 11.1, 12, 12.8, 10.7], sd: [0.6, 0.8, 0.8, 1, 1.3, 1.6, 1.7]}
    PWV_fa: {mean: [8.7, 9.2, 10.1, 10.7, 11.6, 12.4, 10.3], sd: [0.9, 1.1, 0.8, 1, 1.2, 1.5, 1.7]}
    dia_asc_a: {mean: [36.7, 37.8, 39, 40.2, 41.4, 42.6, 39.4], sd: [2.6, 2.7, 2.8, 2.9, 3, 3, 3.5]}
    dia_desc_thor_a: {mean: [24.4, 25.2, 26, 26.8, 27.6, 28.3, 26.3], sd: [1.7, 1.8, 1.9, 1.9, 2, 2, 2.3]}
    dia_abd_a: {mean: [14.5, 15, 15.4, 15.9, 16.3, 16.8, 15.6], sd: [1, 1.1, 1.1, 1.1, 1.2, 1.2, 1.3]}
    len_prox_a: {mean: [80, 86.4, 92.8, 99.2, 105.6, 112, 95.1], sd: [0, 0, 0, 0, 0, 0, 10.9]}
    AGI_mod_d: {mean: [-0.98, -1, -0.89, -0.76, -0.56, -0.41, -0.78], sd: [0.24, 0.25, 0.33, 0.43, 0.52, 0.59, 0.46]}
    RI_d: {mean: [0.18, 0.21, 0.27, 0.31, 0.36, 0.41, 0.28], sd: [0.08, 0.1, 0.11, 0.11, 0.12, 0.13, 0.14]}
    SI_d: {mean: [6.22, 6.71, 7.5, 8.05, 8.93, 10.26, 7.83], sd: [0.99, 1.09, 1.04, 1.64, 2.81, 3.4, 2.39]}
    SVR: {mean: [153.8, 159.5, 171.2, 178.9, 188.6, 198.1, 173.7], sd: [34.5, 36.5, 38.3, 41, 43.8, 45.1, 42.5]}
    peripheral_compliance: {mean: [40.1, 35.5, 31, 26.4, 21.8, 17.3, 29.3], sd: [0, 0, 0, 0, 0, 0, 7.7]}
    time_constant: {mean: [1.3, 1.22, 1.12, 1.02, 0.9, 0.82, 1.07], sd: [0.41, 0.42, 0.36, 0.32, 0.28, 0.26, 0.39]}

  # The paper only plots these. They are recomputed from its data, as are their sensitivity indices.
  amplification:
    overall: [1.62, 1.56, 1.44, 1.35, 1.26, 1.19]
    early: [1.75, 1.77, 1.79, 1.84, 1.92, 2.05]
    late: [1.72, 1.62, 1.46, 1.35, 1.26, 1.19]
  amplification_sensitivity:
    heart_rate_sd: {overall: 5.2, early: 0.3, late: 7.1}
    stroke_volume_sd: {overall: -2.0, early: 0.7, late: -1.7}
    ejection_time_sd: {overall: -1.5, early: 0.9, late: -1.6}
    diameter_sd: {overall: -0.8, early: 6.0, late: -3.6}
    wave_speed_sd: {overall: -8.4, early: -0.6, late: -8.1}
    mean_pressure_sd: {overall: -2.5, early: 0.5, late: -2.7}

  # R squared against the aortic PWV, from a rerun of their study. The paper gives the range 0.66 to 0.70.
  stiffness:
    All: {RI_d: 0.69, SI_d: 0.66, AGI_mod_d: 0.70}
    "45": {RI_d: 0.52, SI_d: 0.36, AGI_mod_d: 0.75}

  # Errors in % for all subjects, changes of pressure, and changes of output. The paper prints those of the first
  # calibration. Those of the second are recomputed from its brachial waves.
  cardiac_output:
    own: {RMS: [5.5, 7.9, 1.0], PP: [18.2, 2.2, 16.2]}
    baseline: {RMS: [19.8, 7.8, 18.5], PP: [16.6, 2.7, 4.2]}

# Willemet, Chowienczyk and Alastruey (2015), Am J Physiol Heart Circ Physiol 309:H663-H675. Speeds are in m/s.
willemet:
  cases: 7776
  filters:  # the cases rejected by these numbers of each filter's rules
    - {name: "Brachial DBP under 40 or SBP over 200 mmHg", filter: plausible, rules: [1, 2], cases: 1778}
    - {name: "Brachial pulse pressure outside 25 to 100 mmHg", filter: plausible, rules: [3], cases: 833}
    - {name: "Reflection coefficient over 0.3", filter: plausible, rules: [4], cases: 1188}
    - {name: "Reflection coefficient under −0.3", filter: plausible, rules: [5], cases: 652}
    - {name: "A misplaced foot", filter: feet_found, rules: [1, 2, 3, 4, 5], cases: 5}
  kept: 3320
  medians: {PWV_a: 7.5, PWV_cf: 7.5, PWV_ba: 10.8, PWV_fa: 13.1, PWV_cr: 9.1}  # the first two are "about 7.5"
  comparisons:  # mean and sd are those of y - x
    - {x: PWV_a, y: PWVd_a, mean: 0.38, sd: 0.87, r: 0.946}
    - {x: PWV_a, y: PWV_cf, mean: 0.50, sd: 0.23, r: 0.998}
    - {x: PWV_cf, y: PWV_ba, mean: 3.18, sd: 1.17, r: 0.829}
    - {x: PWV_fa, y: PWV_ba, mean: .nan, sd: .nan, r: 0.566}
