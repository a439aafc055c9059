# Sourced (Gamaza-Chulián et al. 2017): flow peaks at 65, 82 and 109 ms in mild, moderate and severe stenosis, and in a
# severe one after 94 ms and 0.35 of the ejection time. Assumed: the carotid and brachial upstrokes are later and less
# steep at each step. The valve acts through the inflow alone; there is no gradient across it.
#
# There is no mild level: 65 ms is before the healthy 79 ms, so it would be a second control.
extends: parts/cohort
name: cohorts/aortic-valve-stenosis
description: A late peak of flow and a long ejection, from moderate to severe

design:
  conditions:
    - {severity: 0, peak_flow: 0}
    - {severity: 1, peak_flow: 82}  # sourced: moderate
    - {severity: 2, peak_flow: 95}  # assumed: between the two
    - {severity: 3, peak_flow: 109}  # sourced: severe
  labels:
    severity: {long_name: "grade of the valve stenosis: 1 moderate, 2 moderate to severe, 3 severe"}
    peak_flow: {units: ms, long_name: earliest time of peak flow that the valve allows}

modifiers:
  narrow_valve:
    kind: scale_inflow
    earliest_peak_flow_ms: peak_flow
    # Sourced: those times are 0.29 and 0.37 of the ejection, which is therefore 283 and 295 ms; the healthy one is 282.
    ejection_time_factor: 1 + 0.0225 * max(severity - 1, 0)
