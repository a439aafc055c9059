# The fractional flow reserve (FFR) of a stenosis in the left anterior descending artery (LAD), over a range of severities.
#   pulsemill run examples/coronary/model.yaml -o coronary.h5
# It is NOT VALIDATED FOR PATIENTS. The anatomy is idealised, and every number is assumed unless it names a source.
description: An idealised coronary tree, at rest and in hyperaemia, with a stenosis of the LAD

blood: {density_kg_m3: 1060, viscosity_pa_s: 0.0035}

network:
  table: network.csv
  reference_pressure_mmhg: 80
  wall_viscosity_kg_s: 0.6
  outflow_pressure_mmhg: 5

inflow: {table: ../networks/inflow.csv}
heart: {model: elastance}  # a ventricle, fitted to that inflow

myocardium:  # the intramyocardial pressures, as multiples of the ventricle's
  left: {ventricle_factor: 1}
  right: {ventricle_factor: 0.3}

design:
  axes:
    hyperaemia: [0, 1]
    severity: [0, 30, 40, 50, 60, 70]
  labels:
    hyperaemia: {long_name: 1 under adenosine}
    severity: {units: "%", long_name: severity of the stenosis by diameter}

modifiers:
  adenosine:  # sourced: the resistance falls to 0.24 of that at rest (Wilson et al. 1990)
    kind: scale_beds
    beds: coronary
    resistance_factor: 1 - 0.76 * hyperaemia
  lesion: {kind: stenosis, segment: proximal LAD, length_mm: 10, diameter_severity_percent: severity}

analysis:
  indices:
    pressure_ratio: {ratio: [mid LAD.MBP, aortic root.MBP], long_name: "Pd/Pa, which in hyperaemia is the FFR"}

output:
  signals: [pressure, flow]
