# The sites, indices and plausibility limits of the Pulse Wave Database, on its 116-segment network.
# Charlton et al. (2019), Am J Physiol Heart Circ Physiol 317:H1062-H1085.

output:
  sites: [AorticRoot, Carotid, ThorAorta, Brachial, Radial, AbdAorta, IliacBif, CommonIliac, Femoral, AntTibial,
          SupMidCerebral, SupTemporal, Digital]
  signals: [pressure, velocity, area, ppg]

analysis:
  # A position is a fraction of the segment's length. Sites are on the left unless they say otherwise.
  sites:
    AorticRoot: {segment: 1, position: 0}
    Carotid: {segment: 15, position: 0.5}
    ThorAorta: {segment: 18, position: 1}
    Brachial: {segment: 21, position: 0.75}
    Radial: {segment: 22, position: 1}
    AbdAorta: {segment: 39, position: 0}
    IliacBif: {segment: 41, position: 1}
    CommonIliac: {segment: 44, position: 0.5}  # the published name; the artery is the external iliac
    Femoral: {segment: 46, position: 0.5}
    AntTibial: {segment: 49, position: 1}
    # Through the carotid: the shortest way, through the circle of Willis, carries little of its pulse.
    SupMidCerebral: {segment: 72, position: 1, route: [1, 2, 15, 16, 79, 65, 96, 71, 72]}
    SupTemporal: {segment: 87, position: 1}
    Digital: {segment: 112, position: 1}
    RightBrachial: {segment: 7, position: 0.75}
    PostTibial: {segment: 48, position: 1}
    RightAntTibial: {segment: 55, position: 1}
    RightPostTibial: {segment: 54, position: 1}

  # Stored only when output.paths names them. It may also name `aorta`, the group of that name in the network's table,
  # which runs from the root to the iliac bifurcation.
  paths:
    aorta_finger: [1, 2, 14, 19, 21, 22, 108, 112]
    aorta_foot: [1, 2, 14, 18, 27, 28, 35, 37, 39, 41, 42, 44, 46, 49]
    aorta_brain: [1, 2, 15, 16, 79, 65, 96, 71, 72]
    aorta_r_subclavian: [1, 3, 4]

  indices:
    SBP_a: AorticRoot.SBP
    DBP_a: AorticRoot.DBP
    MBP_a: AorticRoot.MBP
    PP_a: AorticRoot.PP
    AP_a: AorticRoot.AP
    AI_a: AorticRoot.AI
    Tr_a: AorticRoot.Tr
    SBP_b: Brachial.SBP
    DBP_b: Brachial.DBP
    MBP_b: Brachial.MBP
    PP_b: Brachial.PP
    RI_d: Digital.RI
    SI_d: Digital.SI
    AGI_mod_d: Digital.AGI_mod
    PP_amp: {ratio: [PP_b, PP_a], long_name: pulse pressure amplification from the root to the arm}
    SBP_diff: {difference: [SBP_b, SBP_a]}
    SMBP_a: {difference: [SBP_a, MBP_a]}
    MBP_drop_finger: {difference: [MBP_a, Digital.MBP]}
    MBP_drop_ankle: {difference: [MBP_a, AntTibial.MBP]}
    IAD: {difference: [RightBrachial.SBP, SBP_b], long_name: systolic pressure of the right arm minus the left}
    IADabs: {absolute_difference: [RightBrachial.SBP, SBP_b], long_name: systolic difference between the arms}

    # The higher systolic pressure at an ankle over that of the higher arm.
    SBP_arm: {highest: [SBP_b, RightBrachial.SBP]}
    SBP_ankle_left: {highest: [AntTibial.SBP, PostTibial.SBP]}
    SBP_ankle_right: {highest: [RightAntTibial.SBP, RightPostTibial.SBP]}
    ABI_left: {ratio: [SBP_ankle_left, SBP_arm], long_name: left ankle-brachial index}
    ABI_right: {ratio: [SBP_ankle_right, SBP_arm], long_name: right ankle-brachial index}

    PWV_a: {wave_speed: [AorticRoot, IliacBif]}
    PWV_cf: {wave_speed: [Carotid, Femoral]}
    PWV_cr: {wave_speed: [Carotid, Radial]}
    PWV_ca: {wave_speed: [Carotid, AntTibial]}
    PWV_cb: {wave_speed: [Carotid, Brachial]}
    PWV_bf: {wave_speed: [Brachial, Femoral]}
    PWV_br: {wave_speed: [Brachial, Radial]}
    PWV_ba: {wave_speed: [Brachial, AntTibial]}
    PWV_rf: {wave_speed: [Radial, Femoral]}
    PWV_ra: {wave_speed: [Radial, AntTibial]}
    PWV_fa: {wave_speed: [Femoral, AntTibial]}
    PWVt_a: {theoretical_wave_speed: [AorticRoot, IliacBif]}
    PWVt_cf: {theoretical_wave_speed: [Carotid, Femoral]}
    PWVt_cr: {theoretical_wave_speed: [Carotid, Radial]}
    PWVt_ca: {theoretical_wave_speed: [Carotid, AntTibial]}
    PWVt_cb: {theoretical_wave_speed: [Carotid, Brachial]}
    PWVt_bf: {theoretical_wave_speed: [Brachial, Femoral]}
    PWVt_br: {theoretical_wave_speed: [Brachial, Radial]}
    PWVt_ba: {theoretical_wave_speed: [Brachial, AntTibial]}
    PWVt_rf: {theoretical_wave_speed: [Radial, Femoral]}
    PWVt_ra: {theoretical_wave_speed: [Radial, AntTibial]}
    PWVt_fa: {theoretical_wave_speed: [Femoral, AntTibial]}

    dia_asc_a: {peak_diameter: [1, 2], long_name: peak diameter of the ascending aorta}
    dia_desc_thor_a: {peak_diameter: [14, 18, 27], long_name: peak diameter of the descending thoracic aorta}
    dia_abd_a: {peak_diameter: [28, 35, 37, 39, 41], long_name: peak diameter of the abdominal aorta}
    dia_car: {mean_diameter: [15], long_name: mean diameter of the carotid artery}
    len_prox_a: {length: [1, 2], long_name: length of the proximal aorta}

  filters:
    # Mean +/- 2.575 SD of the healthy men and women of McEniery et al. (2005), as pooled by Charlton et al.
    plausible:
      - index: SBP_b
        ages: [25, 35, 45, 55, 65, 75]
        min: [92.721, 90.240, 93.670, 97.062, 101.409, 102.503]
        max: [148.763, 148.174, 148.792, 149.724, 150.591, 151.497]
      - index: DBP_b
        ages: [25, 35, 45, 55, 65, 75]
        min: [50.173, 52.116, 54.442, 55.659, 54.667, 51.483]
        max: [98.379, 99.039, 99.250, 98.055, 96.997, 96.447]
      - index: PP_b
        ages: [25, 35, 45, 55, 65, 75]
        min: [24.153, 21.001, 23.095, 23.995, 29.336, 30.260]
        max: [69.503, 67.309, 65.674, 68.005, 70.833, 74.793]
      - index: MBP_b
        ages: [25, 35, 45, 55, 65, 75]
        min: [67.017, 67.677, 70.406, 74.323, 73.963, 73.087]
        max: [108.811, 112.530, 114.209, 113.534, 112.953, 111.895]
      - index: SBP_a
        ages: [25, 35, 45, 55, 65, 75]
        min: [81.462, 80.885, 84.292, 88.953, 92.917, 95.318]
        max: [125.642, 133.322, 137.400, 141.047, 142.167, 141.699]
      - index: PP_a
        ages: [25, 35, 45, 55, 65, 75]
        min: [12.101, 12.431, 15.029, 16.792, 21.049, 22.661]
        max: [45.727, 48.621, 51.894, 56.422, 61.287, 75.584]
      - index: PP_amp
        ages: [25, 35, 45, 55, 65, 75]
        min: [1.2166, 0.9802, 0.9294, 0.8947, 0.9308, 0.9236]
        max: [2.1037, 1.9344, 1.7429, 1.6474, 1.5350, 1.5055]
