# The defaults of `pulsemill calibrate`. A config's own `calibrate` section, and --set, are laid over them.
# All are assumed. docs/reference/calibrate.md says what each does.
calibrate:
  solves: 1024
  rounds: 2
  check_subjects: 4096
  age_bands: [29.5, 39.5, 49.5, 59.5, 69.5]
  small_cohort: {below: 300, age_bands: [44.5, 59.5]}
  weights: {measured: 2, unmeasured: 100, correlations: 20, pooling: 10}

  measured_by:
    heart_rate_factor: [HR]
    mean_pressure_factor: [SBP_b, DBP_b, MBP_b]
    stroke_volume_factor: [SV, CO]
    wave_speed_factor: [PWV_cf]
    diameter_factor: [dia_asc_a]
    ejection_time_factor: [LVET]

  # Other names in a table, those of `pulsemill fit` among them.
  columns:
    cuff_sbp_mmhg: SBP_b
    cuff_dbp_mmhg: DBP_b
    sbp: SBP_b
    dbp: DBP_b
    heart_rate: HR
    heart_rate_bpm: HR
    hr_bpm: HR
    stroke_volume: SV
    wave_speed: PWV_cf
    height: height_m
    height_cm: {quantity: height_m, scale: 0.01}

  # A value beyond these is taken for one in another unit. Where `twin` has a range, this is the same.
  ranges:
    SBP_b: [40, 320]
    DBP_b: [20, 220]
    MBP_b: [25, 260]
    PP_b: [5, 220]
    SBP_a: [40, 320]
    DBP_a: [20, 220]
    HR: [20, 250]
    height_m: [0.5, 2.5]
    SV: [5, 300]
    CO: [0.5, 30]
    PWV_cf: [2, 40]
    LVET: [100, 600]
    dia_asc_a: [10, 80]
