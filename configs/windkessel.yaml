# The 0-D dataset of Mariscal-Harana et al. (2021), Am J Physiol Heart Circ Physiol 320:H494-H510.
# The levels and the inflow are those of the authors' program. The paper lists narrower levels of outflow pressure and
# resistance, which give neither its Table 2 nor its count of excluded subjects.
name: windkessel
description: 15,625 three-element Windkessels, for assessing estimates of central pressure

design:
  kind: grid
  axes:
    wk_stroke_volume: [71.2, 79.8, 88.4, 97.0, 105.7]         # ml
    wk_heart_rate: [52.9, 60.8, 68.8, 76.7, 84.7]             # 1/min
    wk_outflow_pressure: [27.79, 30.50, 33.20, 35.90, 38.61]  # mmHg
    wk_resistance: [0.4702, 0.4952, 0.5202, 0.5452, 0.5702]   # mmHg s/ml, the impedance included
    wk_compliance: [2.196, 2.232, 2.268, 2.304, 2.340]        # ml/mmHg
    wk_impedance: [0.0256, 0.0358, 0.0485, 0.0644, 0.0847]    # mmHg s/ml

windkessel:
  # The ejection time, reverse flow included, is linear in stroke volume and heart rate.
  ejection: {time_s: 0.266, at_stroke_volume_ml: 82, at_heart_rate_bpm: 73, s_per_ml: 0.0011, s_per_bpm: -0.0009}

  # Three quartics. Times are shares of the ejection time, and flows are shares of the peak.
  shape:
    rise_time: 0.060606061    # 2/33: the inflection of the upstroke
    rise_flow: 0.32
    peak_time: 0.257575758    # 8.5/33
    fall_time: 0.666666667    # 22/33: the inflection of the downstroke
    fall_flow: 0.4
    join_time: 0.878787879    # 29/33: the last quartic starts
    trough_time: 0.909090909  # 30/33
    trough_flow: -0.1

  time_step_s: 0.001    # the period, the ejection time and the times of the shape are rounded to this
  root_radius_m: 0.015  # nominal: it only turns flow into velocity

output:
  sample_rate_hz: 1000
  sites: [{name: AorticRoot, segment: aorta, position: 0}]
  signals: [pressure, flow, velocity, area]

analysis:
  filters:
    # The paper's exclusions, mmHg.
    plausible:
      - {index: AorticRoot.SBP, max: 220}
      - {index: AorticRoot.DBP, min: 44}
      - {index: AorticRoot.PP, min: 18, max: 109}
