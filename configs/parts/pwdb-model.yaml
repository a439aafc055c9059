# The healthy adult of the Pulse Wave Database: its blood, its arteries, and how they and the heart change with age.
# The figures are those of Charlton et al. (2019), Am J Physiol Heart Circ Physiol 317:H1062-H1085, and of the authors'
# program. docs/reference/model.md has the rules that use them.

blood: {density_kg_m3: 1060, viscosity_pa_s: 0.0025, profile_order: 2}

network:
  table: tables/network-116.csv
  outflow_pressure_mmhg: 33.2
  # Nektar1D-compatible wall coupling: terms that the authors' solver had in effect, and on which their limb waves
  # depend. `stated` is the standard coupling of the paper's equations, without them.
  wall_coupling: published

ageing:
  youngest: 25
  oldest: 75

  # A mean is a formula of the age, or a monotone cubic through some ages. An SD may also use the mean.
  heart_rate_bpm:
    mean:
      ages: [32.5, 37.5, 42.5, 47.5, 52.5, 57.5, 62.5, 67.5, 72.5, 77.5, 82.5, 87.5, 92.5]
      values: [75.574468, 77.489362, 77.808511, 77.617021, 77.361702, 77.234043, 76.851064, 76.085106, 75.063830,
               73.787234, 72.638298, 71.872340, 71.872340]
    sd: 11.195750
  stroke_volume_ml: {mean: 72.645 - 0.25245 * age, sd: 18.059358 - 0.08094945 * age}
  peak_flow_time_ms: {mean: 79, sd: 11}
  reverse_volume_ml: {mean: 0.73, sd: 0.63}

  # A regression on (1, heart rate, stroke volume), standardised over the 729 subjects of one age in the database.
  ejection_time_ms:
    mean: 282
    sd: 23.330489
    regression: [244.29456, -0.92549342, 1.0834587]
    covariance:
      - [2722.888615, -19.64929357, -15.70220562]
      - [-19.64929357, 0.1500722283, 0.1067012178]
      - [-15.70220562, 0.1067012178, 0.09701642153]
    grid_subjects: 729

  # A whole number of samples at 500 Hz, so that stored beats join end to end.
  period_step_ms: 2

  # Evenly spaced values in each phase; the shape follows Mynard and Smolich (2015).
  inflow:
    rise: [0, 0.0037, 0.0187, 0.0572, 0.1154, 0.1805, 0.2429, 0.2998, 0.3524, 0.4022, 0.4502, 0.4964, 0.5407, 0.5824,
           0.6209, 0.656, 0.6878, 0.7166, 0.743, 0.7674, 0.7902, 0.8116, 0.8319, 0.8511, 0.8693, 0.8865, 0.9026,
           0.9174, 0.9306, 0.9424, 0.9526, 0.9615, 0.9692, 0.9761, 0.9821, 0.9874, 0.9918, 0.9954, 0.998, 0.9995, 1]
    fall: [1, 0.99, 0.9637, 0.9185, 0.8572, 0.7876, 0.7187, 0.6537, 0.5926, 0.5348, 0.4799, 0.428, 0.3799, 0.3369,
           0.2997, 0.267, 0.2356, 0.2005, 0.1556, 0.0924, 0]
    reverse: [0, -0.0256, -0.0527, -0.0806, -0.1084, -0.1341, -0.1543, -0.1635, -0.1534, -0.117, -0.0623, -0.0184, 0]
    reverse_share: 0.09574468085106383  # of the ejection time: 27 ms in 282

  mean_pressure_mmhg:
    mean: {ages: [15.5, 25.5, 35.5, 45.5, 55.5, 65.5, 75.5, 85.5], values: [88, 89, 92, 95, 95, 94, 93, 92]}
    sd: 7.9809524 - 0.00952381 * age
  reference_pressure_mmhg:
    ages: [15.5, 25.5, 35.5, 45.5, 55.5, 65.5, 75.5, 85.5]
    values: [73, 75, 77, 79, 79, 78, 76, 75]

  # Factors on the 25-year-old: on the length of these segments, on the radii that the table marks as widening, and on
  # the compliance of the beds.
  lengthening_segments: [1, 2]
  aortic_length: {mean: 0.7999023 + 0.008003908 * age, sd: 0.13412 * mean}
  diameter: {mean: 0.90867587 + 0.003652965 * age, sd: 0.08999772 * mean}
  compliance: {mean: (113 - age) / 88, sd: 0.27397 * mean}

  # Eh/r = k1 exp(k2 r) + k3, with k3 found from the PWV below. The wall viscosity is b0 + b1/r.
  wall:
    k1_pa: 3.0e5
    k2_per_m: -1350
    viscosity_b0_kg_s: 0.6
    viscosity_b1_kg_m_s: 0.00075
    elastic_up_to_mm: 11

  # Carotid-femoral pulse wave velocity (PWV), after Mattace-Raso et al. (2010).
  wave_speed_m_s:
    carotid_route: [1, 2, 15]  # each route ends in the middle of its last segment
    femoral_route: [1, 2, 14, 18, 27, 28, 35, 37, 39, 41, 42, 44, 46]
    mean_pressures_mmhg: [57.5, 92.5, 99.5, 106.5, 117, 131, 173]
    typical:  # at each of those pressures
      - 4.85 + 0.03e-3 * age^2
      - 5.55 + 0.83e-3 * age^2
      - 5.69 + 0.99e-3 * age^2
      - 5.91 + 1.05e-3 * age^2
      - 6.17 + 1.18e-3 * age^2
      - 5.73 + 0.85e-3 * age^2 + 0.044 * age
      - 4.41 - 0.14e-3 * age^2 + 0.176 * age
    spread:
      ages: [25, 35, 45, 55, 65, 75]
      mean_pressures_mmhg: [92.5, 99.5, 106.5, 117, 131]
      percentile_sd: 1.2815516
      percentiles:  # the 10th, 50th and 90th; a row for each age
        - [[5.2, 6.0, 7.0], [5.7, 6.4, 7.5], [5.8, 6.7, 7.9], [5.7, 7.2, 9.3], [5.9, 7.6, 9.9]]
        - [[5.4, 6.5, 7.9], [5.3, 6.7, 8.2], [5.5, 7.0, 8.8], [5.5, 7.2, 9.3], [5.8, 7.6, 11.2]]
        - [[5.8, 6.8, 8.5], [6.2, 7.4, 9.0], [6.5, 7.7, 9.5], [6.8, 8.1, 10.8], [7.1, 9.2, 13.2]]
        - [[6.2, 7.5, 9.2], [6.7, 8.1, 10.4], [7.0, 8.4, 11.3], [7.2, 9.2, 12.5], [7.4, 9.7, 14.9]]
        - [[7.0, 8.7, 11.4], [7.6, 9.3, 12.2], [7.9, 9.8, 13.2], [8.4, 10.7, 14.1], [8.5, 12.0, 16.5]]
        - [[7.6, 10.1, 13.8], [8.6, 11.1, 15.5], [8.6, 11.2, 15.8], [9.3, 12.7, 16.7], [10.3, 13.5, 18.2]]

  beds:
    brain: {resistance_mmhg_s_ml: 6.904, compliance_ml_mmhg: 0.021726}
    face_neck: {resistance_mmhg_s_ml: 20.755, compliance_ml_mmhg: 0.026499}
    right_arm: {resistance_mmhg_s_ml: 16.852, compliance_ml_mmhg: 0.032637}
    left_arm: {resistance_mmhg_s_ml: 16.852, compliance_ml_mmhg: 0.032637}
    chest: {resistance_mmhg_s_ml: 10.824, compliance_ml_mmhg: 0.050811}
    left_kidney: {resistance_mmhg_s_ml: 8.368, compliance_ml_mmhg: 0.065727}
    right_kidney: {resistance_mmhg_s_ml: 8.368, compliance_ml_mmhg: 0.065727}
    splenic: {resistance_mmhg_s_ml: 21.252, compliance_ml_mmhg: 0.02606}
    gastric: {resistance_mmhg_s_ml: 27.832, compliance_ml_mmhg: 0.019761}
    hepatic: {resistance_mmhg_s_ml: 54.084, compliance_ml_mmhg: 0.010169}
    intestines: {resistance_mmhg_s_ml: 10.374, compliance_ml_mmhg: 0.053018}
    pelvis: {resistance_mmhg_s_ml: 26.119, compliance_ml_mmhg: 0.021057}
    right_thigh: {resistance_mmhg_s_ml: 32.29, compliance_ml_mmhg: 0.017033}
    left_thigh: {resistance_mmhg_s_ml: 32.29, compliance_ml_mmhg: 0.017033}
    right_calf: {resistance_mmhg_s_ml: 14.786, compliance_ml_mmhg: 0.037197}
    left_calf: {resistance_mmhg_s_ml: 14.824, compliance_ml_mmhg: 0.037102}
